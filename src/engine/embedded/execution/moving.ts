import { type Expr, rewriter } from "../expressions/expression.js";
import { type Column, inputsOf, type Plan } from "../plan/plan.js";
import { bottomUp, columnsRead, subqueriesOf } from "../plan/properties.js";
import { isPutOff } from "./inferred.js";

// What moving a condition down a plan takes.

export const MAX_STEPS = 50_000;

/** Whether a condition could be moved from above the plan to where there are more rows. */
export const dropsRows: (plan: Plan) => boolean = bottomUp((plan) => {
  if (plan.kind === "limit") return false;
  if (plan.kind === "filter" && plan.conditions.some((each) => isPutOff(each, plan.input))) return true;
  return (
    plan.kind === "join" || plan.kind === "unnest" || subqueriesOf(plan).length > 0 || inputsOf(plan).some(dropsRows)
  );
});

export function within(plan: Plan): (expr: Expr) => boolean {
  const ids = new Set(plan.output.map((column) => column.id));
  return (expr) => columnsRead([expr]).every((id) => ids.has(id));
}

export function substituting(columns: readonly Column[], exprs: readonly Expr[]): (expr: Expr) => Expr {
  const byId = new Map(columns.map((column, i) => [column.id, exprs[i]]));
  return rewriter((expr) => (expr.kind === "column" ? byId.get(expr.id) : undefined));
}
