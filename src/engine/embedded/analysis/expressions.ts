import type * as ast from "../../../sql/ast.js";
import { BOOLEAN, isNested, STRING, typeText } from "../../../table/types.js";
import { type Expr, holds } from "../expressions/expression.js";
import { at, placed, raise, refuse } from "../expressions/failures.js";
import { constant } from "../expressions/operations.js";
import { cast } from "../functions/cast/cast.js";
import { lentName, resolveArguments, resolveCall } from "./calls.js";
import { fieldOf } from "./fields.js";
import { isWindowed } from "./hoisting.js";
import { invoke, stamped } from "./invoke.js";
import { resolveLiteral } from "./literals.js";
import { resolveName } from "./names.js";
import { type Scope, unbracketed } from "./scope.js";
import { existsSubquery, inSubquery, scalarSubquery } from "./subqueries.js";
import { castTarget, typeSql } from "./types.js";

type Of<Kind> = Extract<ast.Expression, { kind: Kind }>;

const UNARY = { "-": "negative", "+": "positive", "~": "~", not: "not" };

function operate(name: string, args: readonly Expr[], node: ast.Expression, scope: Scope): Expr {
  return at(node, () => invoke(name, args, scope.environment.context, { keywordForm: true }, node));
}

const negated = (expr: Expr, node: ast.Expression & { negated: boolean }, scope: Scope): Expr =>
  node.negated ? operate("not", [expr], node, scope) : expr;

function binary(node: Of<"binary">, scope: Scope): Expr {
  // A loop, because a chain of a thousand ORs leans a thousand deep.
  const chain: Of<"binary">[] = [];
  let first: ast.Expression = node;
  for (; first.kind === "binary"; first = first.left) chain.push(first);
  return chain.reduceRight(
    (left, link) => {
      const args = [left, resolveExpression(link.right, scope)];
      if (link.operator === "<>" || link.operator === "!=")
        return operate("not", [operate("=", args, link, scope)], link, scope);
      return operate(
        link.operator === "||" ? "concat" : link.operator === "==" ? "=" : link.operator,
        args,
        link,
        scope,
      );
    },
    resolveExpression(first, scope),
  );
}

function isTest(node: Of<"is">, scope: Scope): Expr {
  const operand = resolveExpression(node.operand, scope);
  if (node.test === "true" || node.test === "false") {
    const truth = { ...constant(BOOLEAN, node.test === "true"), text: node.test };
    return negated(operate("<=>", [operand, truth], node, scope), node, scope);
  }
  if (node.test === "unknown" && operand.type.kind !== "boolean") refuse(`IS UNKNOWN on ${typeText(operand.type)}`);
  return operate(node.negated ? "isnotnull" : "isnull", [operand], node, scope);
}

function like(node: Of<"like">, scope: Scope): Expr {
  const operand = resolveExpression(node.operand, scope);
  const escapes = node.escape === undefined ? [] : [{ ...constant(STRING, node.escape), text: node.escape }];
  const tests = node.patterns.map((pattern) =>
    negated(operate(node.operator, [operand, resolveExpression(pattern, scope), ...escapes], node, scope), node, scope),
  );
  const all = tests.reduce((a, b) => operate(node.quantifier === "all" ? "and" : "or", [a, b], node, scope));
  return node.quantifier ? { ...all, text: undefined } : all;
}

function caseWhen(node: Of<"case">, scope: Scope): Expr {
  const operand = node.operand && resolveExpression(node.operand, scope);
  const args = node.arms.flatMap((arm) => {
    const when = resolveExpression(arm.when, scope);
    return [operand ? operate("=", [operand, when], arm.when, scope) : when, resolveExpression(arm.result, scope)];
  });
  return operate("case", node.otherwise ? [...args, resolveExpression(node.otherwise, scope)] : args, node, scope);
}

function explicitCast(node: Of<"cast">, scope: Scope): Expr {
  const { context } = scope.environment;
  const type = castTarget(node.type);
  const operand = resolveExpression(node.operand, scope);
  const keyword = node.lenient ? "TRY_CAST" : "CAST";
  // Spark leaves a cast to an array, a map or a struct out of a column's name.
  const isShown = operand.text !== undefined && !isNested(type);
  const text = isShown ? `${keyword}(${operand.text} AS ${typeSql(type)})` : operand.text;
  const result = node.lenient ? cast(operand, type, context, "try") : cast(operand, type, context);
  return stamped(result, { name: `${keyword} ${typeText(type)}`, args: [operand] }, text, node);
}

