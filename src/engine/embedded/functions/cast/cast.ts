import { type DataType, sameType, typeText } from "../../../../table/types.js";
import type { Context } from "../../expressions/context.js";
import type { Expr } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { constant } from "../../expressions/operations.js";

export type CastMode = "ansi" | "legacy" | "try";

/** Spark's CAST. An expression that already has the type comes back as it is. */
export function cast(
  expr: Expr,
  to: DataType,
  context: Context,
  mode: CastMode = context.ansi ? "ansi" : "legacy",
): Expr {
  if (sameType(expr.type, to)) return expr;
  if (expr.kind === "constant" && expr.type.kind === "void") return constant(to, null);
  return refuse(`the ${mode} cast of ${typeText(expr.type)} to ${typeText(to)}`);
}
