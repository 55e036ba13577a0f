import { copyFileSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { pythonScript } from "./cache.js";
import type { Installation } from "./installation.js";
import { userPysparkPython } from "./programs.js";

// Spark starts every Python worker with one program. But each runs the sitecustomize.py of this folder, which looks
// there for its session's note, and becomes the Python that the note names.

export function prepareWorkers(folder: string): void {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  copyFileSync(pythonScript("job_python.py"), join(folder, "sitecustomize.py"));
}

let projectsPython: Promise<string | undefined> | undefined;

/** Without `python`, it is the project's. Resolves to a function that removes the note. */
export async function usePython(
  folder: string,
  serverSessionId: string,
  python: string | undefined,
  installation: Installation,
): Promise<() => void> {
  if (python === undefined) projectsPython ??= userPysparkPython();
  const executable = python ?? (await projectsPython) ?? installation.python;
  // Under spark-submit, a worker can import from these too.
  const path = [".", ...(process.env.PYTHONPATH?.split(delimiter) ?? [])].map((entry) => resolve(entry));
  const note = join(folder, `${serverSessionId}.json`);
  writeFileSync(note, JSON.stringify({ executable, path }));
  return () => rmSync(note, { force: true });
}
