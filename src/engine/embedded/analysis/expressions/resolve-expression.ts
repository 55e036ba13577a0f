import type { Expression, ExpressionOf } from "../../../../logical/expressions.js";
import type { Origin } from "../../../../logical/node.js";
import { isNested, quoteNameIfNeeded, typeText } from "../../../../types/data-types.js";
import { contains, type Expr } from "../../expressions/expression.js";
import { at, placed, raise, refuse } from "../../expressions/failures.js";
import { standingFor } from "../../expressions/operations.js";
import { typeSql } from "../../expressions/spelling.js";
import { tentatively } from "../../expressions/tentative.js";
import { holdsVariant } from "../../expressions/variant.js";
import { cast } from "../../functions/cast/cast.js";
import { invoke, markAsCall } from "../../functions/invoke.js";
import { variantCast } from "../../functions/variant/casts.js";
import { fieldOf } from "../names/fields.js";
import { resolveColumn } from "../names/frame-columns.js";
import type { Scope } from "../names/scope.js";
import { impliedFieldName, isFieldOfFrame, resolveArguments, resolveCall } from "./calls.js";
import { withPadding } from "./char-padding.js";
import { isWindowed } from "./hoisting.js";
import { resolveLiteral } from "./literals.js";
import { existsSubquery, inSubquery, scalarSubquery } from "./subqueries.js";
import { castTarget } from "./types.js";
import { updateFields } from "./update-fields.js";

function operate(name: string, args: readonly Expr[], origin: Origin, scope: Scope): Expr {
  const { environment } = scope;
  return at(origin, () =>
    invoke(name, withPadding(name, args, environment), environment.context, { keywordForm: true }, origin),
  );
}

function operation(node: ExpressionOf<"operation">, scope: Scope): Expr {
  // A loop, because a chain of a thousand additions leans a thousand deep.
  const chain: ExpressionOf<"operation">[] = [];
  let first: Expression = node;
  for (; first.kind === "operation"; first = first.args[0] as Expression) chain.push(first);
  return chain.reduceRight(
    (left, { name, args, origin }) =>
      operate(name, [left, ...args.slice(1).map((arg) => resolveExpression(arg, scope))], origin, scope),
    resolveExpression(first, scope),
  );
}

function isUnknown(node: ExpressionOf<"isUnknown">, scope: Scope): Expr {
  const operand = resolveExpression(node.operand, scope);
  if (operand.type.kind !== "boolean") refuse(`IS UNKNOWN on ${typeText(operand.type)}`);
  return operate(node.negated ? "isnotnull" : "isnull", [operand], node.origin, scope);
}

function likeEach(node: ExpressionOf<"likeEach">, scope: Scope): Expr {
  const apply = (name: string, ...args: Expr[]): Expr => operate(name, args, node.origin, scope);
  const operand = resolveExpression(node.operand, scope);
  const tests = node.patterns.map((pattern) => {
    const test = apply(node.name, operand, resolveExpression(pattern, scope));
    return node.negated ? apply("not", test) : test;
  });
  const result = tests.reduce((a, b) => apply(node.needs === "all" ? "and" : "or", a, b));
  return { ...standingFor("like-each", result), text: undefined };
}

function caseWhen(node: ExpressionOf<"case">, scope: Scope): Expr {
  const operand = node.operand && resolveExpression(node.operand, scope);
  const args = node.arms.flatMap((arm) => {
    const when = resolveExpression(arm.when, scope);
    const test = operand ? operate("=", [operand, when], arm.when.origin, scope) : when;
    return [test, resolveExpression(arm.result, scope)];
  });
  if (node.otherwise) args.push(resolveExpression(node.otherwise, scope));
  return operate("case", args, node.origin, scope);
}

function explicitCast(node: ExpressionOf<"cast">, scope: Scope): Expr {
  const { context } = scope.environment;
  const type = castTarget(node.type);
  const operand = resolveExpression(node.operand, scope);
  const keyword = node.lenient ? "TRY_CAST" : "CAST";
  // Spark leaves a cast to an array, a map or a struct out of a column's name.
  const isShown = operand.text !== undefined && !isNested(type);
  const text = isFieldOfFrame(node.operand, operand)
    ? undefined
    : isShown
      ? `${keyword}(${operand.text} AS ${typeSql(type)})`
      : operand.text;
  const result = [operand.type, type].some(holdsVariant)
    ? variantCast(operand, type, context, node.lenient)
    : cast(operand, type, context, node.lenient ? "try" : undefined);
  const marked = markAsCall(result, { name: `${keyword} ${typeText(type)}`, args: [operand] }, text, node.origin);
  const { nullability } = node.type;
  if (!nullability) return marked;
  // Whether Spark allows any other such cast depends on the operand's nullability, which is not yet known.
  if (operand.type.kind !== "void" || node.lenient) refuse("a cast to a type with parts that cannot be null");
  return standingFor(`declared ${JSON.stringify(nullability)}`, marked);
}

