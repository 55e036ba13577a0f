import type { Value } from "../../../table/table.js";
import { BOOLEAN } from "../../../table/types.js";
import { evaluate } from "../expressions/evaluate.js";
import { childrenOf, type Expr, isFoldable, type Operation } from "../expressions/expression.js";
import { eitherOf, uncertain } from "../expressions/failures.js";
import { lazy } from "../expressions/operations.js";
import { remembered } from "../plan/properties.js";

/** DuckDB's binder takes more than linear time on deep expressions, so those run in JavaScript. */
const MAX_NATIVE_DEPTH = 40;

/** What a constant expression comes to. */
export const folded: (operation: Operation) => { value: Value } | { error: unknown } = remembered((operation) => {
  try {
    return { value: evaluate(operation) };
  } catch (error) {
    return { error };
  }
});

/** How deep the expression is in DuckDB's SQL; infinite when it has no such form. */
const nativeDepth: (expr: Expr) => number = remembered((expr) => {
  if (expr.kind !== "operation") return 0;
  if (expr.foldable) return "value" in folded(expr) ? 0 : Infinity;
  let deepest = expr.duckdb ? 0 : Infinity;
  for (const arg of expr.args) if (deepest < Infinity) deepest = Math.max(deepest, nativeDepth(arg));
  return deepest + 1;
});

export const runsInJavaScript = (expr: Expr): boolean => nativeDepth(expr) > MAX_NATIVE_DEPTH;

/** DuckDB's forms never fail, so whatever may is in JavaScript. */
export const isFallible = (expr: Expr): boolean =>
  runsInJavaScript(expr) || (expr.kind === "subquery" && expr.args.some(runsInJavaScript));

/** Spark's optimizer folds more than its analyzer counts as constant: nvl(0, 1) too, once it is rewritten. */
export const becomesConstant: (expr: Expr) => boolean = remembered(
  (expr) =>
    isFoldable(expr) ||
    (expr.kind === "operation" &&
      !expr.random &&
      !/^(raise_error|assert_true)$/.test(expr.written?.name ?? "") &&
      expr.args.every(becomesConstant)),
);

/** The error of a constant that fails where Spark's optimizer may fold it, rows or no rows. */
export function failingConstant(root: Expr): unknown {
  const reached = new Set([root]);
  for (const expr of reached) {
    const outcome = expr.kind === "operation" && becomesConstant(expr) ? folded(expr) : undefined;
    if (outcome && "error" in outcome) return outcome.error;
    const children = outcome ? [] : childrenOf(expr);
    for (const child of expr.kind === "operation" && expr.branches ? children.slice(0, 1) : children)
      reached.add(child);
  }
  return undefined;
}

/** The ids of the columns that Spark must compute in order to evaluate the expressions. */
export function columnsSurelyRead(exprs: readonly Expr[]): number[] {
  const reached = new Set(exprs);
  for (const expr of reached) {
    if (expr.kind === "operation" && expr.evaluates !== "none") {
      for (const arg of expr.evaluates === "all" ? expr.args : expr.args.slice(0, 1)) reached.add(arg);
    }
  }
  return [...reached].flatMap((expr) => (expr.kind === "column" ? [expr.id] : []));
}

/** Conditions tried in turn, so that one can guard the next. An error is sure only on a row that passes the others. */
export function allOf(conditions: readonly Expr[]): Expr {
  return lazy(BOOLEAN, conditions, (thunks) => {
    let failure: unknown;
    let passes = true;
    for (const thunk of thunks) {
      try {
        const value = thunk();
        passes &&= value === true;
        if (value === false) break;
      } catch (error) {
        failure = failure ? eitherOf(failure, error) : error;
      }
    }
    if (failure) throw passes ? failure : uncertain(failure);
    return passes;
  });
}

/** The two sides of a condition that a hash join can use. */
export function equalitySides(condition: Expr): readonly [Expr, Expr] | undefined {
  if (condition.kind !== "operation" || !condition.duckdb) return undefined;
  const [left, right] = condition.args;
  return (condition.written?.name === "=" || condition.written?.name === "<=>") && left && right
    ? [left, right]
    : undefined;
}
