import type { Value } from "../../../types/values.js";
import type { Callback } from "../duckdb/callbacks.js";
import type { Column, Native, Rows, ViewUse } from "../plan/plan.js";

/** Where an expression stands in the plan. */
export interface Placement {
  /** Spark is sure to evaluate it, on the rows that it is evaluated on here. */
  readonly sure: boolean;
  /** The views that it lies in, outermost first. */
  readonly views: readonly ViewUse[];
  /** The id of the column that it is the value of, if any. */
  readonly column?: number | undefined;
}

/** What the emitted SQL calls while it runs. */
export interface Runtime {
  /** The SQL that calls the callback on these arguments. */
  call(callback: Omit<Callback, "failed">, args: readonly string[], placement: Placement): string;
  /** What must be applied to the values of a column of a table or file, if anything. */
  reader(leaf: Rows | Native, column: Column): ((value: Value) => Value) | undefined;
  fail(error: unknown, placement: Placement): void;
  /** Notes an error that Spark may raise even if no row meets it here. */
  suspect(error: unknown, placement: Placement): void;
}
