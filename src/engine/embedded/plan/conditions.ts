import { canFail } from "../expressions/can-fail.js";
import { type Expr, roleOf } from "../expressions/expression.js";
import { remembered } from "../expressions/remembered.js";
import type { Filter, Join, Plan } from "./plan.js";
import { columnsRead, subqueriesIn } from "./properties.js";

const outputIds = remembered((plan: Plan) => new Set(plan.output.map(({ id }) => id)));

export const hasColumn = (plan: Plan, id: number): boolean => outputIds(plan).has(id);

/** Whether the plan has every column that the expression reads. */
export const canEvaluate = (plan: Plan, expr: Expr): boolean => columnsRead([expr]).every((id) => hasColumn(plan, id));

export const hasSubquery = (expr: Expr): boolean => subqueriesIn([expr]).length > 0;

/** The two sides of a condition that a hash join can use. */
export function equalitySides(condition: Expr): readonly [Expr, Expr] | undefined {
  if (condition.kind !== "operation" || !condition.duckdb) return undefined;
  const [left, right] = condition.args;
  return (roleOf(condition) === "=" || roleOf(condition) === "<=>") && left && right ? [left, right] : undefined;
}

/** Whether the condition equates something of the join's left side with something of its right. */
export function isJoinKey({ left, right }: Join, condition: Expr): boolean {
  const [a, b] = equalitySides(condition) ?? [];
  const isFrom = (side: Plan, expr: Expr): boolean => columnsRead([expr]).length > 0 && canEvaluate(side, expr);
  return !!a && !!b && ((isFrom(left, a) && isFrom(right, b)) || (isFrom(left, b) && isFrom(right, a)));
}

/** The filter's input, with those of its conditions that are keys of inner joins there added to those joins. */
export const withJoinKeys: (filter: Filter) => Plan = remembered(({ input, conditions }) => {
  const keyed = (plan: Plan): Plan => {
    if (plan.kind !== "join" || plan.type !== "inner") return plan;
    const keys = conditions.filter((each) => isJoinKey(plan, each) && !canFail(each) && !hasSubquery(each));
    return { ...plan, left: keyed(plan.left), conditions: [...plan.conditions, ...keys] };
  };
  return keyed(input);
});
