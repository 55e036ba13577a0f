import type * as ast from "../../../sql/ast.js";
import { childrenOf, columnsIn, type Expr, findAll, holds, type SortKey } from "../expressions/expression.js";
import { at, raise, refuse } from "../expressions/failures.js";
import { computed, extend, filter } from "../plan/build.js";
import { type Computed, type Plan, reference } from "../plan/plan.js";
import { resolveHaving, resolveOrder } from "./after-select.js";
import { aggregate, checkRowWise, missingAggregation } from "./aggregation.js";
import { distinctRows } from "./distinct.js";
import { expressionNumbering } from "./expression-keys.js";
import { resolveCondition } from "./expressions.js";
import { type Generator, generate } from "./generators.js";
import { resolveGrouping } from "./group-by.js";
import { checkGroupingSets } from "./grouping-set-limits.js";
import { isGroupingCall } from "./grouping-sets.js";
import { hoistWindows, isAggregate, isWindowed, readBare } from "./hoisting.js";
import { unresolved } from "./names.js";
import { resolveFrom } from "./relations.js";
import { type Environment, isReadInSubquery, type Scope, type Source, type VisibleColumn } from "./scope.js";
import { type Item, resolveSelectList } from "./select-list.js";
import { checkSelectedSubqueries } from "./subqueries.js";
import { withTimeWindow } from "./time-windows.js";

/** The parts of a SELECT that come after GROUP BY. */
interface Clauses {
  readonly items: readonly Item[];
  readonly generators: readonly Generator[];
  readonly having: readonly Expr[];
  readonly order: readonly SortKey[];
}

const exprsOf = ({ items, generators, having, order }: Clauses): Expr[] => [
  ...items.map((item) => item.expr),
  ...generators.map((generator) => generator.rows),
  ...having,
  ...order.map((key) => key.expr),
];

function withExprs({ items, generators, having, order }: Clauses, exprs: readonly Expr[]): Clauses {
  let place = 0;
  const next = (): Expr => exprs[place++] as Expr;
  return {
    items: items.map((item) => ({ ...item, expr: next() })),
    generators: generators.map((generator) => ({ ...generator, rows: next() })),
    having: having.map(next),
    order: order.map((key) => ({ ...key, expr: next() })),
  };
}

function filtered({ plan }: Source, where: ast.Expression | undefined, scope: Scope): Plan {
  if (!where) return plan;
  const condition = resolveCondition(where, scope);
  if (holds(condition, isAggregate) && !holds(condition, isWindowed)) {
    at(where, () => raise("INVALID_WHERE_CONDITION", "WHERE cannot hold an aggregate. Use HAVING."));
  }
  checkRowWise(condition, "WHERE", where);
  return filter(plan, [condition]);
}

/** Adds the columns whose inputs the plan has, in as many steps as lateral aliases need, and gives back the rest. */
function computeReady(input: Plan, items: readonly Computed[]): [Plan, Computed[]] {
  let plan = input;
  const present = new Set(plan.output.map((column) => column.id));
  let waiting = [
    ...new Map(items.filter(({ column }) => !present.has(column.id)).map((item) => [item.column.id, item])).values(),
  ];
  for (;;) {
    const isReady = ({ expr }: Computed): boolean =>
      !holds(expr, (part) => isWindowed(part) || (part.kind === "column" && !part.outer && !present.has(part.id)));
    const ready = new Set(waiting.filter(isReady));
    if (ready.size === 0) return [plan, waiting];
    plan = extend(plan, [...ready]);
    for (const { column } of ready) present.add(column.id);
    waiting = waiting.filter((item) => !ready.has(item));
  }
}

/** Whether HAVING needs nothing but what the select list computes. */
function havingIsSelected({ items, having }: Clauses): boolean {
  const numberOf = expressionNumbering();
  const selected = new Set(items.flatMap((item) => [item.expr, reference(item.column)]).map(numberOf));
  const isCovered = (expr: Expr): boolean =>
    selected.has(numberOf(expr)) ||
    (expr.kind !== "column" &&
      expr.kind !== "aggregation" &&
      !isGroupingCall(expr) &&
      childrenOf(expr).every(isCovered));
  return having.every(isCovered);
}

