import type { Expression, NamedExpression } from "../../../../logical/expressions.js";
import type { Name } from "../../../../logical/node.js";
import {
  type ColumnReference,
  childrenOf,
  columnsIn,
  contains,
  type Expr,
  findAll,
  readsOuterColumn,
} from "../../expressions/expression.js";
import { at, raise, refuse } from "../../expressions/failures.js";
import { newColumn, newId, reference } from "../../plan/plan.js";
import { checkNoClauses, impliedFieldName, variantPathName } from "../expressions/calls.js";
import { isAggregate, isWindowed } from "../expressions/hoisting.js";
import { resolveExpression } from "../expressions/resolve-expression.js";
import { findColumn, isVisible, nameText, sessionVariable } from "../names/columns.js";
import { asSelectedBy } from "../names/frame-columns.js";
import { attributeOf } from "../names/frames.js";
import type { Generator, Item, SelectList } from "../names/groups.js";
import { qualified, type Scope, type VisibleColumn } from "../names/scope.js";
import { expandStar } from "../names/stars.js";
import { isGenerator, resolveGenerator } from "./generate.js";
import { castOperand, itemMetadata } from "./item-metadata.js";

const isDottedName = (node: Expression): boolean =>
  node.kind === "column" || (node.kind === "field" && isDottedName(node.base));

/** The name of an unaliased column. Spark keeps a column's name through a cast. */
function impliedName(node: Expression, expr: Expr, scope: Scope): string {
  const operand = castOperand(node);
  if (operand?.kind === "aliased") return operand.name;
  if (operand?.kind === "column" && expr.kind === "operation") {
    const [cast] = expr.written?.args ?? [];
    if (cast?.kind === "column") return operand.name.at(-1) ?? "";
  }
  const isBareFunction =
    node.kind === "column" &&
    expr.kind === "operation" &&
    node.name.length === 1 &&
    !isVisible(scope.columns, node.name) &&
    !sessionVariable(node.name, scope.environment);
  return (
    (isBareFunction || !isDottedName(node) ? undefined : impliedFieldName(node)) ??
    variantPathName(operand ?? node) ??
    expr.text ??
    (scope.environment.namesUnseen ? "(unnamed)" : refuse("the name of this column (give it an alias)"))
  );
}

export const exprsOf = ({ items, generators }: SelectList): Expr[] => [
  ...items.map((item) => item.expr),
  ...generators.map((generator) => generator.rows),
];

/** Whether the expressions read a lateral alias or an outer query's column. */
export function readsAlias(exprs: readonly Expr[], scope: Scope): boolean {
  const columns = columnsIn(exprs);
  const own = new Set(columns.length > 0 ? scope.columns.map((column) => column.id) : []);
  return columns.some(({ id, outer }) => outer || !own.has(id));
}

function checkSelectList(list: SelectList, scope: Scope): void {
  for (const { node, expr } of list.items) {
    if (node.aggregates === undefined) continue;
    if (node.aggregates !== contains(expr, isAggregate) || (node.aggregates && contains(expr, isWindowed)))
      at(node.origin, () => refuse("an aggregate outside a pipe's AGGREGATE, or anything else in it,"));
  }
  const windows = findAll(exprsOf(list), isWindowed);
  if (readsAlias(windows.flatMap(childrenOf), scope)) refuse("an alias or an outer column inside a window function");
  if (list.generators.length === 0) return;
  if (windows.length > 0) refuse("a generator beside a window function");
  const generated = list.generators.map(({ rows }) => rows).filter((rows) => !readsOuterColumn(rows));
  if (readsAlias(generated, scope)) refuse("a lateral alias inside a generator");
}

function passedOn(column: VisibleColumn, name: string, metadata: string | undefined): VisibleColumn {
  if (metadata) return { ...column, name, hidden: false, id: newId(), attribute: attributeOf(column), metadata };
  return column.hidden || column.name !== name ? { ...column, name, hidden: false } : column;
}

