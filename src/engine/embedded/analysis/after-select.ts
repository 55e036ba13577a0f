import type * as ast from "../../../sql/ast.js";
import { BOOLEAN, isNumeric, sameType } from "../../../table/types.js";
import { childrenOf, columnsIn, type Expr, findAll, type SortKey } from "../expressions/expression.js";
import { at, raise, refuse, uncertain } from "../expressions/failures.js";
import { cast } from "../functions/cast/cast.js";
import { newColumn, reference } from "../plan/plan.js";
import { isCorrelated, subqueriesIn } from "../plan/properties.js";
import type { Grouping } from "./aggregation.js";
import { resolveCondition, resolveExpression } from "./expressions.js";
import { isAll, ordinalOf } from "./group-by.js";
import { findColumn, isVisible, nameText } from "./names.js";
import type { Scope, VisibleColumn } from "./scope.js";
import { resolveSortItem, sortable } from "./sorting.js";

// HAVING and ORDER BY see both the select list and the columns that it was made from.

/** Where the select list or the input gives no clear answer, Spark may go on to look at the other. */
function findAmong(columns: readonly VisibleColumn[], name: ast.Name, scope: Scope): Expr | undefined {
  try {
    return findColumn(columns, name, scope.environment.context);
  } catch (error) {
    throw uncertain(error);
  }
}

const COMPARISONS = new Set(["=", "==", "<>", "!=", "<", "<=", ">", ">=", "<=>", "isnull", "isnotnull"]);

/** Whether the column stands uncast in a comparison of numbers. */
function isOnlyCompared(column: Expr, condition: Expr): boolean {
  const [id] = columnsIn([column]).map((each) => each.id);
  const users = findAll([condition], (expr) => childrenOf(expr).some((arg) => arg.kind === "column" && arg.id === id));
  const compares = (expr: Expr): boolean =>
    expr.kind === "operation" &&
    COMPARISONS.has(expr.written?.name ?? "") &&
    (expr.written?.args ?? []).every((arg) => isNumeric(arg.type));
  return users.length > 0 && users.every(compares);
}

/** HAVING takes a name for an input column if it may use one there, and for a column of the select list otherwise. */
export function resolveHaving(
  node: ast.Expression,
  output: readonly VisibleColumn[],
  grouping: Grouping,
  scope: Scope,
  besideWindows: boolean,
): Expr {
  const { context } = scope.environment;
  const inKeys = new Set(columnsIn(grouping.keys).map((column) => column.id));
  const retyped = new Map<ast.Name, Expr>();
  const unclear = (name: ast.Name): never => refuse(`${nameText(name)} in HAVING, which is both a column and an alias`);
  const find = (name: ast.Name, inAggregate: boolean): Expr | undefined => {
    if (!isVisible(output, name)) return findAmong(scope.columns, name, scope);
    const selected = findAmong(output, name, scope);
    if (!isVisible(scope.columns, name))
      return inAggregate ? refuse(`the alias ${nameText(name)} inside an aggregate`) : selected;
    if (selected && columnsIn([selected]).every(({ id }) => scope.columns.some((column) => column.id === id)))
      return selected;
    const input = findAmong(scope.columns, name, scope) as Expr;
    const ids = columnsIn([input]).map((column) => column.id);
    if (inAggregate || grouping.keys.some((key) => key.kind === "column" && ids.includes(key.id))) {
      return grouping.sets || besideWindows ? unclear(name) : input;
    }
    if (ids.some((id) => inKeys.has(id))) unclear(name);
    if (selected && !sameType(selected.type, input.type)) retyped.set(name, reference(newColumn("", input.type)));
    return selected;
  };
  const resolve = (finder: typeof find): Expr =>
    resolveCondition(node, { ...scope, find: finder }, (condition) => cast(condition, BOOLEAN, context));
  try {
    const condition = resolve(find);
    // Spark casts such a name as if it were the input column, and only then takes the alias for it.
    for (const [name, standIn] of [...retyped]) {
      const asInput = resolve((other, inAggregate) => (other === name ? standIn : find(other, inAggregate)));
      if (!isOnlyCompared(standIn, asInput)) unclear(name);
    }
    return condition;
  } catch (error) {
    throw retyped.size > 0 ? uncertain(error) : error;
  }
}

/** ORDER BY takes a name for a column of the select list first. `scope` holds what else it may mention. */
export function resolveOrder(
  items: readonly ast.SortItem[],
  output: readonly VisibleColumn[],
  scope: Scope,
): SortKey[] {
  const inputIds = new Set(scope.columns.map((column) => column.id));
  const find = (name: ast.Name, inAggregate: boolean): Expr | undefined => {
    const selected = findAmong(output, name, scope);
    if (selected && inAggregate && columnsIn([selected]).some(({ id }) => !inputIds.has(id))) {
      refuse(`the alias ${nameText(name)} inside an aggregate`);
    }
    return selected ?? findAmong(scope.columns, name, scope);
  };
  const resolve = (node: ast.Expression): Expr => {
    const position = ordinalOf(node);
    if (position === undefined)
      return resolveExpression(node, { ...scope, find, columns: [...output, ...scope.columns] });
    // Beside a key that the select list lacks, Spark counts that key as a column too.
    if (position > output.length && items.length > 1) refuse(`ORDER BY ${position} here`);
    return reference(
      output[position - 1] ??
        at(node, () => raise("ORDER_BY_POS_OUT_OF_RANGE", `The select list has no column ${position}.`)),
    );
  };
  const [first] = items;
  const keys =
    first &&
    isAll(
      items.map((item) => item.expression),
      [...output, ...scope.columns],
    )
      ? output.map((column) => resolveSortItem(first, () => reference(column)))
      : items.map((item) => resolveSortItem(item, resolve));
  const exprs = keys.map((key) => key.expr);
  if (
    subqueriesIn(exprs).some(({ plan, form }) => form !== "value" || isCorrelated(plan)) ||
    columnsIn(exprs).some((column) => column.outer)
  ) {
    at(first, () => refuse("this subquery or outer column in ORDER BY"));
  }
  return keys.map(sortable);
}
