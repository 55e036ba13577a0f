import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { SparkinError } from "../errors.js";
import { enginePath } from "../session/read-files.js";
import { runningStreams } from "../session/streams.js";
import { tablesOf } from "./given-tables.js";
import type { Scenario } from "./scenario.js";

// What the Given steps made. To compare that with files from an earlier run says nothing of the job.

const files = new WeakMap<Scenario, Map<string, string>>();

export function noteGivenFile(scenario: Scenario, path: string, content: string): void {
  files.set(scenario, (files.get(scenario) ?? new Map()).set(path, content));
}

export function writeGivenFile(scenario: Scenario, name: string, content: string): void {
  const path = scenario.path(name);
  if (!path.startsWith(`${scenario.folder}/`))
    throw new SparkinError(`"${name}" is not a file inside the scenario's folder`);
  try {
    mkdirSync(dirname(path), { recursive: true });
    // A running query must not see the file before it is whole.
    const hidden = runningStreams.has(scenario.spark.connection) ? join(dirname(path), `.${basename(path)}`) : path;
    writeFileSync(hidden, content);
    if (hidden !== path) renameSync(hidden, path);
    noteGivenFile(scenario, path, content);
  } catch (error) {
    throw new SparkinError(`cannot write "${name}": ${(error as Error).message}`);
  }
}

export function isGivenFile(scenario: Scenario, path: string): boolean {
  const content = files.get(scenario)?.get(enginePath(path));
  return content !== undefined && content === readFileSync(path, "utf8");
}

export async function isAsGiven(scenario: Scenario, name: string, isExpected: boolean): Promise<boolean> {
  const tables = tablesOf(scenario);
  // That a job leaves a stored table as it was is worth a check.
  return (isExpected || !tables.find(name)?.stored) && tables.isAsGiven(name);
}
