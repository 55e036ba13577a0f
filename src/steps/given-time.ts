import { SparkinError } from "../errors.js";
import { variablesOf } from "../session/variables.js";
import { hidesClock } from "../sql/clock.js";
import { readCell } from "../table/cell.js";
import { TIMESTAMP } from "../types/data-types.js";
import type { Table } from "../types/values.js";
import { findZone } from "../types/zone.js";
import type { Scenario } from "./scenario.js";

const ZONE_SETTING = "spark.sql.session.timeZone";

/** A scenario's given tables, until its clock is fixed. Each is read only then, since a file's columns cost a query. */
const uncheckedTables = new WeakMap<Scenario, Map<string, () => Promise<Table>>>();

/** The fixed time is written into the SQL, where a bare current_date cannot be told from a column of that name. */
async function checkClockNames(scenario: Scenario): Promise<void> {
  if (scenario.clockText === undefined) return;
  for (const [name, read] of uncheckedTables.get(scenario) ?? []) {
    const column = (await read()).columns.find((column) => hidesClock(column.name));
    if (column === undefined) continue;
    throw new SparkinError(
      `The current time cannot be fixed while "${name}" has a column called ${column.name}, which hides the function: rename the column, or pass the time as a parameter`,
    );
  }
  uncheckedTables.delete(scenario);
}

export function guardClockFrom(scenario: Scenario, name: string, read: () => Promise<Table>): Promise<void> {
  uncheckedTables.set(scenario, (uncheckedTables.get(scenario) ?? new Map()).set(name, read));
  return checkClockNames(scenario);
}

export async function setClock(scenario: Scenario, text: string): Promise<void> {
  const { connection } = scenario.spark;
  const now = readCell(text, TIMESTAMP, await connection.zone());
  if (typeof now !== "bigint") throw new SparkinError(`"${text}" is not a timestamp, such as "2024-01-31 12:00:00"`);
  connection.now = now;
  scenario.clockText = text;
  await checkClockNames(scenario);
}

/** The zone is a setting too, and decides what instant the fixed time is. */
export async function setSetting(scenario: Scenario, key: string, value: string): Promise<void> {
  await scenario.spark.connection.set(key, value);
  variablesOf(scenario.spark.connection).set(key, { text: value, isSetting: true });
  if (key === ZONE_SETTING && scenario.clockText !== undefined) await setClock(scenario, scenario.clockText);
}

export async function setZone(scenario: Scenario, id: string): Promise<void> {
  if (findZone(id) === undefined)
    throw new SparkinError(`"${id}" is not a time zone, such as "Europe/London" or "+05:30"`);
  await setSetting(scenario, ZONE_SETTING, id);
}
