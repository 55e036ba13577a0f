import type { Expression, NamedExpression } from "../../../../logical/expressions.js";
import { MADE_UP_NAME } from "../../../../types/nullability.js";

const CAST_FUNCTIONS = /^(boolean|tinyint|smallint|int|bigint|float|double|decimal|date|timestamp|binary|string)$/;

/** What the expression casts, by CAST or by a function that is named after a type. */
export function castOperand(node: Expression): Expression | undefined {
  if (node.kind === "cast") return node.operand;
  return node.kind === "call" && CAST_FUNCTIONS.test(node.name) ? node.args[0] : undefined;
}

function onlyExtracts(node: Expression): boolean {
  if (node.kind === "index") return onlyExtracts(node.base) && onlyExtracts(node.index);
  return node.kind === "field" ? onlyExtracts(node.base) : node.kind === "column" || node.kind === "literal";
}

/** The metadata that an item gives its column. Spark's AliasResolution marks most of the names that it makes up. */
export function itemMetadata({ expression, alias, metadata }: NamedExpression): string | undefined {
  if (alias !== undefined) return metadata;
  const { kind } = expression;
  const cast = castOperand(expression);
  const isNamed =
    cast?.kind === "column" || cast?.kind === "aliased" || (kind === "call" && expression.name === "window");
  return isNamed || kind === "star" || onlyExtracts(expression) ? undefined : MADE_UP_NAME;
}
