import type { Callback } from "../duckdb/callbacks.js";
import type { ViewUse } from "../plan/plan.js";

/** Where an expression stands in the plan, as far as its errors are concerned. */
export interface Placement {
  /** Spark is sure to evaluate it, on the rows that it is evaluated on here. */
  readonly sure: boolean;
  /** The views that it lies in, outermost first. */
  readonly views: readonly ViewUse[];
}

/** What the emitted SQL calls while it runs. */
export interface Runtime {
  /** The SQL that calls the callback on these arguments. */
  call(callback: Omit<Callback, "failed">, args: readonly string[], placement: Placement): string;
  fail(error: unknown, placement: Placement): void;
  /** Notes an error that Spark may raise even if no row meets it here. */
  suspect(error: unknown, placement: Placement): void;
}
