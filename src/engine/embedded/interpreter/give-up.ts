import type { Value } from "../../../types/values.js";
import { compareValues } from "../expressions/ordering.js";

/** Made once, since an error takes a stack. */
const GIVEN_UP = new Error("the plan is left to DuckDB");

export function giveUp(): never {
  throw GIVEN_UP;
}

/** Where Spark's order would pick among values, the interpreter goes on only if they are all the same. */
export function requireAlike(values: readonly Value[]): void {
  if (values.some((value) => compareValues(value, values[0] ?? null) !== 0)) giveUp();
}
