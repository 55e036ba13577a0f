import type { Origin } from "../../../../logical/node.js";
import type { OperatorOf } from "../../../../logical/operators.js";
import type { Expr } from "../../expressions/expression.js";
import { at, refuse } from "../../expressions/failures.js";
import type { Plan } from "../../plan/plan.js";
import { unresolved } from "../names/columns.js";
import type { Groups } from "../names/groups.js";
import { type Environment, type Resolved, resolveInput } from "../names/scope.js";
import { resolveGrouping } from "./group-by.js";
import { checkGroupingSets } from "./grouping-set-limits.js";
import { groupRows, missingAggregation } from "./groups.js";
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
  checkGroupingSets(grouping, list.items, [...conditions, ...further.exprs], scope.columns);
  const ungrouped = (column: Expr, place: number): never => {
    if (place < selected.length) return at(list.items[place]?.node.origin, () => missingAggregation(column, grouping));
    if (scope.environment.outer) refuse(`${column.text} here, which is not grouped`);
    const origin = place < selected.length + conditions.length ? having?.origin : further.origin;
    const columns = list.items.map((item) => item.column);
    return at(origin, () => unresolved([column.text ?? ""], columns));
  };
  const { plan, exprs } = groupRows(input, grouping, [...selected, ...conditions, ...further.exprs], ungrouped);
  let place = 0;
  const next = (): Expr => exprs[place++] as Expr;
  const items = list.items.map((item) => ({ ...item, expr: next() }));
  const generators = list.generators.map((generator) => ({ ...generator, rows: next() }));
  return { plan: planSelectList(plan, { items, generators }, conditions.map(next)), exprs: exprs.slice(place) };
}

export function aggregated(groups: Groups, from: Resolved): Resolved {
  const { list, scope } = groups;
  if (list.generators.length > 1) refuse("two generators over groups");
  const columns = list.items.map((item) => item.column);
  return { plan: planGroups(groups).plan, columns, groups, below: [scope.columns, ...(from.below ?? [])] };
}

export function resolveAggregate(node: OperatorOf<"aggregate">, environment: Environment): Resolved {
  const from = resolveInput(node.input, environment);
  const [input, scope] = withTimeWindow(node.items, node.grouping, from.plan, { environment, columns: from.columns });
  const list = resolveSelectList(node.items, scope);
  return aggregated({ input, scope, list, grouping: resolveGrouping(node.grouping, list.items, scope) }, from);
}
