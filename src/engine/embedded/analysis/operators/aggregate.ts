import type { Origin } from "../../../../logical/node.js";
import type { OperatorOf } from "../../../../logical/operators.js";
import { childrenOf, type Expr, isFoldable, readsOuterColumn } from "../../expressions/expression.js";
import { at, refuse } from "../../expressions/failures.js";
import { tentatively } from "../../expressions/tentative.js";
import { computed, extend } from "../../plan/build.js";
import type { Plan } from "../../plan/plan.js";
import { newId, reference } from "../../plan/plan.js";
import { countUses } from "../../plan/properties.js";
import { isGroupingCall } from "../expressions/grouping-calls.js";
import { expressionNumbering } from "../expressions/numbering.js";
import { eagerArguments, scopeWithFunctions, withFunctionArguments } from "../expressions/sql-functions.js";
import { checkNoVariantPath } from "../expressions/variant-limits.js";
import { sessionVariable, unresolved } from "../names/columns.js";
import type { Groups } from "../names/groups.js";
import { type Environment, type Resolved, resolveInput } from "../names/scope.js";
import { resolveGrouping } from "./group-by.js";
import { checkGroupingSets } from "./grouping-set-limits.js";
import { groupRows, missingAggregation } from "./groups.js";
import { withInputFile } from "./input-file.js";
import { planSelectList } from "./plan-select-list.js";
import { exprsOf, resolveSelectList } from "./select-list.js";
import { withTimeWindow } from "./time-windows.js";

/** Expressions of a sort, to be computed from the same groups as the select list. */
interface Further {
  readonly exprs: readonly Expr[];
  readonly origin?: Origin;
}

/** The plan of an aggregate and its HAVING, and the further expressions as that plan's columns give them. */
export function planGroups(groups: Groups, further: Further = { exprs: [] }): { plan: Plan; exprs: Expr[] } {
  const { input, scope, list, grouping, having } = groups;
  const [selected, conditions] = [exprsOf(list), having ? [having.condition] : []];
  // ValidateSubqueryExpression allows the outer row in a projection, but not in an aggregate's select list.
  if (selected.some(readsOuterColumn)) refuse("an outer query's column beside an aggregate");
  checkGroupingSets(grouping, list.items, [...conditions, ...further.exprs], scope.columns);
  const ungrouped = (column: Expr, place: number): never => {
    if (place < selected.length) return at(list.items[place]?.node.origin, () => missingAggregation(column, grouping));
    if (scope.environment.outer || sessionVariable([column.text ?? ""], scope.environment))
      refuse(`${column.text} here, which is not grouped`);
    const origin = place < selected.length + conditions.length ? having?.origin : further.origin;
    const columns = list.items.map((item) => item.column);
    return at(origin, () => unresolved([column.text ?? ""], columns));
  };
  const eager = eagerArguments(scope, true);
  const { plan, exprs } = groupRows(
    input,
    grouping,
    [...selected, ...conditions, ...further.exprs, ...eager],
    ungrouped,
  );
  let place = 0;
  const next = (): Expr => exprs[place++] as Expr;
  const items = list.items.map((item) => ({ ...item, expr: next() }));
  const generators = list.generators.map((generator) => ({ ...generator, rows: next() }));
  const [tests, keys] = [conditions.map(next), further.exprs.map(next)];
  const rows = extend(
    plan,
    eager.map(() => computed(next())),
  );
  return { plan: planSelectList(rows, { items, generators }, tests), exprs: keys };
}

export function aggregated(groups: Groups, from: Resolved): Resolved {
  const { list, scope } = groups;
  if (list.generators.length > 1) refuse("two generators over groups");
  // Spark's ResolveGroupingAnalytics makes the keys anew, since they may now be null.
  const columns = list.items.map(({ column }) => (groups.grouping.sets ? { ...column, attribute: newId() } : column));
  return { plan: planGroups(groups).plan, columns, groups, below: [scope.columns, ...(from.below ?? [])] };
}

/** After any join, DetectAmbiguousSelfJoin takes the key that ResolveGroupingAnalytics makes anew for a second side. */
function checkFrameKeys({ grouping }: OperatorOf<"aggregate">, input: Plan): void {
  const namesFrame = grouping?.keys.some((key) => key.kind === "column" && key.planId !== undefined);
  if (namesFrame && [...countUses(input).keys()].some(({ kind }) => kind === "join"))
    refuse("a DataFrame's column as a key of rollup or cube after a join (give its name instead)");
}

export function resolveAggregate(node: OperatorOf<"aggregate">, environment: Environment): Resolved {
  const [from, inputFile] = withInputFile(
    resolveInput(node.input, environment),
    [node.items, node.grouping ?? []],
    environment,
  );
  const [rows, scope] = withTimeWindow(node.items, node.grouping, from.plan, scopeWithFunctions(from, environment));
  const list = resolveSelectList(node.items, { ...scope, inputFile });
  const grouping = resolveGrouping(node.grouping, list.items, { ...scope, inputFile });
  if (grouping.sets || scope.timeWindow)
    checkNoVariantPath([node.items, node.grouping], "beside grouping sets or window()");
  if (grouping.sets && from.frame?.classic) checkFrameKeys(node, from.plan);
  const groups = { input: withFunctionArguments(rows, scope), scope, list, grouping };
  if (!inputFile) return aggregated(groups, from);
  if (grouping.sets || list.generators.length > 0) refuse("input_file_name beside grouping sets or a generator");
  // Where it is no key, Spark gives empty text and no error.
  return tentatively(() => aggregated(groups, from));
}

/** Whether HAVING needs nothing but what the select list computes. */
export function havingIsSelected({ list, having, grouping }: Groups): boolean {
  if (!having) return true;
  const numberOf = expressionNumbering();
  const selected = new Set(list.items.flatMap((item) => [item.expr, reference(item.column)]).map(numberOf));
  // ResolveAggregateFunctions selects any part that is written as a key is, even a constant.
  const keys = new Set(grouping.keys.map(numberOf));
  const isCovered = (expr: Expr): boolean =>
    selected.has(numberOf(expr)) ||
    (!keys.has(numberOf(expr)) &&
      expr.kind !== "column" &&
      expr.kind !== "aggregation" &&
      !isGroupingCall(expr) &&
      childrenOf(expr).every(isCovered));
  // A constant key may stand in the condition where the engine has folded it away.
  return isCovered(having.condition) && grouping.keys.every((key) => !isFoldable(key) || selected.has(numberOf(key)));
}
