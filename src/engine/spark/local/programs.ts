import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { SparkUnavailable } from "../../../errors.js";

const run = promisify(execFile);
const WINDOWS = process.platform === "win32";

export interface Python {
  readonly executable: string;
  readonly version: readonly [number, number];
  /** The folder of the pyspark that it would import. */
  readonly pyspark: string | null;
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

async function describePython(command: string): Promise<Python | undefined> {
  try {
    const { stdout } = await run(command, ["-c", DESCRIBE], { windowsHide: true });
    return JSON.parse(stdout.trim().split("\n").at(-1) ?? "") as Python;
  } catch {
    return undefined;
  }
}

/** The user's Pythons, nearest first: the active environment, the project's, then the PATH's. */
export async function* userPythons(): AsyncGenerator<Python> {
  const environments = [process.env.VIRTUAL_ENV, resolve(".venv")].flatMap((folder) =>
    folder ? pythonIn(folder) : [],
  );
  for (const executable of new Set(environments.filter((path) => existsSync(path)))) {
    const python = await describePython(executable);
    if (python) yield python;
  }
  for (const command of WINDOWS ? ["python", "py"] : ["python3", "python"]) {
    const python = await describePython(command);
    if (python) return yield python;
  }
}

export async function requireJava(): Promise<void> {
  const home = process.env.JAVA_HOME;
  const said = await run(home ? join(home, "bin", "java") : "java", ["-version"], { windowsHide: true }).then(
    ({ stderr }) => stderr,
    () => "",
  );
  const major = Number(/version "(?:1\.)?(\d+)/.exec(said)?.[1]);
  if (major >= 17) return;
  const found = major ? `this is Java ${major}` : home ? `JAVA_HOME (${home}) holds none` : "none is on the PATH";
  throw new SparkUnavailable(
    `The local Spark needs Java 17 or 21, and ${found}: install one, or point JAVA_HOME at it.`,
  );
}
