import { type Expr, rewriter } from "../expressions/expression.js";
import { filter } from "../plan/build.js";
import { type Column, expressionsOf, inputsOf, type Plan } from "../plan/plan.js";
import { bottomUp, columnsRead, subqueriesIn, subqueriesOf } from "../plan/properties.js";
import { fallibleColumns, isLocal, isPutOff } from "./inferred.js";

// What moving a condition down a plan takes.

export const MAX_STEPS = 50_000;

/** Whether a condition could be moved from above the plan to where there are more rows. */
export const dropsRows: (plan: Plan) => boolean = bottomUp((plan) => {
  if (plan.kind === "limit") return false;
  if (plan.kind === "setOperation" && plan.operator !== "union") return true;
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

/** A filter on columns that may fail, as Spark rewrites it: below the projections that compute them. */
export function inlinedFilters(node: Plan): Plan[] {
  if (node.kind !== "filter" || node.input.kind !== "project" || isLocal(node.input)) return [];
  const failing = fallibleColumns(node.input);
  if (!columnsRead(node.conditions).some((id) => failing.has(id))) return [];
  let [input, conditions]: [Plan, readonly Expr[]] = [node.input, node.conditions];
  for (; input.kind === "project"; input = input.input)
    conditions = conditions.map(substituting(input.output, expressionsOf(input)));
  const plain = conditions.filter((each) => subqueriesIn([each]).length === 0);
  return plain.length > 0 ? [filter(input, plain)] : [];
}