function checkCombination(clauses: Clauses, grouped: boolean, scope: Scope): void {
  const exprs = exprsOf(clauses);
  const windows = findAll(exprs, isWindowed);
  const own = new Set(scope.columns.map((column) => column.id));
  const mentionsAlias = (parts: readonly Expr[]): boolean =>
    columnsIn(parts).some(({ id, outer }) => outer || !own.has(id));
  if (mentionsAlias(windows.flatMap(childrenOf))) refuse("an alias or an outer column inside a window function");
  if (findAll(clauses.having, isWindowed).length > 0) refuse("a window function in HAVING");
  const lateral = mentionsAlias(clauses.items.map((item) => item.expr));
  if (lateral && windows.length > 0 && clauses.having.length > 0)
    refuse("a lateral alias with a window function and HAVING");
  if (!grouped && findAll(exprs, (expr) => isAggregate(expr) || isGroupingCall(expr)).length > 0)
    refuse("an aggregate in this place");
  const sortedBy = clauses.order.map((key) => key.expr);
  if (findAll(sortedBy, isWindowed).length > 0) refuse("a window function in ORDER BY");
  const indirect = lateral || windows.length > 0 || clauses.generators.length > 0 || !havingIsSelected(clauses);
  const needsGroups = (expr: Expr): boolean =>
    expr.kind !== "column" && columnsIn([expr]).some(({ id }) => !selected.has(id));
  const selected = new Set(clauses.items.map((item) => item.column.id));
  // Spark's sort can reach back to the groups only when nothing stands between them.
  if (
    grouped &&
    indirect &&
    sortedBy.some((key) => needsGroups(key) || holds(key, (part) => isAggregate(part) || isGroupingCall(part)))
  ) {
    refuse("sorting by what this select list lacks");
  }
  if (clauses.generators.length === 0) return;
  if (windows.length > 0 || clauses.having.length > 0 || (grouped && clauses.generators.length > 1)) {
    refuse("a generator beside a window function, HAVING or another over groups");
  }
  if (
    mentionsAlias(
      clauses.generators
        .map((generator) => generator.rows)
        .filter((rows) => !columnsIn([rows]).some((column) => column.outer)),
    )
  ) {
    refuse("a lateral alias inside a generator");
  }
}

function sorted(input: Plan, keys: readonly SortKey[]): Plan {
  if (keys.length === 0) return input;
  const items = keys.map((key) => (key.expr.kind === "column" ? undefined : computed(key.expr)));
  const plan = extend(
    input,
    items.filter((item) => item !== undefined),
  );
  const columns = keys.map((key, i) => ({ ...key, expr: items[i] ? reference(items[i].column) : key.expr }));
  return { kind: "sort", input: plan, keys: columns, output: plan.output };
}

/** Computes the select list over rows that are already filtered and grouped. */
function finish(input: Plan, clauses: Clauses): [Plan, SortKey[]] {
  const generated = clauses.generators.reduce(generate, input);
  // Spark computes the select list before HAVING, and window functions after it.
  const [early, waiting] = computeReady(generated, clauses.items);
  const present = new Set(early.output.map((column) => column.id));
  if (columnsIn(clauses.having).some(({ id, outer }) => !outer && !present.has(id)))
    refuse("a window function's result in HAVING");
  const rest = [...waiting.map((item) => item.expr), ...clauses.order.map((key) => key.expr)];
  const [windowed, exprs] = hoistWindows(filter(early, clauses.having), rest);
  const [plan] = computeReady(
    windowed,
    waiting.map((item, i) => ({ ...item, expr: exprs[i] as Expr })),
  );
  return [plan, clauses.order.map((key, i) => ({ ...key, expr: exprs[waiting.length + i] as Expr }))];
}

export function resolveSelect(node: ast.Select, orderBy: readonly ast.SortItem[], environment: Environment): Source {
  const from = resolveFrom(node.from, { ...environment, namesUnseen: false });
  const base: Scope = { environment, columns: from.columns, windows: node.windows };
  const [input, scope] = withTimeWindow(node, filtered(from, node.where, base), base);
  const { items, generators } = resolveSelectList(node.items, scope);
  const columns: VisibleColumn[] = items.map((item) => item.column);
  const grouping = resolveGrouping(node.groupBy, items, scope);
  const hasWindows = (): boolean => items.some((item) => holds(item.expr, isWindowed));
  const having = node.having ? [resolveHaving(node.having, columns, grouping, scope, hasWindows())] : [];
  if (having.flatMap(readBare).length > 0 && hasWindows() && isReadInSubquery(from.plan, environment))
    refuse("HAVING on a column, beside a window function and a subquery on the same table,");
  const order = node.distinct ? [] : resolveOrder(orderBy, columns, scope);
  let clauses: Clauses = { items, generators, having, order };
  const selected = exprsOf({ ...clauses, order: [] });
  const grouped = node.groupBy !== undefined || node.having !== undefined || findAll(selected, isAggregate).length > 0;
  checkCombination(clauses, grouped, scope);
  checkGroupingSets(grouping, items, [...having, ...order.map((key) => key.expr)], from.columns);
  if (!grouped) checkSelectedSubqueries(selected, input);
  let plan = input;
  if (grouped) {
    const ungrouped = (column: Expr, place: number): never => {
      if (place < items.length + generators.length)
        return at(items[place]?.node, () => missingAggregation(column, grouping));
      if (environment.outer) refuse(`${column.text} here, which is not grouped`);
      return at(place < selected.length ? node.having : orderBy[0], () => unresolved([column.text ?? ""], columns));
    };
    const result = aggregate(input, grouping, exprsOf(clauses), ungrouped);
    [plan, clauses] = [result.plan, withExprs(clauses, result.exprs)];
  }
  const [computedPlan, keys] = finish(plan, clauses);
  if (!node.distinct) return { plan: sorted(computedPlan, keys), columns };
  return orderedBy(distinctRows({ plan: computedPlan, columns }), orderBy, environment);
}

/** Sorts rows by what can be made of their own columns. */
export function orderedBy(source: Source, orderBy: readonly ast.SortItem[], environment: Environment): Source {
  const keys = resolveOrder(orderBy, source.columns, { environment, columns: [] });
  for (const key of keys) checkRowWise(key.expr, "this ORDER BY", orderBy[0]);
  return { ...source, plan: sorted(source.plan, keys) };
}
