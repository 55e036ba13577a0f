import { type ColumnReference, childrenOf, columnsIn, type Expr, holds, rewriter } from "../expressions/expression.js";
import { constant } from "../expressions/operations.js";
import { filter, project } from "../plan/build.js";
import { expressionsOf, type Plan } from "../plan/plan.js";
import { countUses, isCorrelated, ONLY_ROW } from "../plan/properties.js";
import { equalitySides, isFallible } from "./fallible.js";
import { computes } from "./inferred.js";

// What Spark computes when it turns a correlated subquery into a join.

export const isOuter = (expr: Expr): boolean =>
  holds(
    expr,
    (part) =>
      (part.kind === "column" && part.outer === true) || (part.kind === "operation" && part.written?.name === ONLY_ROW),
  );

/** The largest parts that may fail and that read some columns, all of which pass the test. */
export function partsOn(exprs: readonly Expr[], test: (column: ColumnReference) => boolean): Expr[] {
  return exprs.filter(isFallible).flatMap((expr) => {
    const columns = columnsIn([expr]);
    const alone = !holds(expr, ({ kind }) => kind === "subquery" || kind === "variable");
    const joins = expr.kind === "operation" && /^(and|or)$/.test(expr.written?.name ?? "");
    return alone && !joins && columns.length > 0 && columns.every(test) ? [expr] : partsOn(childrenOf(expr), test);
  });
}

/** What correlated plans compute from the outer row alone, which Spark makes the key of a join. */
export function outerParts(correlated: readonly Plan[]): Expr[] {
  const nodes = correlated.flatMap((plan) => [...countUses(plan).keys()]);
  const local = rewriter((expr) => (expr.kind === "column" ? { ...expr, outer: false } : undefined));
  return partsOn(nodes.flatMap(expressionsOf), ({ outer }) => outer === true).map(local);
}

/** Spark puts a subquery's own column in the place of the outer one that it equals. */
function onOwnColumns(conditions: readonly Expr[]): Expr[] {
  const pairs = conditions.flatMap((condition) => {
    const sides = equalitySides(condition) ?? [];
    const [outer, own] = [sides.find(isOuter), sides.find((side) => !isOuter(side))];
    return outer?.kind === "column" && own ? [[outer.id, own] as const] : [];
  });
  const equals = new Map(pairs);
  const rewrite = rewriter((expr) => (expr.kind === "column" && expr.outer ? equals.get(expr.id) : undefined));
  return conditions
    .filter((each) => isOuter(each) && isFallible(each))
    .map(rewrite)
    .filter((each) => !isOuter(each));
}

/** What a subquery computes from its own row to match the outer one, which is the other key of that join. */
const ownKeys = (conditions: readonly Expr[]): Expr[] =>
  conditions
    .filter(isOuter)
    .flatMap((condition) => equalitySides(condition) ?? [])
    .filter((side) => !isOuter(side) && isFallible(side));

/** The subquery without its ties to the outer row. */
export function uncorrelated(plan: Plan): Plan {
  if (!isCorrelated(plan)) return plan;
  if (plan.kind === "filter")
    return filter(uncorrelated(plan.input), [
      ...onOwnColumns(plan.conditions).map(computes),
      ...plan.conditions.filter((each) => !isOuter(each)),
      ...ownKeys(plan.conditions).map(computes),
    ]);
  if (plan.kind === "project") {
    const items = plan.items.map((item) =>
      isOuter(item.expr) ? { ...item, expr: constant(item.expr.type, null) } : item,
    );
    return project(uncorrelated(plan.input), items);
  }
  return "input" in plan ? { ...plan, input: uncorrelated(plan.input) } : plan;
}
