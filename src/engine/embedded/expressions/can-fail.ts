import type { Expr } from "./expression.js";
import { literalOf } from "./folding.js";
import { remembered } from "./remembered.js";

/** DuckDB's binder takes more than linear time on deep expressions, so those run in JavaScript. */
const MAX_NATIVE_DEPTH = 40;

/** How deep the expression is in DuckDB's SQL; infinite when it has no such form. */
const nativeDepth: (expr: Expr) => number = remembered((expr) => {
  if (expr.kind !== "operation") return 0;
  if (expr.foldable) return literalOf(expr) ? 0 : Infinity;
  let deepest = expr.duckdb ? 0 : Infinity;
  for (const arg of expr.args) if (deepest < Infinity) deepest = Math.max(deepest, nativeDepth(arg));
  return deepest + 1;
});

export const runsInJavaScript = (expr: Expr): boolean => nativeDepth(expr) > MAX_NATIVE_DEPTH;

/** DuckDB's forms never fail, so whatever can is in JavaScript. */
export const canFail = (expr: Expr): boolean =>
  runsInJavaScript(expr) || (expr.kind === "subquery" && expr.args.some(runsInJavaScript));
