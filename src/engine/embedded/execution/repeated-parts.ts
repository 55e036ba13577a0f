import type { Value } from "../../../table/table.js";
import { expressionNumbering } from "../analysis/expression-keys.js";
import { skippable } from "../expressions/evaluate.js";
import { type Expr, holds, type Operation, type Thunk } from "../expressions/expression.js";
import { lazy } from "../expressions/operations.js";
import { isFallible } from "./fallible.js";

const isConnective = ({ written }: Operation): boolean => written?.name === "and" || written?.name === "or";

function valueAfterTrying([whole, ...parts]: readonly Thunk[]): Value {
  const value = whole?.() ?? null;
  for (const part of parts) skippable(part)();
  return value;
}

/**
 * Spark may compute first whatever a select list repeats, even behind an AND or OR that guards it, as in
 * `n <> 0 AND 1 / n > 2, n <> 0 AND 1 / n < 5`. The expressions that come back refuse when such a part fails.
 */
export function tryingRepeatedParts(exprs: readonly Expr[]): Expr[] {
  const numberOf = expressionNumbering();
  const counts = new Map<number, number>();
  const guardedParts = exprs.map((root) => {
    const guarded: Expr[] = [];
    const pending = [{ expr: root, behindGuard: false }];
    for (const { expr, behindGuard } of pending) {
      if (expr.kind !== "operation" || expr.foldable || !isFallible(expr)) continue;
      const count = (counts.get(numberOf(expr)) ?? 0) + 1;
      counts.set(numberOf(expr), count);
      if (behindGuard) guarded.push(expr);
      if (count > 1) continue;
      // Spark's nullif mentions its first argument twice.
      if (expr.written?.name === "nullif")
        pending.push(...expr.args.slice(0, 1).map((arg) => ({ expr: arg, behindGuard })));
      for (const [i, arg] of (expr.branches ? expr.args.slice(0, 1) : expr.args).entries()) {
        pending.push({ expr: arg, behindGuard: behindGuard || (i > 0 && isConnective(expr)) });
      }
    }
    return guarded;
  });
  const isHoisted = (part: Expr): boolean =>
    (counts.get(numberOf(part)) ?? 0) > 1 && !holds(part, ({ kind }) => kind === "variable");
  return exprs.map((expr, i) => {
    const parts = guardedParts[i]?.filter(isHoisted) ?? [];
    return parts.length === 0 ? expr : lazy(expr.type, [expr, ...parts], valueAfterTrying);
  });
}
