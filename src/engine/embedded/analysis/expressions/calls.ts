import {
  ANONYMOUS,
  type Call as CallNode,
  type Expression,
  type ExpressionOf,
} from "../../../../logical/expressions.js";
import { type DataType, VOID } from "../../../../types/data-types.js";
import { fromLambda } from "../../duckdb/too-big.js";
import { contains, type Expr, findAll, type Variable } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { constant } from "../../expressions/operations.js";
import { around } from "../../expressions/spelling.js";
import { timeWindows } from "../../functions/datetime/time-window.js";
import type { Call, FunctionDefinition, Lambda } from "../../functions/definition.js";
import { findFunction, findInternalFunction } from "../../functions/function-table.js";
import { callText, markAsCall, plainCall, resolved, writtenName } from "../../functions/invoke.js";
import { opaque } from "../../functions/primitives.js";
import { unknownFunction } from "../../functions/spark-only.js";
import { checkVariantUse } from "../../functions/variant/allowed.js";
import { parsePath } from "../../functions/variant/paths.js";
import { reference } from "../../plan/plan.js";
import type { Scope } from "../names/scope.js";
import { expandStar } from "../names/stars.js";
import { resolveAggregateCall } from "./aggregate-calls.js";
import { checkNotCompared } from "./char-padding.js";
import { groupingPlaceholder } from "./grouping-calls.js";
import { pythonFunctionOf, resolvePythonCall } from "./python.js";
import { resolveExpression } from "./resolve-expression.js";
import { resolveSqlCall } from "./sql-functions.js";
import { WINDOW_TIME, windowTime } from "./window-time.js";

/** Entries that stand for syntax, and that SQL cannot call by name. */
const SYNTAX_ONLY = new Set(["case", "[]", ":"]);

const TAKE_LAMBDAS = new Set(
  "aggregate array_sort exists filter forall map_filter map_zip_with reduce transform transform_keys transform_values zip_with".split(
    " ",
  ),
);

/** `v:a.b[0]` is named after its last key. */
export function variantPathName(node: Expression): string | undefined {
  const path = node.kind === "operation" && node.name === ":" ? node.args[1] : undefined;
  if (path?.kind !== "literal" || path.literal.kind !== "string") return undefined;
  return parsePath(path.literal.value)?.findLast((step) => typeof step === "string");
}

/** The name that an expression gives to a struct's field. */
export function impliedFieldName(node: Expression): string | undefined {
  if (node.kind === "operation") return variantPathName(node);
  if (node.kind === "aliased") return node.name;
  if (node.kind === "index")
    return node.index.kind === "literal" && node.index.literal.kind === "string" ? node.index.literal.value : undefined;
  return node.kind === "column" ? node.name.at(-1) : node.kind === "field" ? node.name : undefined;
}

/** `frame["s.a"]`, which Spark resolves at once, and so keeps under the alias `a`. */
export const isFieldOfFrame = (node: Expression, expr: Expr): boolean =>
  node.kind === "column" && node.planId !== undefined && node.name.length > 1 && expr.kind === "operation";

interface Argument {
  readonly expr: Expr;
  readonly name: string | undefined;
  /** Absent for one of a star's. */
  readonly node?: Expression;
}

/** A DataFrame's `struct` is an ordinary call, so it sees its arguments resolved, and a map's value lends no name. */
function lentName(callee: string, { expr, name, node }: Argument): string | undefined {
  if (name?.startsWith(ANONYMOUS)) refuse("a field that is named after a lambda's variable (give it an alias)");
  if (callee !== "struct" || name === undefined || !node || node.kind === "aliased" || expr.kind !== "operation")
    return name;
  if (isFieldOfFrame(node, expr)) return name;
  const [operation] = expr.written?.name.split(" ") ?? [];
  if (operation === "field") return name;
  return operation === "fields" || operation === "[]" ? undefined : refuse(`the name of the field ${name}`);
}

export function resolveArguments(nodes: readonly Expression[], scope: Scope): Argument[] {
  return nodes.flatMap((node): Argument[] => {
    if (node.kind === "star")
      return scope.expandsStars ? expandStar(node, scope) : refuse("a * in a call outside a select list and WHERE");
    if (node.kind === "lambda") return [{ expr: constant(VOID, null), name: undefined }];
    return [{ expr: resolveExpression(node, scope), name: impliedFieldName(node), node }];
  });
}

function resolveLambda(node: ExpressionOf<"lambda">, types: readonly DataType[], scope: Scope): Lambda {
  const names = node.parameters.map((name) => name.toLowerCase());
  if (names.length !== types.length) {
    raise(
      "INVALID_LAMBDA_FUNCTION_CALL.NUM_ARGS_MISMATCH",
      `This lambda must take ${types.length} arguments, not ${names.length}.`,
    );
  }
  if (new Set(names).size < names.length)
    raise("INVALID_LAMBDA_FUNCTION_CALL.DUPLICATE_ARG_NAMES", "A lambda's arguments must differ in name.");
  const depth = scope.lambdaDepth ?? 0;
  const parameters = types.map(
    (type, i): Variable => ({
      kind: "variable",
      type,
      slot: { value: null },
      position: `${depth}.${i}`,
      text: "namedlambdavariable()",
    }),
  );
  const variables = new Map([
    ...(scope.variables ?? []),
    ...parameters.map((variable, i) => [names[i] ?? "", variable] as const),
  ]);
  const body = resolveExpression(node.body, { ...scope, variables, lambdaDepth: depth + 1 });
  const aggregations = findAll([body], (expr) => expr.kind === "aggregation");
  if (findAll(aggregations, (expr) => expr.kind === "variable").length > 0)
    refuse("an aggregate of a lambda's argument");
  return {
    body,
    apply(thunk, ...values) {
      for (const [i, parameter] of parameters.entries()) parameter.slot.value = values[i] ?? null;
      return fromLambda(thunk());
    },
  };
}

