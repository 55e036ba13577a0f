import {
  type ColumnReference,
  childrenOf,
  columnsIn,
  contains,
  type Expr,
  findAll,
  isRandom,
  roleOf,
  type Subquery,
} from "../expressions/expression.js";
import { literalOf } from "../expressions/folding.js";
import { remembered } from "../expressions/remembered.js";
import { expressionsOf, inputsOf, type Native, type Plan, type Rows } from "./plan.js";

/** A property that a plan derives from its parts. They are visited first, in a loop, as plans can be thousands deep. */
export function bottomUp<T>(compute: (plan: Plan) => T): (plan: Plan) => T {
  const known = new WeakMap<Plan, T>();
  return (root) => {
    const kept = known.get(root);
    if (kept !== undefined) return kept;
    const pending = [root];
    for (let plan = pending.at(-1); plan; plan = pending.at(-1)) {
      const missing = known.has(plan) ? [] : partsOf(plan).filter((part) => !known.has(part));
      if (missing.length > 0) pending.push(...missing);
      else if (!known.has(pending.pop() as Plan)) known.set(plan, compute(plan));
    }
    return known.get(root) as T;
  };
}

export const subqueriesIn = (exprs: readonly Expr[]): Subquery[] => findAll(exprs, (expr) => expr.kind === "subquery");

export const subqueriesOf: (plan: Plan) => readonly Subquery[] = remembered((plan) =>
  subqueriesIn(expressionsOf(plan)),
);

/** The columns of an enclosing query that the plan mentions. */
export const outerColumns: (plan: Plan) => readonly ColumnReference[] = bottomUp((plan) => [
  ...columnsIn(expressionsOf(plan)).filter((column) => column.outer),
  ...(plan.kind === "join" && plan.lateral ? [plan.left] : inputsOf(plan)).flatMap(outerColumns),
]);

/** Names the operation that checks that a subquery gave one row for its outer row. */
export const ONLY_ROW = "only row";

export const isOnlyRow = (expr: Expr): boolean => expr.kind === "operation" && expr.written?.name === ONLY_ROW;

/** Adds a constant that leaves room for any row id. */
export function isShift(expr: Expr): boolean {
  const added = expr.kind === "operation" && expr.role === "+" ? expr.args[1] : undefined;
  const value = added?.kind === "operation" ? literalOf(added)?.value : added?.kind === "constant" && added.value;
  return typeof value === "bigint" && BigInt.asIntN(48, value) === value;
}

/** `monotonically_increasing_id()`, with any constant added. */
export const isRowId = (expr: Expr): boolean =>
  roleOf(expr) === "rowId" || (isShift(expr) && isRowId(childrenOf(expr)[0] as Expr));

export const isCorrelated = (plan: Plan): boolean => outerColumns(plan).length > 0;

/** The ids of the columns that the expressions read, from within their subqueries too. */
export const columnsRead = (exprs: readonly Expr[]): number[] =>
  [...columnsIn(exprs), ...subqueriesIn(exprs).flatMap((subquery) => outerColumns(subquery.plan))].map(({ id }) => id);

/** Whether Spark and DuckDB both give the rows in one order, ties in a sort aside. */
export const isOrdered: (plan: Plan) => boolean = bottomUp((plan) => {
  if (plan.kind === "project" && plan.shuffles) return false;
  switch (plan.kind) {
    case "rows":
    case "native":
      return plan.ordered;
    case "sort":
    case "limit":
      return true;
    case "project":
    case "filter":
    case "unnest":
      // A correlated subquery, and any IN, is a join.
      return (
        isOrdered(plan.input) && subqueriesOf(plan).every((each) => each.form === "value" && !isCorrelated(each.plan))
      );
    case "setOperation":
      return plan.operator === "union" && plan.all && plan.inputs.every(isOrdered);
    default:
      return false;
  }
});

function partsOf(plan: Plan): readonly Plan[] {
  const subqueries = subqueriesOf(plan);
  return subqueries.length === 0 ? inputsOf(plan) : [...inputsOf(plan), ...subqueries.map((subquery) => subquery.plan)];
}

/** Every node under the root, those of subqueries too, with the number of places that use it. */
export const countUses: (root: Plan) => ReadonlyMap<Plan, number> = remembered((root) => {
  const uses = new Map([[root, 1]]);
  for (const plan of uses.keys()) for (const part of partsOf(plan)) uses.set(part, (uses.get(part) ?? 0) + 1);
  return uses;
});

export const holdsRandom = (root: Plan): boolean =>
  [...countUses(root).keys()].flatMap(expressionsOf).some((expr) => contains(expr, isRandom));

/** Whether it holds a random value, if only in a subquery. */
export const drawsRandom = (expr: Expr): boolean =>
  contains(expr, (part) => (part.kind === "subquery" ? holdsRandom(part.plan) : isRandom(part)));

/** Spark makes a join of any subquery but a value that is the same for every row, and allows it in fewer places. */
export const becomesJoin = (expr: Expr): boolean =>
  expr.kind === "subquery" && (expr.form !== "value" || isCorrelated(expr.plan));

export function hasOneRowAtMost(plan: Plan): boolean {
  if (plan.kind === "aggregate") return plan.keys.length === 0;
  if (plan.kind === "limit" && plan.count !== undefined && plan.count <= 1) return true;
  return (plan.kind === "project" || plan.kind === "filter" || plan.kind === "sort") && hasOneRowAtMost(plan.input);
}

/** A plan is higher than any that it is made of. */
export const heightOf: (plan: Plan) => number = bottomUp(
  (plan) => 1 + partsOf(plan).reduce((most, part) => Math.max(most, heightOf(part)), 0),
);

/** The tables, files and rows that the plan reads, through recursions too. */
export const leavesOf = (root: Plan): (Rows | Native)[] =>
  [...countUses(root).keys()].flatMap((plan) => {
    if (plan.kind === "native" && plan.recursion) return [plan.recursion.first, plan.recursion.next].flatMap(leavesOf);
    return plan.kind === "native" || plan.kind === "rows" ? plan : [];
  });

export const filesRead = (plan: Plan): string[] => leavesOf(plan).flatMap((leaf) => leaf.files ?? []);
