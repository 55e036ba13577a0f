import type * as ast from "../../../sql/ast.js";
import type { Expr } from "../expressions/expression.js";
import { at, raise, refuse } from "../expressions/failures.js";
import { newColumn, reference } from "../plan/plan.js";
import { checkNoClauses, functionName, lentName } from "./calls.js";
import { resolveExpression } from "./expressions.js";
import { type Generator, isGenerator, resolveGenerator } from "./generators.js";
import { expandStar, findColumn, isVisible, nameText } from "./names.js";
import { qualified, type Scope, unbracketed, type VisibleColumn } from "./scope.js";

/** A column of the select list. One that passes a column through unrenamed keeps its id and qualifier. */
export interface Item {
  readonly column: VisibleColumn;
  readonly expr: Expr;
  readonly node: ast.SelectItem;
}

const CASTS = /^(boolean|tinyint|smallint|int|bigint|float|double|decimal|date|timestamp|binary|string)$/;

const isDottedName = (node: ast.Expression): boolean =>
  node.kind === "column" || (node.kind === "field" && isDottedName(unbracketed(node.base)));

/** The name of an unaliased column. Spark keeps a column's name through a cast. */
function impliedName(expression: ast.Expression, expr: Expr, scope: Scope): string {
  const node = unbracketed(expression);
  const isCastCall = node.kind === "call" && CASTS.test(functionName(node));
  const operand = node.kind === "cast" ? node.operand : isCastCall ? node.args[0] : undefined;
  const inner = operand && unbracketed(operand);
  if (inner?.kind === "column" && expr.kind === "operation") {
    const [cast] = expr.written?.args ?? [];
    if (cast?.kind === "column") return inner.name.at(-1) ?? "";
  }
  const isBareFunction =
    node.kind === "column" &&
    expr.kind === "operation" &&
    node.name.length === 1 &&
    !isVisible(scope.columns, node.name);
  return (
    (isBareFunction || !isDottedName(node) ? undefined : lentName(node)) ??
    expr.text ??
    (scope.environment.namesUnseen ? "(unnamed)" : refuse("the name of this column (give it an alias)"))
  );
}

export function resolveSelectList(
  nodes: readonly ast.SelectItem[],
  scope: Scope,
): { items: Item[]; generators: Generator[] } {
  const { context } = scope.environment;
  const byId = new Map(scope.columns.map((column) => [column.id, column]));
  const items: Item[] = [];
  const generators: Generator[] = [];
  let aliases: VisibleColumn[] = [];
  const find = (name: ast.Name, inAggregate: boolean): Expr | undefined => {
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
    return found && { ...found, text: undefined };
  };
  const add = (node: ast.SelectItem, expr: Expr, name: string, renamed: boolean): void => {
    const passed = !renamed && expr.kind === "column" ? byId.get(expr.id) : undefined;
    items.push({
      node,
      expr,
      column: passed ? { ...passed, name, hidden: false } : { ...newColumn(name, expr.type), qualifier: [] },
    });
  };
  const resolveItem = (node: ast.SelectItem): void => {
    const expression = unbracketed(node.expression);
    if (expression.kind === "star") {
      if (node.alias !== undefined || node.aliases) refuse("an alias for *");
      for (const { expr, name } of expandStar(expression, scope)) add(node, expr, name, false);
    } else if (expression.kind === "call" && isGenerator(expression)) {
      checkNoClauses(expression);
      const generator = resolveGenerator(
        expression,
        node.aliases ?? (node.alias === undefined ? [] : [node.alias]),
        false,
        { ...scope, find },
      );
      generators.push(generator);
      for (const column of generator.columns)
        items.push({ node, expr: reference(column), column: { ...column, qualifier: [] } });
    } else {
      if (node.aliases) refuse("several aliases for one column");
      const expr = resolveExpression(expression, { ...scope, find });
      add(node, expr, node.alias ?? impliedName(expression, expr, scope), node.alias !== undefined);
      if (node.alias !== undefined) aliases = [...aliases, (items.at(-1) as Item).column];
    }
  };
  for (const node of nodes) at(node, () => resolveItem(node));
  return { items, generators };
}