export function resolveSelectList(nodes: readonly NamedExpression[], scope: Scope): SelectList {
  const { context } = scope.environment;
  let byId: ReadonlyMap<number, VisibleColumn> | undefined;
  const inputColumn = (id: number): VisibleColumn | undefined => {
    byId ??= new Map(scope.columns.map((column) => [column.id, column]));
    return byId.get(id);
  };
  const items: Item[] = [];
  const generators: Generator[] = [];
  let aliases: VisibleColumn[] = [];
  const find = (name: Name, inAggregate: boolean): Expr | undefined => {
    const own = findColumn(scope.columns, name, context);
    if (own) return own;
    if (generators.some(({ columns }) => isVisible(qualified(columns), name)))
      refuse(`the generated column ${nameText(name)} in its own select list`);
    // Spark takes the name that it makes up for a field or an expression as an alias too.
    if (items.some(({ node, column }) => node.alias === undefined && isVisible([{ ...column, qualifier: [] }], name)))
      refuse(`${nameText(name)} for an earlier column that has no alias`);
    if (!isVisible(aliases, name)) return undefined;
    if (aliases.filter((alias) => isVisible([alias], name)).length > 1)
      raise("AMBIGUOUS_LATERAL_COLUMN_ALIAS", `More than one column is called ${nameText(name)}.`);
    if (inAggregate) refuse(`the alias ${nameText(name)} inside an aggregate`);
    const found = findColumn(aliases, name, context);
    if (scope.environment.charLengths && found?.type.kind === "string")
      refuse(`the alias ${nameText(name)}, beside a char column,`);
    return found && { ...found, text: undefined };
  };
  const add = (node: NamedExpression, expr: Expr, name: string, renamed: boolean): void => {
    const passed = !renamed && expr.kind === "column" ? inputColumn(expr.id) : undefined;
    const column = passed
      ? passedOn(
          asSelectedBy(node.expression, passed, scope),
          name,
          scope.environment.frames && (expr as ColumnReference).metadata,
        )
      : { ...newColumn(name, expr.type), qualifier: [], metadata: itemMetadata(node) };
    items.push({ node, expr, column });
  };
  const resolveItem = (node: NamedExpression): void => {
    const { expression } = node;
    if (expression.kind === "star") {
      if (node.alias !== undefined || node.aliases) refuse("an alias for *");
      for (const column of expandStar(expression, scope, expression.replacement)) {
        if ("expr" in column) add(node, column.expr, column.name, false);
        else resolveItem(column);
      }
    } else if (expression.kind === "call" && isGenerator(expression)) {
      checkNoClauses(expression);
      const generator = resolveGenerator(
        expression,
        node.aliases ?? (node.alias === undefined ? [] : [node.alias]),
        false,
        { ...scope, find, expandsStars: true, functionCalls: undefined },
      );
      generators.push(generator);
      for (const column of generator.columns)
        items.push({ node, expr: reference(column), column: { ...column, qualifier: [] } });
    } else {
      if (node.aliases) refuse("several aliases for one column");
      const expr = resolveExpression(expression, { ...scope, find, expandsStars: true });
      add(node, expr, node.alias ?? impliedName(expression, expr, scope), node.alias !== undefined);
      if (node.alias !== undefined) aliases = [...aliases, (items.at(-1) as Item).column];
    }
  };
  for (const node of nodes) at(node.origin, () => resolveItem(node));
  const list = { items, generators };
  checkSelectList(list, scope);
  return list;
}

/** For a list of columns in which no alias can be named, and that adds no rows. */
export const separateItems = (nodes: readonly NamedExpression[], scope: Scope): Item[] =>
  nodes.flatMap((node) => {
    const { items, generators } = resolveSelectList([node], scope);
    return generators.length === 0 ? items : refuse("a generator in this place");
  });
