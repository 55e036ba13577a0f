import type { QueryResult } from "../../engine/engine.js";
import { SparkError } from "../../errors.js";
import { ROW_LIMIT } from "../../session/connection.js";
import { ownMessage } from "../../session/query.js";
import { isWhole } from "../../session/snapshot.js";
import { isPrivateName } from "../../sql/names.js";
import { compareRows } from "../../table/compare.js";
import { quoteName, structOf, typeText } from "../../types/data-types.js";
import { UTC } from "../../types/zone.js";
import type { WatchedRun } from "./watched-run.js";

export const RESULT = "its result";
export const FILES = "what it writes";

/** All that a later step could see of a run, under the words that a message has for each part. */
export type Outcome = ReadonlyMap<string, QueryResult | string>;

/** Throws if the engine cannot give some of it. */
export async function outcomeOf({ connection, frame, error, changes, folders }: WatchedRun): Promise<Outcome> {
  const rowsOf = (text: string) =>
    connection.measure(text, { maxRows: ROW_LIMIT, allowDoubt: true }).then(
      (result) => result ?? "",
      (failure: unknown) => (failure instanceof SparkError ? failure.message : Promise.reject(failure)),
    );
  const outcome = new Map<string, QueryResult | string>();
  outcome.set("its error", error instanceof Error ? ownMessage(error) : "");
  outcome.set(RESULT, frame ? await rowsOf((await frame.toQuery(connection)).text) : "");
  const words = changes.toLowerCase();
  for (const parts of await connection.tableNames()) {
    const name = parts.at(-1)?.toLowerCase() ?? "";
    if (isPrivateName(name)) continue;
    const rows = words.includes(name) ? await rowsOf(`SELECT * FROM ${parts.map(quoteName).join(".")}`) : "";
    outcome.set(`the table ${parts.join(".")}`, rows);
  }
  return outcome.set(FILES, folders.digest());
}

type Part = QueryResult | string | undefined;

const isTable = (part: Part): part is QueryResult => typeof part === "object";

function sameRows(a: QueryResult, b: QueryResult, indexes: readonly number[], inOrder: boolean): boolean {
  const picked = ({ columns, rows }: QueryResult) => ({
    columns: columns.filter((_, i) => indexes.includes(i)).map(({ type }, i) => ({ name: `c${indexes[i]}`, type })),
    rows: rows.map((row) => indexes.map((i) => row[i] ?? null)),
  });
  const anyOrder = (a.arrayOrderUnknown ?? []).filter((i) => indexes.includes(i)).map((i) => `c${i}`);
  return compareRows("", picked(a), picked(b), { mode: "exactly", zone: UTC, inOrder, anyOrder }) === undefined;
}

const sameShape = (a: QueryResult, b: QueryResult): boolean =>
  isWhole(a) && a.rowCount === b.rowCount && typeText(structOf(a.columns)) === typeText(structOf(b.columns));

/**
 * How a part of a second run differs from the first's. `control` is from a run that was given the same answers as the
 * first: a column that differs there too comes from the clock or from chance, and is not compared.
 */
export function differenceIn(first: Part, second: Part, control: Part): "rows" | "order" | undefined {
  if (!isTable(first) || !isTable(second)) return first === second ? undefined : "rows";
  if (!sameShape(first, second)) return "rows";
  const isSteady = (i: number): boolean =>
    !isTable(control) || !sameShape(first, control) || sameRows(first, control, [i], false);
  const steady = [...first.columns.keys()].filter(isSteady);
  if (steady.length === 0) return first.columns.length === 0 ? undefined : "rows";
  if (!sameRows(first, second, steady, false)) return "rows";
  return first.rowOrderUnknown || sameRows(first, second, steady, true) ? undefined : "order";
}
