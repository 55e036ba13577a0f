import { columnsIn, type Expr, findAll, isFoldable, rewriter } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { holdsVariant } from "../../expressions/variant.js";
import { groupable } from "../../functions/primitives.js";
import { aggregate, computed, extend } from "../../plan/build.js";
import { type Column, type Plan, reference } from "../../plan/plan.js";
import { isCorrelated } from "../../plan/properties.js";
import { isGroupingCall } from "../expressions/grouping-calls.js";
import { Aggregations, isAggregate } from "../expressions/hoisting.js";
import { expressionNumbering } from "../expressions/numbering.js";
import { checkNotMixed } from "../expressions/python.js";
import { WINDOW_TIME } from "../expressions/window-time.js";
import type { GroupingKeys } from "../names/groups.js";
import { expand, groupingValue } from "./grouping-sets.js";

export interface Grouped {
  readonly plan: Plan;
  /** The expressions over the plan's columns. */
  readonly exprs: Expr[];
}

/**
 * Groups the plan and computes the aggregates in the expressions. `ungrouped` is told of a column of the input that
 * is neither a key nor inside an aggregate, and of the place of the expression that holds it.
 */
export function groupRows(
  input: Plan,
  grouping: GroupingKeys,
  exprs: readonly Expr[],
  ungrouped: (column: Expr, place: number) => never,
): Grouped {
  const numberOf = expressionNumbering();
  const places = new Map(grouping.keys.map((key, i) => [numberOf(key), i]));
  const aggregations = new Aggregations();
  const calls = findAll(exprs, isAggregate);
  const results = new Map(calls.map((call) => [call as Expr, aggregations.add(call)]));
  const keyItems = grouping.keys.map((key) => computed(groupable(key)));
  const prepared = extend(input, [...keyItems, ...aggregations.inputs.items]);
  const plainKeys = keyItems.map((item) => item.column);
  const expanded = grouping.sets && expand(prepared, plainKeys, grouping.sets);
  const keys = expanded ? [...expanded.keys, expanded.id, expanded.set] : plainKeys;
  const { items } = aggregations;
  checkNotMixed(items.map((item) => item.expr));
  const plan = aggregate(expanded?.plan ?? prepared, keys, items);

  const inputIds = new Set(input.output.map((column) => column.id));
  const inKeys = new Set(columnsIn(grouping.keys).map((column) => column.id));
  let place = 0;
  const rewrite = rewriter((expr) => {
    const key = places.size > 0 && !isFoldable(expr) ? places.get(numberOf(expr)) : undefined;
    if (key !== undefined) return reference(keys[key] as Column);
    if (expr.kind === "operation" && expr.written?.name === WINDOW_TIME) refuse("window_time beside an aggregate");
    if (isGroupingCall(expr)) {
      if (!expanded) return refuse("grouping() without ROLLUP, CUBE or GROUPING SETS");
      return groupingValue(
        expr,
        expr.args.map((arg) => places.get(numberOf(arg)) ?? -1),
        grouping.keys.length,
        expanded.id,
      );
    }
    if (expr.kind === "subquery" && isCorrelated(expr.plan)) refuse("a correlated subquery beside an aggregate");
    if (expr.kind !== "column" || !inputIds.has(expr.id)) return results.get(expr);
    // Spark matches more than what is written alike, such as a + b with b + a.
    return inKeys.has(expr.id)
      ? refuse(`an expression of ${expr.text} that is not written as in GROUP BY`)
      : ungrouped(expr, place);
  });
  return {
    plan,
    exprs: exprs.map((expr, i) => {
      place = i;
      return rewrite(expr);
    }),
  };
}

export function missingAggregation(column: Expr, { keys, sets, inferred }: GroupingKeys): never {
  // Spark takes `v:a` and variant_get for one expression, however its type is spelled.
  if (findAll(keys, ({ type }) => holdsVariant(type)).length > 0) refuse(`${column.text} beside a key from a variant`);
  if (keys.length === 0 && inferred)
    raise("UNRESOLVED_ALL_IN_GROUP_BY", `GROUP BY ALL finds no key for ${column.text}.`);
  if (keys.length === 0 && !sets)
    raise("MISSING_GROUP_BY", `${column.text} stands beside an aggregate, but the query has no GROUP BY.`);
  return raise("MISSING_AGGREGATION", `${column.text} is neither in GROUP BY nor inside an aggregate.`);
}
