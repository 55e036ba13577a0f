import type { Call as CallNode, Expression, Literal } from "../../../../logical/expressions.js";
import type { Value } from "../../../../types/values.js";
import { type Aggregation, contains, type Expr, isFoldable, readsOuterColumn } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { standingFor } from "../../expressions/operations.js";
import { around } from "../../expressions/spelling.js";
import type { AggregateCall, AggregateFunction } from "../../functions/definition.js";
import { callText, markAsCall, resolved } from "../../functions/invoke.js";
import { onlyWhen } from "../../functions/primitives.js";
import { drawsRandom } from "../../plan/properties.js";
import type { Scope } from "../names/scope.js";
import { callOf } from "./calls.js";
import { isGroupingCall } from "./grouping-calls.js";
import { isWindowed } from "./hoisting.js";
import { resolveExpression } from "./resolve-expression.js";
import { sortKey } from "./sort-keys.js";
import { resolveWindow } from "./window-specs.js";

const SKIP_NULLS_IN_PIVOT = new Set(["first", "first_value", "last", "last_value"]);

const ONE: Literal = { kind: "number", digits: "1", suffix: "" };

function checkClauses({ kind, clauses = [] }: AggregateFunction, node: CallNode): void {
  const unheeded =
    (node.distinct && (!clauses.includes("distinct") || node.over) && "DISTINCT") ||
    (node.nulls && !clauses.includes("nulls") && `${node.nulls.toUpperCase()} NULLS`) ||
    (node.withinGroup && !clauses.includes("withinGroup") && "WITHIN GROUP") ||
    (node.filter && node.over && "FILTER and OVER");
  if (unheeded) refuse(`${unheeded} on ${node.name} here`);
  if (kind === "window" && !node.over)
    raise("WINDOW_FUNCTION_WITHOUT_OVER_CLAUSE", `${node.name} needs an OVER clause.`);
}

function argumentNodes(node: CallNode): readonly Expression[] {
  const [only] = node.args;
  if (node.name !== "count" || node.args.length !== 1 || only?.kind !== "star") return node.args;
  if (only.planId !== undefined || only.pattern !== undefined) return node.args;
  if (only.qualifier.length > 0 || only.except) refuse("count of a qualified *");
  return node.distinct ? node.args : [{ kind: "literal", origin: only.origin, literal: ONE }];
}

export function resolveAggregateCall(definition: AggregateFunction, node: CallNode, outside: Scope): Expr {
  checkClauses(definition, node);
  const scope = node.over ? outside : { ...outside, inAggregate: true };
  const [plain, written] = callOf({ ...node, args: argumentNodes(node) }, scope);
  const filter = node.filter && resolveExpression(node.filter, scope);
  if (filter && filter.type.kind !== "boolean") refuse("a FILTER that is not boolean");
  if (filter && contains(filter, (part) => part.kind === "aggregation")) refuse("an aggregate inside FILTER");
  if (plain.args.length === 0 && !node.withinGroup && /^(count|mode)$/.test(plain.name)) refuse(`${plain.name}()`);
  const withinGroup = node.withinGroup?.map((item) => sortKey(item, resolveExpression(item.expression, scope)));
  const inputs = [...written(), ...(filter ? [filter] : []), ...(withinGroup ?? []).map((key) => key.expr)];
  const mentions = (test: (expr: Expr) => boolean): boolean => inputs.some((input) => contains(input, test));
  if (!node.over?.ofDataFrame && mentions(isWindowed)) refuse("a window function inside another function of rows");
  if (!node.over && mentions((expr) => expr.kind === "aggregation")) {
    raise(
      "NESTED_AGGREGATE_FUNCTION",
      "An aggregate cannot stand inside another. Compute the inner one in a subquery.",
    );
  }
  if (!node.over && mentions(isGroupingCall)) refuse("grouping() inside an aggregate");
  if (inputs.some(readsOuterColumn) || inputs.some(drawsRandom)) {
    refuse("an aggregate of a random value or of an outer query's column");
  }
  const { pivotRow } = scope;
  const over = node.over === undefined ? undefined : resolveWindow(definition, node, node.over, plain, outside);
  const call: AggregateCall = {
    ...plain,
    args: pivotRow ? plain.args.map((arg) => onlyWhen(pivotRow, arg, true)) : plain.args,
    distinct: node.distinct ?? false,
    nulls: pivotRow && SKIP_NULLS_IN_PIVOT.has(plain.name) ? "ignore" : node.nulls,
    withinGroup: pivotRow && withinGroup ? refuse("WITHIN GROUP in this pivot") : withinGroup,
    windowed: over !== undefined,
    aggregate: <T extends Value>(
      ...[name, type, args, options]: Parameters<AggregateCall["aggregate"]>
    ): Aggregation<T> => ({
      kind: "aggregation",
      name,
      type,
      args: args.map((arg) =>
        filter && !isFoldable(arg) && arg.kind !== "column" ? onlyWhen(filter, arg, false) : arg,
      ),
      distinct: false,
      filter,
      window: over?.window,
      ...options,
    }),
  };
  const result = resolved(definition, call);
  const texts = plain.args.map(({ text }, i) =>
    i === 0 && node.distinct && text !== undefined ? `DISTINCT ${text}` : text,
  );
  const parts = [
    callText(definition, call, texts),
    filter ? around(filter.text, (test) => ` FILTER (WHERE ${test})`) : "",
    over ? over.text : "",
  ];
  const marked = markAsCall(result, undefined, parts.includes(undefined) ? undefined : parts.join(""), node.origin);
  return standingFor(plain.name, marked);
}