/** The call with its arguments resolved, and a way to list them afterwards with each lambda's body in its place. */
export function callOf(node: CallNode, scope: Scope): [Call, () => Expr[]] {
  const { name } = node;
  const resolved = resolveArguments(node.args, scope);
  const lambdas = node.args.map((arg) => (arg.kind === "lambda" ? arg : undefined));
  if (lambdas.some(Boolean) && resolved.length !== node.args.length) refuse("a * beside a lambda");
  const bodies = new Map<number, Expr>();
  const call: Call = {
    ...plainCall(
      name,
      resolved.map((arg) => arg.expr),
      scope.environment.context,
    ),
    keywordForm: node.keywordForm ?? false,
    trimSide: node.trimSide,
    nameOf: (i) => resolved[i] && lentName(name, resolved[i]),
    lambdaArity: (i) => lambdas[i]?.parameters.length,
    lambda(i, types) {
      const lambda = resolveLambda(lambdas[i] ?? refuse(`${name} without a lambda`), types, scope);
      checkVariantUse({ name, args: [lambda.body] });
      const text = around(
        lambda.body.text,
        (body) => `lambdafunction(${body}${", namedlambdavariable()".repeat(types.length)})`,
      );
      bodies.set(i, { ...lambda.body, text });
      return lambda;
    },
  };
  const written = (): Expr[] => {
    const args = call.args.map((arg, i) => (lambdas[i] ? (bodies.get(i) ?? refuse(`a lambda given to ${name}`)) : arg));
    if (bodies.size > 0 && args.some((arg) => contains(arg, (part) => part.kind === "subquery")))
      refuse("a subquery beside a lambda");
    return args;
  };
  return [call, written];
}

export function checkNoClauses(node: CallNode): void {
  if (node.distinct || node.filter || node.nulls || node.over || node.withinGroup) {
    refuse(`DISTINCT, FILTER, OVER or the like on ${node.name}`);
  }
}

export function resolveScalar(
  definition: Extract<FunctionDefinition, { kind: "scalar" | "generator" }>,
  node: CallNode,
  scope: Scope,
): Expr {
  const [call, written] = callOf(node, scope);
  checkNotCompared(call, scope.environment);
  const hasLambda = call.args.some((_, i) => call.lambdaArity(i) !== undefined);
  // Spark's error for this depends on the function and on its other arguments.
  if (hasLambda && !TAKE_LAMBDAS.has(call.name)) refuse(`a lambda given to ${call.name}, which takes none,`);
  const result = resolved(definition, call);
  const args = written();
  return markAsCall(
    result,
    { name: writtenName(definition, call), args },
    callText(
      definition,
      call,
      args.map((arg) => arg.text),
    ),
    node.origin,
  );
}

export function resolveCall(node: CallNode, scope: Scope): Expr {
  const udf = pythonFunctionOf(node, scope);
  if (udf) return resolvePythonCall(udf, node, scope);
  const { name } = node;
  const definition = node.internal
    ? (findInternalFunction(name) ?? refuse(`the function ${name}`))
    : SYNTAX_ONLY.has(name)
      ? undefined
      : findFunction(name);
  if (definition?.kind === "aggregate" || definition?.kind === "window")
    return resolveAggregateCall(definition, node, scope);
  if (name === "window" && scope.timeWindow) {
    checkNoClauses(node);
    const [call] = callOf(node, scope);
    return scope.timeWindow(markAsCall(timeWindows(call), { name, args: call.args }, undefined, node.origin));
  }
  if (name === WINDOW_TIME && !scope.timeWindow) {
    checkNoClauses(node);
    return windowTime(callOf(node, scope)[0]);
  }
  if (name === "grouping" || name === "grouping_id") {
    checkNoClauses(node);
    return groupingPlaceholder(callOf(node, scope)[0]);
  }
  if (name === "input_file_name" && scope.inputFile && !scope.inAggregate && node.args.length === 0) {
    checkNoClauses(node);
    return markAsCall(opaque(reference(scope.inputFile)), { name, args: [] }, `${name}()`, node.origin);
  }
  if (!definition) {
    const declared = scope.environment.declarations.sqlFunction(name) ?? unknownFunction(name);
    checkNoClauses(node);
    return resolveSqlCall(declared, node, scope);
  }
  if (definition.kind === "generator") return refuse(`${name} anywhere but at the top of a select list or in FROM`);
  checkNoClauses(node);
  return resolveScalar(definition as Extract<FunctionDefinition, { kind: "scalar" }>, node, scope);
}
