import { BIGINT, type Field } from "../../../types/data-types.js";
import { type Native, newColumn, newColumns } from "./plan.js";

// The leaves that DuckDB fills by itself.

export const rangePlan = (start: bigint, end: bigint, step: bigint): Native => ({
  kind: "native",
  output: [newColumn("id", BIGINT)],
  sql: () => `SELECT range FROM range(${start}, ${end}, ${step})`,
  ordered: true,
  notNull: [true],
});

/** The rows of all those of DuckDB's tables that `names` gives when a statement runs. */
export const tablesPlan = (fields: readonly Field[], names: () => readonly string[]): Native => ({
  kind: "native",
  output: newColumns(fields),
  sql: () =>
    names()
      .map((name) => `SELECT * FROM ${name}`)
      .join(" UNION ALL "),
  ordered: false,
});
