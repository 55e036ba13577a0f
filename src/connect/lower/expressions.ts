import { NeedsSpark } from "../../errors.js";
import type { Expression, NamedExpression, SortOrder } from "../../logical/expressions.js";
import { PYTHON_CALL } from "../../logical/python.js";
import type { Wire } from "../../protocol/messages.js";
import { chosen } from "../../protocol/protocol.js";
import { pythonFunction } from "../python/function.js";
import { lowerCall, lowerFunction } from "./expressions/functions.js";
import { castType, lowerLiteral } from "./expressions/literals.js";
import { attributeName, lambdaVariable, lowerRegex, lowerStar, multipartName } from "./expressions/names.js";
import { lowerText } from "./expressions/sql-text.js";
import { lowerWindow } from "./expressions/windows.js";
import type { ExpressionContext } from "./lowering.js";
import { originOf } from "./origins.js";

type Kind = Exclude<keyof Wire.Expression, "common">;
type Lower<K extends Kind> = (node: NonNullable<Wire.Expression[K]>, context: ExpressionContext) => Expression;

export function refuse(construct: string, { origin }: Pick<ExpressionContext, "origin">): never {
  throw new NeedsSpark(construct, origin);
}

function nested({ expression, alias, aliases, metadata, origin }: NamedExpression): Expression {
  if (aliases || metadata) refuse("several aliases, or metadata, inside an expression", { origin });
  return alias === undefined ? expression : { kind: "aliased", origin, operand: expression, name: alias };
}

const lowerCast: Lower<"cast"> = (cast, context) => {
  const lenient = cast.evalMode === "EVAL_MODE_TRY";
  if (cast.evalMode && !lenient) refuse("a cast with an ANSI mode of its own", context);
  const [operand, type] = [lowerExpression(cast.expr, context), castType(cast, context)];
  return { kind: "cast", origin: context.origin, operand, type, lenient };
};

const lowerSubquery: Lower<"subqueryExpression"> = ({ planId = 0n, subqueryType, inSubqueryValues = [] }, context) => {
  const { origin } = context;
  if (subqueryType === "SUBQUERY_TYPE_SCALAR")
    return { kind: "scalarSubquery", origin, query: context.subquery(planId) };
  if (subqueryType === "SUBQUERY_TYPE_EXISTS") return { kind: "exists", origin, query: context.subquery(planId) };
  if (subqueryType !== "SUBQUERY_TYPE_IN") refuse("a DataFrame as a function's argument", context);
  const values = inSubqueryValues.map((value) => lowerExpression(value, context));
  return { kind: "inSubquery", origin, values, query: context.subquery(planId) };
};

const lowerUdf: Lower<"commonInlineUserDefinedFunction"> = (wire, context) => {
  const udf = pythonFunction(wire, ["row", "batch", "aggregate"], context);
  const args = (wire.arguments ?? []).map((arg) => lowerExpression(arg.namedArgumentExpression?.value ?? arg, context));
  if (udf.keywords.some(Boolean) && args.some(({ kind }) => kind === "star"))
    refuse("a * beside a named argument", context);
  return { kind: "call", origin: context.origin, name: PYTHON_CALL, args, python: () => udf };
};

const EXPRESSIONS: { readonly [K in Kind]?: Lower<K> } = {
  literal: (literal, context) => ({ kind: "literal", origin: context.origin, literal: lowerLiteral(literal, context) }),
  unresolvedAttribute: ({ unparsedIdentifier = "", planId, isMetadataColumn }, context) =>
    isMetadataColumn
      ? refuse("a metadata column", context)
      : { kind: "column", origin: context.origin, name: attributeName(unparsedIdentifier), planId },
  unresolvedStar: lowerStar,
  unresolvedRegex: lowerRegex,
  unresolvedFunction: lowerFunction,
  callFunction: lowerCall,
  expressionString: ({ expression = "" }, context) => nested(lowerText(expression, context)),
  alias: (alias, context) => nested(lowerAlias(alias, context)),
  cast: lowerCast,
  window: lowerWindow,
  unresolvedExtractValue: ({ child, extraction }, context) => ({
    kind: "index",
    origin: context.origin,
    base: lowerExpression(child, context),
    index: lowerExpression(extraction, context),
  }),
  updateFields: ({ structExpression, fieldName, valueExpression }, context) => ({
    kind: "updateField",
    origin: context.origin,
    base: lowerExpression(structExpression, context),
    path: fieldName ? multipartName(fieldName, context) : [""],
    value: valueExpression && lowerExpression(valueExpression, context),
  }),
  lambdaFunction: ({ function: body, arguments: parameters = [] }, context) => ({
    kind: "lambda",
    origin: context.origin,
    parameters: parameters.map((parameter) => lambdaVariable(parameter, context)),
    body: lowerExpression(body, context),
  }),
  unresolvedNamedLambdaVariable: (variable, context) => ({
    kind: "column",
    origin: context.origin,
    name: [lambdaVariable(variable, context)],
  }),
  subqueryExpression: lowerSubquery,
  commonInlineUserDefinedFunction: lowerUdf,
  namedArgumentExpression: (_, context) => refuse("a named argument", context),
  sortOrder: (_, context) => refuse("asc or desc outside a sort", context),
};

export function lowerExpression(wire: Wire.Expression | undefined, context: ExpressionContext): Expression {
  const kind = wire && (chosen("Expression", wire) as Kind | undefined);
  const lower = kind && (EXPRESSIONS[kind] as ((node: unknown, context: ExpressionContext) => Expression) | undefined);
  return lower
    ? lower(wire[kind], { ...context, origin: originOf(wire, context.origin) })
    : refuse(`an expression of the kind ${kind ?? "unknown"}`, context);
}

export function lowerAlias(alias: Wire.Expression.Alias, context: ExpressionContext): NamedExpression {
  const { expr, name: names = [], metadata } = alias;
  const { expression, aliases, origin, metadata: inner } = lowerNamed(expr, context);
  if (aliases || inner || names.length === 0) refuse("this alias", context);
  if (names.length === 1) return { origin, expression, alias: names[0], metadata: metadata || undefined };
  return metadata ? refuse("metadata for several columns", context) : { origin, expression, aliases: names };
}

/** An item of a select list. */
export function lowerNamed(wire: Wire.Expression | undefined, around: ExpressionContext): NamedExpression {
  const context = { ...around, origin: originOf(wire ?? {}, around.origin) };
  if (wire?.alias) return lowerAlias(wire.alias, context);
  if (wire?.expressionString) return lowerText(wire.expressionString.expression ?? "", context);
  return { origin: context.origin, expression: lowerExpression(wire, context) };
}

export function lowerSortOrder(order: Wire.Expression.SortOrder, context: ExpressionContext): SortOrder {
  return {
    origin: context.origin,
    expression: lowerExpression(order.child, context),
    descending: order.direction !== "SORT_DIRECTION_ASCENDING",
    nullsFirst: order.nullOrdering === "SORT_NULLS_FIRST",
  };
}
