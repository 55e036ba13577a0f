import { contains, type Expr } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";

// Spark computes the first operand of BETWEEN and of nullif once, under a name. Its analyzer trips on some uses of that.

const NAMES_ITS_OPERAND = new Set(["between", "nullif", "nullifzero"]);

/** Names the operation that count_if counts, for which Spark uses nullif. */
export const WHEN_TRUE = "when true";

/** The operand that Spark computes ahead of the call, if it is such a call. */
export const namedOperand = (expr: Expr): Expr[] =>
  expr.kind === "operation" && expr.written && NAMES_ITS_OPERAND.has(expr.written.name)
    ? expr.written.args.slice(0, 1)
    : [];

const isCountIf = (expr: Expr): boolean =>
  expr.kind === "aggregation" &&
  !expr.window &&
  contains(expr, (part) => part.kind === "operation" && part.written?.name === WHEN_TRUE);

export function checkLaterOperands(name: string, operands: readonly Expr[]): void {
  if (operands.some((operand) => contains(operand, isCountIf))) refuse(`count_if in a later argument of ${name}`);
}
