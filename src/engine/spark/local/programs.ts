import { execFile } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { promisify } from "node:util";

const run = promisify(execFile);
const WINDOWS = process.platform === "win32";

export interface Python {
  readonly executable: string;
  readonly version: readonly [number, number];
  /** The folder of the pyspark that it would import. */
  readonly pyspark: string | null;
  /** It is that of VIRTUAL_ENV or .venv. */
  readonly isProjects?: boolean;
}

// The first entry of the path is the working directory, which is no part of the environment.
const DESCRIBE = `
import sys
sys.path = [entry for entry in sys.path if entry]
import importlib.util, json, os
spec = importlib.util.find_spec("pyspark")
pyspark = os.path.dirname(spec.origin) if spec and spec.origin else None
print(json.dumps({"executable": sys.executable, "version": sys.version_info[:2], "pyspark": pyspark}))`;

export const pythonIn = (environment: string): string =>
  WINDOWS ? join(environment, "Scripts", "python.exe") : join(environment, "bin", "python");

export async function describePython(command: string): Promise<Python | undefined> {
  try {
    const { stdout } = await run(command, ["-c", DESCRIBE], { windowsHide: true });
    return JSON.parse(stdout.trim().split("\n").at(-1) ?? "") as Python;
  } catch {
    return undefined;
  }
}

const projectEnvironments = (): string[] => [process.env.VIRTUAL_ENV || [], resolve(".venv")].flat();

function hasPyspark(environment: string): boolean {
  const lib = join(environment, "lib");
  const folders = existsSync(lib) ? ["", ...readdirSync(lib).filter((name) => name.startsWith("python"))] : [];
  return folders.some((name) => existsSync(join(lib, name, "site-packages", "pyspark")));
}

/** A guess, from the files alone, at the first of `userPythons` that has pyspark. */
export function likelyUserPython(): string | undefined {
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, WINDOWS ? "python.exe" : "python3"))
    .find((path) => existsSync(path));
  const environment = projectEnvironments().find(hasPyspark);
  if (environment !== undefined) return pythonIn(environment);
  return onPath !== undefined && hasPyspark(dirname(dirname(onPath))) ? onPath : undefined;
}

/** The user's Pythons, nearest first: the active environment, the project's, then the PATH's. */
export async function* userPythons(): AsyncGenerator<Python> {
  const environments = projectEnvironments().map(pythonIn);
  for (const executable of new Set(environments.filter((path) => existsSync(path)))) {
    const python = await describePython(executable);
    if (python) yield { ...python, isProjects: true };
  }
  for (const command of WINDOWS ? ["python", "py"] : ["python3", "python"]) {
    const python = await describePython(command);
    if (python) return yield python;
  }
}

/** The nearest of them that has pyspark. */
export async function userPysparkPython(): Promise<string | undefined> {
  for await (const { executable, pyspark } of userPythons()) if (pyspark !== null) return executable;
  return undefined;
}
