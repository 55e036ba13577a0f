import { holdsType } from "../../../../types/data-types.js";
import {
  columnsIn,
  type Expr,
  findAll,
  type Operation,
  readsOuterColumn,
  type Subquery,
} from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { expressionsOf, inputsOf, type Plan } from "../../plan/plan.js";
import { isCorrelated, outerColumns, subqueriesIn } from "../../plan/properties.js";
import { checkNoOuterVariant } from "./variant-limits.js";

const isEquality = (expr: Expr): expr is Operation =>
  expr.kind === "operation" && /^(=|<=>|in)$/.test(expr.written?.name ?? "");

/**
 * Spark forgets the sort under a LIMIT when a condition is on the outer row alone. When the tie to that row is an
 * equality of anything but plain columns, if only by a cast from int to bigint, it takes one LIMIT for all rows.
 */
const keepsLimit = (condition: Expr): boolean =>
  columnsIn([condition]).some(({ outer }) => !outer) &&
  findAll([condition], isEquality)
    .filter(readsOuterColumn)
    .every(({ args }) => args.every(({ kind }) => kind === "column"));

const tiesOwnColumns = (plan: Plan): boolean =>
  !isCorrelated(plan) ||
  (inputsOf(plan).every(tiesOwnColumns) && (plan.kind !== "filter" || plan.conditions.every(keepsLimit)));

const CLAUSES: Partial<Record<Plan["kind"], string>> = {
  filter: "a condition with a subquery of its own",
  project: "a select list",
  aggregate: "GROUP BY",
  limit: "a LIMIT",
  unnest: "a generator",
  join: "a join",
  windows: "a window function",
  setOperation: "a set operation",
};

/** Allows a mention of the outer row only in the shapes that Spark is known to accept. */
export function checkCorrelation(plan: Plan, form: Subquery["form"] | "lateral", underAggregate = false): void {
  if (!isCorrelated(plan)) return;
  const mentions = expressionsOf(plan).filter(readsOuterColumn);
  if (form !== "lateral") checkNoOuterVariant(plan);
  const allowed = {
    filter: subqueriesIn(mentions).length === 0,
    project: mentions.length === 0 || (!underAggregate && (form === "value" || form === "lateral")),
    aggregate: plan.kind === "aggregate" && (plan.keys.length === 0 || form !== "value"),
    sort: true,
    limit: plan.kind === "limit" && plan.offset === 0 && tiesOwnColumns(plan),
    unnest: form === "lateral",
  }[plan.kind as string];
  if (!allowed) refuse(`a subquery that reads the outer row in or under ${CLAUSES[plan.kind] ?? "a table"}`);
  if (outerColumns(plan).some((column) => holdsType(column.type, ({ kind }) => kind === "map")))
    refuse("a subquery that reads a map of the outer row");
  for (const input of inputsOf(plan)) checkCorrelation(input, form, underAggregate || plan.kind === "aggregate");
}

/** Spark moves a select list under a LIMIT. A subquery there becomes a join, which sees every row and undoes the sort. */
export function checkSelectedSubqueries(exprs: readonly Expr[], input: Plan): void {
  if (!subqueriesIn(exprs).some(({ form, plan }) => form === "in" || isCorrelated(plan))) return;
  const reached = new Set([input]);
  for (const plan of reached) {
    if (plan.kind === "limit") refuse("an IN or a correlated subquery in a select list over a LIMIT");
    if (plan.kind === "project" || plan.kind === "setOperation") for (const below of inputsOf(plan)) reached.add(below);
  }
}
