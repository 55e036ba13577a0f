import { columnsIn, hasSubqueryOrRandom } from "../expressions/expression.js";
import { project } from "./build.js";
import type { Column, Computed, Plan, Project } from "./plan.js";

// A loop of withColumn makes a projection a step, and each passes on all that came before. These keep such a plan
// from growing as the square of its steps.

/** Fewer replaced columns than this cost too little to drop, and a filter may yet name one through its frame. */
const MOST_REPLACED = 16;

const isComputed = ({ column, expr }: Computed): boolean => expr.kind !== "column" || expr.id !== column.id;

const isPlain = (plan: Plan): plan is Project =>
  plan.kind === "project" && !plan.view && !plan.shuffles && plan.hidesFiles === undefined;

/** The projections that only add columns which may be computed twice. */
const mergeable = new WeakSet<Plan>();

/** `plan` adds columns to `input`. If it reads none that `input` computes, one projection does for both. */
export function mergedWith(input: Plan, plan: Plan): Plan {
  if (!isPlain(plan) || plan.input !== input) return plan;
  const added = plan.items.slice(input.output.length);
  const exprs = added.map(({ expr }) => expr);
  // Another frame may share the projection that holds these, and must see the same values.
  if (exprs.some(hasSubqueryOrRandom)) return plan;
  const isPassed = ({ id }: { id: number }, { items }: Project): boolean =>
    items.some((item) => item.column.id === id && !isComputed(item));
  const merges = mergeable.has(input) && isPlain(input) && columnsIn(exprs).every((column) => isPassed(column, input));
  const result = merges ? project(input.input, [...input.items, ...added]) : plan;
  mergeable.add(result);
  return result;
}

/** The plan without most of the columns that it only passes on, and whose names these columns have since taken. */
export function withoutReplaced(plan: Plan, columns: readonly Column[]): Plan {
  if (!isPlain(plan) || plan.items.length - columns.length <= MOST_REPLACED) return plan;
  const [ids, names] = [new Set(columns.map(({ id }) => id)), new Set(columns.map(({ name }) => name))];
  const isReplaced = (item: Computed): boolean =>
    !ids.has(item.column.id) && names.has(item.column.name) && !isComputed(item);
  const replaced = plan.items.filter(isReplaced);
  // The first are most often the table's own.
  const dropped = new Set(replaced.slice(Math.max(columns.length, MOST_REPLACED)));
  if (dropped.size === 0) return plan;
  return project(
    plan.input,
    plan.items.filter((item) => !dropped.has(item)),
  );
}
