import { readFileSync } from "node:fs";
import { checkEqual } from "../session/checks/equal.js";
import { CheckFailed, frameSubject } from "../session/checks/subject.js";
import { tableFrame } from "../session/data-frame.js";
import { enginePath } from "../session/read-files.js";
import { parseName } from "../sql/names.js";
import { foldName } from "../table/heading.js";
import type { Scenario } from "./scenario.js";

// What the Given steps made. To compare that with files from an earlier run says nothing of the job.

interface GivenTable {
  readonly stored: boolean;
  /** Makes the table again, under another name. */
  readonly copyTo: (name: string) => Promise<void>;
}

const tables = new WeakMap<Scenario, Map<string, GivenTable>>();
const files = new WeakMap<Scenario, Map<string, string>>();

const keyOf = (name: string): string => foldName(JSON.stringify(parseName(name)));

export function noteGivenTable(scenario: Scenario, name: string, table: GivenTable): void {
  tables.set(scenario, (tables.get(scenario) ?? new Map()).set(keyOf(name), table));
}

export function noteGivenFile(scenario: Scenario, path: string, content: string): void {
  files.set(scenario, (files.get(scenario) ?? new Map()).set(path, content));
}

export function isGivenFile(scenario: Scenario, path: string): boolean {
  const content = files.get(scenario)?.get(enginePath(path));
  return content !== undefined && content === readFileSync(path, "utf8");
}

/** A job may put a view of its own in a given table's place, so the rows decide. */
export async function isAsGiven(scenario: Scenario, name: string, isExpected: boolean): Promise<boolean> {
  const given = tables.get(scenario)?.get(keyOf(name));
  // That a job leaves a stored table as it was is worth a check.
  if (given === undefined || (given.stored && !isExpected)) return false;
  const { connection } = scenario.spark;
  const copy = connection.privateName();
  await given.copyTo(copy);
  const subject = (table: string) => frameSubject(connection, table, tableFrame(table));
  return checkEqual(subject(name), subject(copy)).then(
    () => true,
    (error) => (error instanceof CheckFailed ? false : Promise.reject(error)),
  );
}
