import { isIntegral } from "../../../types/data-types.js";
import type { Value } from "../../../types/values.js";
import { evaluateRoughly } from "./evaluate.js";
import { childrenOf, type Expr, isFoldable, type Operation } from "./expression.js";
import { eitherOf } from "./failures.js";
import { constant } from "./operations.js";
import { remembered } from "./remembered.js";

/** What a constant expression comes to. */
export const folded: (operation: Operation) => { value: Value; noisy: boolean } | { error: unknown } = remembered(
  (operation) => {
    try {
      return evaluateRoughly(operation);
    } catch (error) {
      return { error };
    }
  },
);

/** The literal that can stand for the operation, if Spark's constant is sure to have that value. */
export function literalOf(operation: Operation): { value: Value } | undefined {
  const outcome = operation.foldable ? folded(operation) : undefined;
  return outcome && "value" in outcome && !outcome.noisy ? outcome : undefined;
}

/** Spark's optimizer folds more than its analyzer counts as constant: nvl(0, 1) too, after ReplaceExpressions. */
export const becomesConstant: (expr: Expr) => boolean = remembered(
  (expr) =>
    isFoldable(expr) ||
    (expr.kind === "operation" &&
      !expr.random &&
      !expr.python &&
      expr.role !== "raise" &&
      expr.args.every(becomesConstant)),
);

const mayFoldToNothing: (expr: Expr) => boolean = remembered((expr) => {
  if (expr.kind === "constant") return expr.value === null || expr.value === false;
  if (expr.kind !== "operation") return false;
  if (!becomesConstant(expr)) return !expr.branches && expr.args.some(mayFoldToNothing);
  const outcome = folded(expr);
  return "value" in outcome && (outcome.value === null || outcome.value === false);
});

/** By NullPropagation and EliminateAggregateFilter, a count that can count nothing is the constant 0, rows or no rows. */
export function foldedCount(expr: Expr): Expr | undefined {
  if (expr.kind !== "aggregation" || expr.name !== "count") return undefined;
  const parts = expr.filter ? [...expr.args, expr.filter] : expr.args;
  return parts.some(mayFoldToNothing) ? constant(expr.type, 0n) : undefined;
}

/** ReorderAssociativeOperator makes 0 of a whole number times 0, if the number cannot be null. */
export function foldedProduct(expr: Expr): Expr | undefined {
  if (expr.kind !== "operation" || expr.role !== "*" || !isIntegral(expr.type)) return undefined;
  const values = expr.args.map((arg) => (arg.kind === "operation" ? literalOf(arg) : arg.kind === "constant" && arg));
  const zero = values.find((each) => each && (each.value === 0 || each.value === 0n));
  return zero ? constant(expr.type, zero.value) : undefined;
}

/**
 * The error of a constant that fails where ConstantFolding may reach it, rows or no rows. Of several, Spark may meet
 * any first, since it folds a part as soon as that is constant.
 */
export function failingConstant(root: Expr): unknown {
  const reached = new Set([root]);
  let failure: unknown;
  for (const expr of reached) {
    const outcome = expr.kind === "operation" && becomesConstant(expr) ? folded(expr) : undefined;
    const hasValue = outcome !== undefined && "value" in outcome;
    if (outcome && !hasValue) failure = failure ? eitherOf(failure, outcome.error) : outcome.error;
    // Where a call is no constant to Spark, as elt is not, its arguments are folded one by one.
    const written = expr.kind === "operation" && !expr.foldable ? expr.written?.args : undefined;
    const children = hasValue ? (written ?? []) : childrenOf(expr);
    for (const child of expr.kind === "operation" && expr.branches ? children.slice(0, 1) : children)
      reached.add(child);
  }
  return failure;
}
