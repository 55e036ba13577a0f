import type { CommandOf } from "../../../logical/commands.js";
import type { Field } from "../../../types/data-types.js";
import { BIGINT } from "../../../types/data-types.js";
import type { Environment, Resolved, VisibleColumn } from "../analysis/names/scope.js";
import { onlyColumns, qualified, sameName, shown } from "../analysis/names/scope.js";
import { refuse } from "../expressions/failures.js";
import { constant } from "../expressions/operations.js";
import { extend } from "../plan/build.js";
import type { Plan } from "../plan/plan.js";
import { newColumn, newColumns } from "../plan/plan.js";
import { checkColumnNames } from "./definition.js";
import type { StoredTable } from "./stored-table.js";

/** The table being changed, with a last column that tells its rows apart. */
export interface Target extends Resolved {
  /** As it will be, which has more columns than it had if a MERGE adds some. */
  readonly table: StoredTable;
  /** Those that can be set: the `columns`, and then the new ones. */
  readonly settable: readonly VisibleColumn[];
  readonly evolves: boolean;
}

export function targetOf(
  old: StoredTable,
  node: CommandOf<"changeRows" | "merge">,
  environment: Environment,
  evolved?: StoredTable,
): Target {
  if (old.format !== "delta") refuse("UPDATE, DELETE or MERGE on a table that is not a Delta table");
  // Delta Lake pads neither what these compare nor what they write, as it does for an INSERT.
  if (environment.charLengths) refuse("UPDATE, DELETE or MERGE in a session that has a char column");
  const table = evolved ?? old;
  const columns = qualified(newColumns(old.columns), node.alias === undefined ? node.table.name : [node.alias]);
  // Delta Lake looks for a new column's name in the source, so the target's name does not qualify it.
  const added = qualified(newColumns(table.columns.slice(old.columns.length)));
  const settable = [...columns, ...added];
  const rowId = newColumn("", BIGINT);
  const rows: Plan = {
    kind: "native",
    output: [...columns, rowId],
    sql: () => `SELECT *, rowid FROM ${old.name}`,
    ordered: false,
  };
  const nulls = added.map((column) => ({ column, expr: constant(column.type, null) }));
  const plan = added.length === 0 ? rows : onlyColumns(extend(rows, nulls), [...settable, rowId]);
  return { table, plan, columns, settable, evolves: evolved !== undefined };
}

/** The source's columns that a MERGE writes and its target lacks, in the source's order. */
export function newColumnsOf({ clauses }: CommandOf<"merge">, table: StoredTable, source: Resolved): Field[] {
  const isWritten = ({ name }: Field): boolean =>
    clauses.some(
      ({ when, action, assignments }) =>
        action !== "delete" &&
        when !== "notMatchedBySource" &&
        (assignments?.some(({ column }) => sameName(column.at(-1) ?? "", name)) ?? true),
    );
  const added = shown(source)
    .filter((column) => isWritten(column) && !table.columns.some(({ name }) => sameName(name, column.name)))
    .map(({ name, type }) => ({ name, type }));
  checkColumnNames(added);
  return added;
}
