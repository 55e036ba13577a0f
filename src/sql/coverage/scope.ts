import type { Slice } from "../job-statements.js";
import type { Reach, Rows, StatementPoints } from "./points.js";

/** Where in a statement the search for points stands. */
export interface Scope {
  readonly slice: Slice;
  readonly found: StatementPoints;
  readonly withs: readonly string[];
  readonly outer?: Reach;
  /** Inside a CTE that nothing reads, no row takes anything. */
  readonly unread?: boolean;
}

export const rowsIn = ({ withs, outer, unread }: Scope, ways: Omit<Rows, "withs" | "outer">): Rows =>
  unread ? { withs: [], filter: () => "SELECT 1 WHERE false" } : { withs, outer, ...ways };

/** The rows of a FROM clause that meet a condition. With no FROM there is one row. */
export function rowsFrom(scope: Scope, from: string | undefined, where?: string, more: Partial<Rows> = {}): Rows {
  const source = from === undefined ? "" : ` FROM ${from}`;
  return rowsIn(scope, {
    select: (columns) => `SELECT ${columns}${source}${where === undefined ? "" : ` WHERE ${where}`}`,
    filter: (condition) => `SELECT 1${source} WHERE ${where === undefined ? "" : `(${where}) AND `}${condition}`,
    ...more,
  });
}