const aliased = (expr: Expr, name: string): Expr => ({
  ...expr,
  text: expr.text === undefined ? undefined : `${expr.text} AS ${quoteNameIfNeeded(name)}`,
});

function struct(node: ExpressionOf<"struct">, scope: Scope): Expr {
  const members = node.items.flatMap((item) => {
    if (item.aliases) refuse("several aliases for one field");
    const isStar = item.expression.kind === "star";
    return resolveArguments([item.expression], scope).map(({ expr, name }) => ({
      expr: item.alias === undefined ? expr : aliased(expr, item.alias),
      name: item.alias ?? (isStar ? name : impliedFieldName(item.expression)),
    }));
  });
  const args = members.map((member) => member.expr);
  const result = invoke("struct", args, scope.environment.context, { nameOf: (i) => members[i]?.name }, node.origin);
  return node.keyword ? result : { ...result, text: undefined };
}

function extraction(node: ExpressionOf<"field" | "index">, scope: Scope): Expr {
  const { context } = scope.environment;
  const base = resolveExpression(node.base, scope);
  const key = node.kind === "field" ? node.name : resolveExpression(node.index, scope);
  const extract = (): Expr => {
    if (typeof key === "string") return fieldOf(base, key, context);
    const holder = base.type.kind === "array" ? base.type.element : base.type;
    const isField = holder.kind === "struct" && key.kind === "constant" && typeof key.value === "string";
    return isField ? fieldOf(base, key.value as string, context) : operate("[]", [base, key], node.origin, scope);
  };
  return scope.retriesNames ? tentatively(extract) : extract();
}

function resolveNode(node: Expression, scope: Scope): Expr {
  const { context } = scope.environment;
  switch (node.kind) {
    case "literal":
      return resolveLiteral(node.literal, context);
    case "column": {
      const found = resolveColumn(node, scope);
      return isFieldOfFrame(node, found) ? aliased(found, node.name.at(-1) ?? "") : found;
    }
    case "call":
      return resolveCall(node, scope);
    case "operation":
      return operation(node, scope);
    case "field":
    case "index":
      return extraction(node, scope);
    case "updateField":
      return updateFields(node, scope);
    case "aliased":
      return aliased(resolveExpression(node.operand, scope), node.name);
    case "cast":
      return explicitCast(node, scope);
    case "case":
      return caseWhen(node, scope);
    case "isUnknown":
      return isUnknown(node, scope);
    case "likeEach":
      return likeEach(node, scope);
    case "struct":
      return struct(node, scope);
    case "scalarSubquery":
      return scalarSubquery(node, scope);
    case "exists":
      return existsSubquery(node, scope);
    case "inSubquery":
      return inSubquery(node, scope);
    case "unsupported":
      return refuse(node.construct);
    case "star":
    case "lambda":
    case "ordinal":
      return refuse(`a ${node.kind} in this place`);
  }
}

export function resolveExpression(node: Expression, scope: Scope): Expr {
  try {
    return resolveNode(node, scope);
  } catch (error) {
    throw placed(error, node.origin);
  }
}

/** The parts of a condition that are reached through the connectives alone. */
export function partsUnder(condition: Expression, connectives: readonly string[]): Set<Expression> {
  const reached = new Set([condition]);
  for (const node of reached) {
    if (node.kind === "operation" && connectives.includes(node.name)) for (const arg of node.args) reached.add(arg);
  }
  return reached;
}

/** The condition of a WHERE, HAVING or ON; `otherwise` is told of one that is not boolean, or is Spark's error for it. */
export function resolveCondition(
  node: Expression,
  scope: Scope,
  otherwise: string | ((condition: Expr) => Expr) = "DATATYPE_MISMATCH.FILTER_NOT_BOOLEAN",
): Expr {
  const condition = resolveExpression(node, { deciding: partsUnder(node, ["and", "or", "not"]), ...scope });
  if (condition.type.kind === "boolean") return condition;
  if (contains(condition, isWindowed)) at(node.origin, () => refuse("a window function in a condition"));
  if (typeof otherwise !== "string") return at(node.origin, () => otherwise(condition));
  return at(node.origin, () =>
    raise(otherwise, `A condition must be boolean, but this is ${typeText(condition.type)}.`),
  );
}
