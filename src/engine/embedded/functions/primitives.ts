import type { DataType } from "../../../types/data-types.js";
import { holdsType, isFloating, type StructType, TINYINT, typeText } from "../../../types/data-types.js";
import type { Value } from "../../../types/values.js";
import type { Context } from "../expressions/context.js";
import { skippable } from "../expressions/evaluate.js";
import type { Expr, Operation, Thunk } from "../expressions/expression.js";
import { refuse } from "../expressions/failures.js";
import { eager, lazy, neverConstant, strict, valuesAre } from "../expressions/operations.js";
import { isOrderable } from "../expressions/ordering.js";
import { around } from "../expressions/spelling.js";
import { cast } from "./cast/cast.js";

// Operations that the resolvers need, and that no function of Spark's names.

export function fieldAt(base: Expr, index: number): Expr {
  const { name, type } = (base.type as StructType).fields[index] as StructType["fields"][number];
  const field = strict(type, [valuesAre<Value[]>(base)], (struct) => struct[index] ?? null, {
    duckdb: (struct) => `struct_extract(${struct}, 'f${index}')`,
    evaluates: "none",
  });
  return {
    ...neverConstant(field),
    text: around(base.text, (whole) => `${whole}.${name}`),
    written: { name: `field ${index}`, args: [base] },
  };
}

const withoutNegativeZero = (value: Value): Value =>
  Array.isArray(value) ? value.map(withoutNegativeZero) : value === 0 ? 0 : value;

/** The expression as a key of a group: Spark shows -0.0 there as 0.0. */
export function groupable(expr: Expr): Expr {
  if (!isOrderable(expr.type)) refuse(`grouping by ${typeText(expr.type)}`);
  if (!holdsType(expr.type, isFloating)) return expr;
  return strict(expr.type, [expr], withoutNegativeZero, {
    duckdb: isFloating(expr.type) ? (sql) => `(${sql} + 0.0)` : undefined,
    standsFor: "itself",
  });
}

/** An aggregate's argument on the rows that count. PIVOT shields it from the others, and FILTER may not. */
export function onlyWhen(condition: Expr, arg: Expr, shields: boolean): Expr {
  const duckdb = (when: string, value: string): string => `CASE WHEN ${when} THEN ${value} END`;
  const run = ([when, value]: readonly [Thunk, Thunk]): Value => {
    if (when()) return value();
    if (!shields) skippable(value)();
    return null;
  };
  const guarded = lazy(arg.type, [condition, arg], run, { duckdb, branches: shields });
  return { ...guarded, text: arg.text, written: { name: shields ? "only when" : "filtered", args: [condition, arg] } };
}

/** One bit of a bigint, counted from the lowest. */
export const bitAt = (bits: Expr, shift: number): Expr =>
  strict(TINYINT, [valuesAre<bigint>(bits)], (value) => Number((value >> BigInt(shift)) & 1n), {
    duckdb: (sql) => `((${sql} >> ${shift}) & 1)`,
    standsFor: "grouping",
  });

/** An operation that changes nothing, and that Spark's optimizer may drop with its argument. */
const droppable = (expr: Expr): Operation =>
  eager(expr.type, [expr], (value) => value, { evaluates: "none", duckdb: (sql) => sql });

/** The same value, which Spark's analyzer does not take for a constant, and whose error its optimizer may drop. */
export const opaque = (expr: Expr): Operation => ({ ...droppable(expr), foldable: false });

/** A cast for keeping a value in a table or a variable, each of which has its own errors for one that does not fit. */
export function droppableCast(value: Expr, type: DataType, context: Context): Expr {
  const converted = cast(value, type, context, "ansi");
  return converted === value ? value : droppable(converted);
}
