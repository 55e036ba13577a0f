import { contains, type Expr, roleOf } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";

// Spark computes the first operand of BETWEEN and of nullif once, under a name. Its analyzer trips on some uses of that.

/** The operand that Spark computes ahead of the call, if it is such a call. */
export const namedOperand = (expr: Expr): Expr[] =>
  expr.kind === "operation" && (expr.role === "between" || expr.role === "nullif")
    ? (expr.written?.args.slice(0, 1) ?? [])
    : [];

/** Spark defines count_if by nullif. */
const isCountIf = (expr: Expr): boolean =>
  expr.kind === "aggregation" && !expr.window && contains(expr, (part) => roleOf(part) === "countIf");

export function checkLaterOperands(name: string, operands: readonly Expr[]): void {
  if (operands.some((operand) => contains(operand, isCountIf))) refuse(`count_if in a later argument of ${name}`);
}
