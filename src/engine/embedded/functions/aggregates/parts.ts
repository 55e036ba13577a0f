import { arrayOf, BOOLEAN, structOf } from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import { constantValue } from "../../expressions/evaluate.js";
import type { Aggregation, Expr } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { eager } from "../../expressions/operations.js";
import type { AggregateCall, Call } from "../definition.js";

/** The values of the expression, nulls included, in an array; null when there are no rows. */
export const collect = <T extends Value>(
  call: AggregateCall,
  expr: Expr<T>,
  options: Partial<Pick<Aggregation, "distinct" | "order" | "picksOne">> = {},
): Expr<readonly (T | null)[]> =>
  call.aggregate("list", arrayOf(expr.type), [expr], { distinct: call.distinct, ...options });

export const present = <T>(values: readonly (T | null)[] | null): T[] =>
  (values ?? []).filter((value) => value !== null);

/** The expressions as one struct, to be collected or counted together. */
export const tuple = (exprs: readonly Expr[]): Expr<readonly Value[]> =>
  eager(structOf(exprs.map(({ type }) => ({ name: "", type }))), exprs, (...values) => values, {
    duckdb: (...sql) => `struct_pack(${sql.map((each, i) => `f${i} := ${each}`).join(", ")})`,
  });

/** A constant boolean argument, such as the one that says to ignore nulls. */
export function flag(call: Call, index: number): boolean | undefined {
  const arg = call.args[index];
  if (!arg) return undefined;
  const value = arg.kind === "constant" && arg.type.kind === BOOLEAN.kind ? constantValue(arg) : undefined;
  return typeof value === "boolean"
    ? value
    : refuse(`anything but true or false as argument ${index + 1} of ${call.name}`);
}
