import type * as ast from "../../../sql/ast.js";
import { columnsIn, type Expr, holds, isFoldable } from "../expressions/expression.js";
import { at, raise, refuse } from "../expressions/failures.js";
import { subqueriesIn } from "../plan/properties.js";
import { checkRowWise, type Grouping } from "./aggregation.js";
import { expressionNumbering } from "./expression-keys.js";
import { resolveExpression } from "./expressions.js";
import { groupingSetsOf } from "./grouping-sets.js";
import { isAggregate } from "./hoisting.js";
import { findColumn, isVisible } from "./names.js";
import { type Scope, sameName, unbracketed } from "./scope.js";
import type { Item } from "./select-list.js";

/** The position that an integer literal stands for in GROUP BY or ORDER BY. */
export function ordinalOf(expression: ast.Expression): number | undefined {
  const node = unbracketed(expression);
  const position =
    node.kind === "number" && node.suffix === "" && /^-?\d+$/.test(node.digits) ? Number(node.digits) : undefined;
  return position !== undefined && Math.abs(position) < 2 ** 31 ? position : undefined;
}

/** Whether the list is the bare word ALL. */
export function isAll(nodes: readonly ast.Expression[], columns: Scope["columns"]): boolean {
  const [only] = nodes;
  return (
    nodes.length === 1 &&
    only?.kind === "column" &&
    only.name.length === 1 &&
    sameName(only.name[0] ?? "", "all") &&
    !isVisible(columns, only.name)
  );
}

function keyFor(node: ast.Expression, items: readonly Item[], scope: Scope): Expr {
  const position = ordinalOf(node);
  if (position !== undefined) {
    if (items.some((item) => item.node.expression.kind === "star"))
      raise("STAR_GROUP_BY_POS", "GROUP BY cannot count the columns of a select list that has a *.");
    const item =
      items[position - 1] ?? raise("GROUP_BY_POS_OUT_OF_RANGE", `The select list has no column ${position}.`);
    if (holds(item.expr, isAggregate))
      raise("GROUP_BY_POS_AGGREGATE", `Column ${position} of the select list is an aggregate.`);
    return item.expr;
  }
  const find = (name: ast.Name): Expr | undefined =>
    findColumn(scope.columns, name, scope.environment.context) ??
    (name.length === 1 ? items.find((item) => sameName(item.column.name, name[0] ?? ""))?.expr : undefined);
  const key = resolveExpression(node, { ...scope, find });
  if (holds(key, isAggregate)) raise("GROUP_BY_AGGREGATE", "GROUP BY cannot hold an aggregate.");
  return key;
}

export function resolveGrouping(groupBy: ast.GroupBy | undefined, items: readonly Item[], scope: Scope): Grouping {
  if (!groupBy) return { keys: [] };
  const written = groupingSetsOf(groupBy);
  const numberOf = expressionNumbering();
  const keys = new Map<number, Expr>();
  const own = new Set(scope.columns.map((column) => column.id));
  const add = (key: Expr): void => {
    checkRowWise(key, "GROUP BY", groupBy);
    const foreign = columnsIn([key]).some((column) => !own.has(column.id)) || subqueriesIn([key]).length > 0;
    if (foreign || holds(key, (part) => part.kind === "operation" && part.random === true))
      at(groupBy, () => refuse("this key of GROUP BY"));
    if (!keys.has(numberOf(key))) keys.set(numberOf(key), key);
  };
  if (!written.sets && isAll(written.keys, [...scope.columns, ...items.map((item) => item.column)])) {
    for (const { expr } of items) if (!holds(expr, isAggregate)) add(expr);
    return { keys: [...keys.values()], inferred: true };
  }
  const resolved = new Map<ast.Expression, Expr>();
  const resolve = (node: ast.Expression): Expr => {
    if (!resolved.has(node))
      resolved.set(
        node,
        at(node, () => keyFor(node, items, scope)),
      );
    return resolved.get(node) as Expr;
  };
  for (const node of written.keys) add(resolve(node));
  if (written.sets && [...keys.values()].some(isFoldable)) refuse("a constant in grouping sets");
  // Spark takes a + b and b + a for one key.
  const computedFrom = [...keys.values()].flatMap((key) =>
    key.kind === "operation" && /^([+*&|^=<>]+|and|or|greatest|least|in)$/.test(key.written?.name ?? "")
      ? [`${[...new Set(columnsIn([key]).map(({ id }) => id))].sort()}`]
      : [],
  );
  if (written.sets && new Set(computedFrom).size < computedFrom.length)
    refuse("grouping sets with keys this much alike");
  const numbers = [...keys.keys()];
  const sets = written.sets?.map((set) => set.map((node) => numbers.indexOf(numberOf(resolve(node)))));
  if (sets?.flat().includes(-1)) refuse("a grouping set with a column that GROUP BY does not list");
  return { keys: [...keys.values()], sets };
}