function struct(node: Of<"struct">, scope: Scope): Expr {
  const members = node.items.flatMap((item) => {
    if (item.aliases) refuse("several aliases for one field");
    const isStar = item.expression.kind === "star";
    return resolveArguments([item.expression], scope).map(({ expr, name }) => ({
      expr: item.alias === undefined ? expr : { ...expr, text: expr.text && `${expr.text} AS ${item.alias}` },
      name: item.alias ?? (isStar ? name : lentName(item.expression)),
    }));
  });
  const args = members.map((member) => member.expr);
  const result = invoke("struct", args, scope.environment.context, { nameOf: (i) => members[i]?.name }, node);
  return node.keyword ? result : { ...result, text: undefined };
}

function index(node: Of<"index">, scope: Scope): Expr {
  const [base, key] = [resolveExpression(node.base, scope), resolveExpression(node.index, scope)];
  const holder = base.type.kind === "array" ? base.type.element : base.type;
  if (holder.kind === "struct" && key.kind === "constant" && typeof key.value === "string") {
    return fieldOf(base, key.value, scope.environment.context);
  }
  return operate("[]", [base, key], node, scope);
}

function resolveNode(node: ast.Expression, scope: Scope): Expr {
  const resolve = (part: ast.Expression): Expr => resolveExpression(part, scope);
  switch (node.kind) {
    case "column":
      return resolveName(node.name, scope);
    case "call":
      return resolveCall(node, scope);
    case "parentheses":
      return resolve(unbracketed(node));
    case "field":
      return fieldOf(resolve(node.base), node.name, scope.environment.context);
    case "index":
      return index(node, scope);
    case "unary":
      return operate(UNARY[node.operator], [resolve(node.operand)], node, scope);
    case "binary":
      return binary(node, scope);
    case "is":
      return isTest(node, scope);
    case "distinctFrom":
      return negated(
        operate("<=>", [resolve(node.left), resolve(node.right)], node, scope),
        { ...node, negated: !node.negated },
        scope,
      );
    case "between":
      return negated(operate("between", [node.operand, node.low, node.high].map(resolve), node, scope), node, scope);
    case "inList":
      return negated(operate("in", [node.operand, ...node.list].map(resolve), node, scope), node, scope);
    case "inQuery":
      return negated(inSubquery(node, scope), node, scope);
    case "like":
      return like(node, scope);
    case "case":
      return caseWhen(node, scope);
    case "cast":
      return explicitCast(node, scope);
    case "struct":
      return struct(node, scope);
    case "subquery":
      return scalarSubquery(node.query, scope);
    case "exists":
      return existsSubquery(node.query, scope);
    case "otherExpression":
      return refuse(node.construct);
    case "star":
    case "lambda":
    case "parameter":
      return refuse(`a ${node.kind} in this place`);
    default:
      return resolveLiteral(node, scope.environment.context);
  }
}

export function resolveExpression(node: ast.Expression, scope: Scope): Expr {
  try {
    return resolveNode(node, scope);
  } catch (error) {
    throw placed(error, node);
  }
}

function decidingSubqueries(condition: ast.Expression): Set<ast.Expression> {
  const reached = new Set([condition]);
  for (const node of reached) {
    if (node.kind === "parentheses") reached.add(node.inner);
    else if (node.kind === "unary" && node.operator === "not") reached.add(node.operand);
    else if (node.kind === "binary" && (node.operator === "and" || node.operator === "or"))
      reached.add(node.left).add(node.right);
  }
  return reached;
}

/** The condition of a WHERE, HAVING or ON; `otherwise` is told of one that is not boolean, or is Spark's error for it. */
export function resolveCondition(
  node: ast.Expression,
  scope: Scope,
  otherwise: string | ((condition: Expr) => Expr) = "DATATYPE_MISMATCH.FILTER_NOT_BOOLEAN",
): Expr {
  const condition = resolveExpression(node, { ...scope, deciding: decidingSubqueries(node) });
  if (condition.type.kind === "boolean") return condition;
  if (holds(condition, isWindowed)) at(node, () => refuse("a window function in a condition"));
  if (typeof otherwise !== "string") return at(node, () => otherwise(condition));
  return at(node, () => raise(otherwise, `A condition must be boolean, but this is ${typeText(condition.type)}.`));
}
