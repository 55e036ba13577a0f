import type { Expression } from "../../../../logical/expressions.js";
import type { Name, Origin } from "../../../../logical/node.js";
import type { OperatorOf } from "../../../../logical/operators.js";
import { isNested } from "../../../../types/data-types.js";
import {
  columnsIn,
  contains,
  type Expr,
  findAll,
  readsOuterColumn,
  type SortKey,
} from "../../expressions/expression.js";
import { at, raise, refuse } from "../../expressions/failures.js";
import { tentatively } from "../../expressions/tentative.js";
import { computed, extend, shuffled } from "../../plan/build.js";
import { type Plan, reference } from "../../plan/plan.js";
import { becomesJoin, subqueriesIn } from "../../plan/properties.js";
import { isGroupingCall } from "../expressions/grouping-calls.js";
import { isAggregate, isWindowed } from "../expressions/hoisting.js";
import { resolveExpression } from "../expressions/resolve-expression.js";
import { sortable, sortKey } from "../expressions/sort-keys.js";
import { checkNoVariantPath } from "../expressions/variant-limits.js";
import { findColumn, findThrough, isAll, isVisible, nameText } from "../names/columns.js";
import type { Groups } from "../names/groups.js";
import { type Environment, type Resolved, type Scope, sameName, shown } from "../names/scope.js";
import { havingIsSelected, planGroups } from "./aggregate.js";
import { exprsOf, readsAlias } from "./select-list.js";

/** A sort takes a name for a column of the select list first, and then for one that it was made from. */
function scopeOfKeys(input: Resolved, environment: Environment): Scope {
  const { context } = environment;
  const { columns, below = [], groups } = input;
  const visible = [...columns, ...(below[0] ?? [])];
  if (!groups)
    return {
      environment,
      columns: visible,
      retriesNames: true,
      find: (name) => tentatively(() => findThrough(input, name, context)),
    };
  const { scope } = groups;
  const find = (name: Name, inAggregate: boolean): Expr | undefined => {
    const selected = tentatively(() => findColumn(columns, name, context));
    if (selected && inAggregate && readsAlias([selected], scope))
      refuse(`the alias ${nameText(name)} inside an aggregate`);
    if (selected || isVisible(scope.columns, name))
      return selected ?? tentatively(() => findColumn(scope.columns, name, context));
    return tentatively(() => findThrough(input, name, context));
  };
  return { ...scope, environment, columns: visible, find, retriesNames: true, functionCalls: undefined };
}

/**
 * Whether the key is like `c[0]`, where the select list's `c` has no parts. Spark's resolveExpressionByPlanOutput then
 * gives up on the select list, and the key is taken from the columns under it.
 */
function indexesAtom(node: Expression, { columns, below = [] }: Resolved): boolean {
  if (node.kind !== "index" || node.index.kind !== "literal" || node.base.kind !== "column") return false;
  const [name = "", ...fields] = node.base.name;
  const [selected, other] = columns.filter((column) => sameName(column.name, name));
  const isAtom = selected !== undefined && !other && !isNested(selected.type) && selected.type.kind !== "void";
  return isAtom && fields.length === 0 && isVisible(below[0] ?? [], [name]);
}

function resolveKeys({ keys, global }: OperatorOf<"sort">, input: Resolved, environment: Environment): SortKey[] {
  const output = shown(input);
  const scope = scopeOfKeys(input, environment);
  const [first] = keys;
  const expressions = keys.map((key) => key.expression);
  if (input.groups) checkNoVariantPath(expressions, "in ORDER BY over groups");
  if (first && global && isAll(expressions, [input.columns, ...(input.below ?? [])].flat()))
    return output.map((column) => sortKey(first, reference(column)));
  const resolve = (node: Expression): Expr => {
    if (node.kind !== "ordinal")
      return resolveExpression(
        node,
        indexesAtom(node, input) ? scopeOfKeys({ ...input, columns: [] }, environment) : scope,
      );
    const { position, origin } = node;
    // Beside a key that the select list lacks, Spark counts that key as a column too.
    if (position > output.length && keys.length > 1) refuse(`ORDER BY ${position}, beside other keys,`);
    return reference(
      output[position - 1] ??
        at(origin, () => raise("ORDER_BY_POS_OUT_OF_RANGE", `The select list has no column ${position}.`)),
    );
  };
  return keys.map((key) => sortKey(key, resolve(key.expression)));
}

const needsGroups = (expr: Expr): boolean => isAggregate(expr) || isGroupingCall(expr);

/** Spark's ResolveAggregateFunctions reaches back to the groups only when no other operator stands in between. */
function fromGroups(groups: Groups, exprs: readonly Expr[], origin: Origin): { plan: Plan; exprs: Expr[] } {
  const { list, scope } = groups;
  const selected = new Set(list.items.map((item) => item.column.id));
  const reachesBack = (key: Expr): boolean =>
    contains(key, needsGroups) || (key.kind !== "column" && columnsIn([key]).some(({ id }) => !selected.has(id)));
  const isDirect = (): boolean =>
    list.generators.length === 0 &&
    !scope.functionCalls?.length &&
    !readsAlias(exprsOf(list), scope) &&
    findAll(exprsOf(list), isWindowed).length === 0 &&
    havingIsSelected(groups);
  if (exprs.some(reachesBack) && !isDirect())
    refuse("sorting by what the select list lacks, past a HAVING, a window, a generator or an alias,");
  return planGroups(groups, { exprs, origin });
}

function sortedPlan(node: OperatorOf<"sort">, input: Resolved, environment: Environment): Plan {
  const keys = resolveKeys(node, input, environment).map(sortable);
  const written = keys.map((key) => key.expr);
  if (subqueriesIn(written).some(becomesJoin)) refuse("EXISTS, IN or a correlated subquery in ORDER BY");
  if (written.some(readsOuterColumn)) refuse("an outer query's column in ORDER BY");
  if (findAll(written, isWindowed).length > 0) refuse("a window function in ORDER BY");
  if (!(input.groups && node.global) && findAll(written, needsGroups).length > 0)
    refuse("an aggregate in SORT BY or DISTRIBUTE BY, or in ORDER BY away from its groups,");
  const { plan, exprs } = input.groups
    ? fromGroups(input.groups, written, node.origin)
    : { plan: input.plan, exprs: written };
  const items = exprs.map((expr) => (expr.kind === "column" ? undefined : computed(expr)));
  const extended = extend(
    plan,
    items.filter((item) => item !== undefined),
  );
  const columns = keys.map((key, i) => ({ ...key, expr: items[i] ? reference(items[i].column) : (exprs[i] as Expr) }));
  return { kind: "sort", input: extended, keys: columns, output: extended.output };
}

export function resolveSort(node: OperatorOf<"sort">, environment: Environment): Resolved {
  const input = environment.resolve(node.input, environment);
  const { columns, below } = input;
  const sort = (): Plan => sortedPlan(node, input, environment);
  // SORT BY and its kin name columns as a sort does, but how they order rows depends on Spark's partitions.
  return { plan: node.global ? sort() : shuffled(tentatively(sort)), columns, below };
}
