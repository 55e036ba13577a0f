import { contains, type Expr, readsOuterColumn } from "../../expressions/expression.js";
import { aggregate, filter, kept, project } from "../../plan/build.js";
import { canEvaluate, hasColumn } from "../../plan/conditions.js";
import type { Plan } from "../../plan/plan.js";
import { columnsRead, countUses, isCorrelated, isOnlyRow } from "../../plan/properties.js";
import { conditionsOf } from "./lineage.js";

export const readsOuterRow = (expr: Expr): boolean => contains(expr, isOnlyRow) || readsOuterColumn(expr);

/** A subquery as DecorrelateInnerQuery leaves it: over all its rows, and grouped by what tied it to the outer row. */
export function decorrelated(plan: Plan): Plan {
  if (!isCorrelated(plan) || !("input" in plan)) return plan;
  const input = decorrelated(plan.input);
  const stays = (expr: Expr): boolean => canEvaluate(input, expr) && !readsOuterRow(expr);
  const tied = columnsRead([...countUses(plan).keys()].flatMap(conditionsOf).filter(readsOuterRow));
  const ties = input.output.filter(({ id }) => tied.includes(id) && !hasColumn(plan, id));
  if (plan.kind === "filter") return filter(input, plan.conditions.filter(stays));
  if (plan.kind === "project")
    return project(input, [...plan.items.filter(({ expr }) => stays(expr)), ...ties.map(kept)]);
  if (plan.kind === "unnest" && hasColumn(input, plan.array.id))
    return { ...plan, input, output: [...input.output, plan.element] };
  if (plan.kind !== "aggregate") return input;
  const keys = [...plan.keys.filter(({ id }) => hasColumn(input, id)), ...ties];
  const items = plan.items.filter(({ expr }) => stays(expr));
  return aggregate(input, keys, items);
}
