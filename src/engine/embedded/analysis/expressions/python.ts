import type { Call as CallNode, Expression, WindowSpec } from "../../../../logical/expressions.js";
import { PYTHON_CALL, type PythonFunction } from "../../../../logical/python.js";
import { isNumeric } from "../../../../types/data-types.js";
import type { Row, Value } from "../../../../types/values.js";
import { type Aggregation, type Expr, type Operation, readsOuterColumn } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { eager } from "../../expressions/operations.js";
import { collect, tuple } from "../../functions/aggregates/parts.js";
import type { AggregateFunction } from "../../functions/definition.js";
import { markAsCall } from "../../functions/invoke.js";
import { newId } from "../../plan/plan.js";
import type { Scope } from "../names/scope.js";
import { resolveAggregateCall } from "./aggregate-calls.js";
import { checkNoClauses, resolveArguments } from "./calls.js";

const PRINTED_AS_SQL = /^([-+*/%=<>]|[<>]=|upper|lower|length|concat|coalesce|count|sum|min|max)$/;

/** PrettyPythonUDF prints its arguments with toString, which for these is the same as their SQL. */
function printsAsSql(node: Expression, scope: Scope): boolean {
  if (node.kind === "literal") {
    const { literal } = node;
    if (literal.kind !== "value") return /^(string|number|boolean|null)$/.test(literal.kind);
    return isNumeric(literal.type) || /^(string|boolean|void)$/.test(literal.type.kind);
  }
  if (node.kind === "field") return printsAsSql(node.base, scope);
  if (node.kind !== "call" && node.kind !== "operation") return node.kind === "column" || node.kind === "star";
  if (node.kind === "call" && (node.over || node.distinct || node.filter)) return false;
  if (node.kind === "call" && pythonFunctionOf(node, scope)) return true;
  const isUnary = /^\W/.test(node.name) && node.args.length < 2;
  return PRINTED_AS_SQL.test(node.name) && !isUnary && node.args.every((arg) => printsAsSql(arg, scope));
}

export const pythonFunctionOf = (node: CallNode, { environment }: Scope): PythonFunction | undefined =>
  node.python?.() ?? environment.declarations.pythonFunction?.(node.name);

function spelled(
  { name, keywords }: PythonFunction,
  texts: readonly (string | undefined)[],
  node: CallNode,
  scope: Scope,
): string | undefined {
  if (texts.includes(undefined) || !node.args.every((arg) => printsAsSql(arg, scope))) return undefined;
  return `${name}(${texts.map((text, i) => (keywords[i] === undefined ? text : `${keywords[i]} => ${text}`)).join(", ")})`;
}

/** The call on `args`. For an aggregate, `group` is the list of their values. */
function pythonCall(udf: PythonFunction, args: readonly Expr[], node: CallNode, scope: Scope, group?: Expr): Operation {
  const { python: calls = refuse("a UDF in this place"), zone } = scope.environment.context;
  if (args.some(readsOuterColumn)) refuse("a UDF on a column of the query around it");
  const inputs = args.map(({ type }) => type);
  const site = { function: udf, inputs, zone: zone.id, origin: node.origin, rank: newId() };
  const run = (...values: Value[]): Value => calls.resultOf(site, group ? ((values[0] ?? []) as Row) : values);
  const operands = group ? [group] : args;
  const written = { name: `${PYTHON_CALL} ${udf.identity}`, args: operands };
  return { ...eager(udf.type, operands, run), foldable: false, python: site, written };
}

const isWholePartition = ({ frame, orderBy }: WindowSpec): boolean =>
  frame ? [frame.from, frame.to].every((bound) => bound.side !== "current" && !bound.offset) : orderBy.length === 0;

function resolveAggregate(udf: PythonFunction, node: CallNode, scope: Scope): Expr {
  if (scope.pivotRow || node.filter) refuse(`the UDF ${udf.name} in a pivot or with FILTER`);
  // There Spark passes slices, whose index does not start at 0.
  if (node.over && !isWholePartition(node.over)) refuse(`the UDF ${udf.name} over a part of a partition`);
  const definition: AggregateFunction = {
    kind: "aggregate",
    names: [PYTHON_CALL],
    examples: [],
    display: (texts) => spelled(udf, texts, node, scope),
    resolve(call) {
      if (call.args.length === 0) refuse(`the UDF ${udf.name} with no arguments`);
      const rows = collect(call, tuple(call.args), { order: call.windowed ? "followed" : "jumbled" });
      return pythonCall(udf, call.args, node, scope, { ...(rows as Aggregation), standsFor: PYTHON_CALL });
    },
  };
  return resolveAggregateCall(definition, { ...node, name: PYTHON_CALL }, scope);
}

export function resolvePythonCall(udf: PythonFunction, node: CallNode, scope: Scope): Expr {
  if (!udf.deterministic) refuse(`the nondeterministic UDF ${udf.name}`);
  if (scope.variables || node.args.some(({ kind }) => kind === "lambda"))
    refuse(`the UDF ${udf.name} in a lambda or a SQL function`);
  if (udf.aggregates) return resolveAggregate(udf, node, scope);
  checkNoClauses(node);
  const args = resolveArguments(node.args, scope).map(({ expr }) => expr);
  const call = pythonCall(udf, args, node, scope);
  const texts = args.map(({ text }) => text);
  return markAsCall(call, call.written, spelled(udf, texts, node, scope), node.origin);
}

/** Spark's INVALID_PANDAS_UDF_PLACEMENT */
export function checkNotMixed(aggregations: readonly Aggregation[]): void {
  if (new Set(aggregations.map(({ standsFor }) => standsFor === PYTHON_CALL)).size > 1)
    refuse("a pandas aggregate beside one of Spark's own");
}
