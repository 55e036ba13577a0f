import type { QueryResult } from "../../engine/engine.js";
import { NeedsSpark } from "../../errors.js";
import type { Value } from "../../types/values.js";

/** A result from two engines that hold the same rows in different orders. That matters only if order is judged. */
export interface DisputedResult extends QueryResult {
  readonly orderDispute?: Error;
}

function refusal(construct: string, advice: string): NeedsSpark {
  const error = new NeedsSpark(construct);
  error.message += `. Spark does not promise that order either, so it is better to ${advice}`;
  return error;
}

export function requireRowOrder(subject: string, result: DisputedResult): void {
  if (result.orderDispute !== undefined) throw result.orderDispute;
  if (!result.rowOrderUnknown || result.rowCount < 2) return;
  throw refusal(
    `the order of the rows of ${subject}`,
    'end the query with an ORDER BY that leaves no ties, or leave out "in order"',
  );
}

const hasOrder = (value: Value | undefined): boolean =>
  Array.isArray(value) && (value.length > 1 || value.some(hasOrder));

/** `judged` says, by a column's name, whether the order inside its arrays counts. */
export function requireArrayOrder(subject: string, result: QueryResult, judged: (name: string) => boolean): void {
  for (const index of result.arrayOrderUnknown ?? []) {
    const name = result.columns[index]?.name ?? "";
    const harmless = result.rows.length === result.rowCount && !result.rows.some((row) => hasOrder(row[index]));
    if (harmless || !judged(name)) continue;
    throw refusal(
      `the order inside the arrays of "${name}" in ${subject}`,
      `put sort_array round it, or compare a table with "${name}" in any order`,
    );
  }
}
