import {
  type DataType,
  isFloating,
  isIntegral,
  STRING,
  sameType,
  typeText,
  VOID,
} from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import { storedType } from "../../duckdb/stored-types.js";
import { isDatetime } from "../../expressions/common-type.js";
import type { Context } from "../../expressions/context.js";
import { evaluate, skippable } from "../../expressions/evaluate.js";
import { type Expr, isFoldable, type Operation, readsInput } from "../../expressions/expression.js";
import { constant, strict } from "../../expressions/operations.js";
import { isVariant } from "../../expressions/variant.js";
import { type CastMode, checkCast } from "./allowed.js";
import { converter } from "./converter.js";
import { refuseSpecialDate } from "./datetime-text.js";
import { BITS, scaleOf } from "./numbers.js";

export type { CastMode };

const WHOLE_DIGITS = { tinyint: 3, smallint: 5, int: 10, bigint: 19 };

const modeOf = (context: Context): CastMode => (context.ansi ? "ansi" : "legacy");

/** Whether DuckDB's own CAST gives Spark's answer for every value, and never fails. */
function castsAlike(from: DataType, to: DataType): boolean {
  if (from.kind === "array" && to.kind === "array") return castsAlike(from.element, to.element);
  if (from.kind === "struct" && to.kind === "struct") {
    return from.fields.every((field, i) => castsAlike(field.type, to.fields[i]?.type ?? VOID));
  }
  if (sameType(from, to)) return true;
  if (from.kind === "boolean") return isIntegral(to) || to.kind === "string";
  if (from.kind === "float") return to.kind === "double";
  if (to.kind === "decimal") {
    const whole = isIntegral(from)
      ? WHOLE_DIGITS[from.kind]
      : from.kind === "decimal"
        ? from.precision - from.scale
        : 99;
    return to.precision - to.scale >= whole && to.scale >= scaleOf(from);
  }
  if (from.kind === "decimal") return to.kind === "double" && from.precision <= 15;
  if (!isIntegral(from)) return false;
  return isIntegral(to) ? BITS[to.kind] >= BITS[from.kind] : isFloating(to) || to.kind === "string";
}

/** Spark looks for words like "today" in a constant text that is cast to a date, even in a branch that is not taken. */
function checkConstantText(text: Expr): void {
  if (text.kind === "operation" && !readsInput(text)) skippable(() => evaluate(text))();
}

function duckdbForm(from: DataType, to: DataType): Operation["duckdb"] {
  if (from.kind === "void") return (value) => `(CASE WHEN ${value} THEN CAST(NULL AS ${storedType(to)}) END)`;
  return castsAlike(from, to) ? (value) => `CAST(${value} AS ${storedType(to)})` : undefined;
}

function conversion(expr: Expr, to: DataType, context: Context, mode: CastMode): (value: Value) => Value {
  const convert = converter(expr.type, to, context, mode);
  if (expr.type.kind !== "string" || !isDatetime(to) || !isFoldable(expr)) return convert;
  return (text) => {
    refuseSpecialDate(text as string);
    return convert(text);
  };
}

/** Spark's CAST. An expression that already has the type comes back as it is. */
export function cast(expr: Expr, to: DataType, context: Context, mode: CastMode = modeOf(context)): Expr {
  if (sameType(expr.type, to)) return expr;
  if (expr.kind === "constant" && expr.type.kind === "void" && (to.kind !== "other" || isVariant(to))) {
    return { ...constant(to, null), text: expr.text };
  }
  checkCast(expr.type, to, mode);
  if (expr.type.kind === "string" && isDatetime(to)) checkConstantText(expr);
  return {
    ...strict(to, [expr], conversion(expr, to, context, mode), {
      role: mode === "try" ? undefined : "cast",
      duckdb: duckdbForm(expr.type, to),
    }),
    text: expr.text,
    written: { name: mode === "try" ? "try_cast" : "cast", args: [expr, constant(STRING, typeText(to))] },
  };
}
