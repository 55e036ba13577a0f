import type * as ast from "../../../sql/ast.js";
import type { Value } from "../../../table/table.js";
import { skippable } from "../expressions/evaluate.js";
import { type Aggregation, type Expr, holds, isFoldable, type Thunk } from "../expressions/expression.js";
import { raise, refuse } from "../expressions/failures.js";
import { lazy } from "../expressions/operations.js";
import type { AggregateCall, AggregateFunction } from "../functions/definition.js";
import { callOf, functionName } from "./calls.js";
import { resolveExpression } from "./expressions.js";
import { callText, resolved, stamped } from "./invoke.js";
import type { Scope } from "./scope.js";
import { resolveSortItem } from "./sorting.js";
import { resolveWindow } from "./window-specs.js";

const SKIP_NULLS_IN_PIVOT = new Set(["first", "first_value", "last", "last_value"]);

function checkClauses({ kind, clauses = [] }: AggregateFunction, node: ast.Call): void {
  const unheeded =
    (node.distinct && (!clauses.includes("distinct") || node.over) && "DISTINCT") ||
    (node.nulls && !clauses.includes("nulls") && `${node.nulls.toUpperCase()} NULLS`) ||
    (node.withinGroup && !clauses.includes("withinGroup") && "WITHIN GROUP") ||
    (node.filter && node.over && "FILTER and OVER");
  if (unheeded) refuse(`${unheeded} on ${functionName(node)} here`);
  if (kind === "window" && !node.over)
    raise("WINDOW_FUNCTION_WITHOUT_OVER_CLAUSE", `${functionName(node)} needs an OVER clause.`);
}

/** An aggregate's argument on the rows that count. PIVOT shields it from the others, and FILTER may not. */
function onlyWhen(condition: Expr, arg: Expr, shields: boolean): Expr {
  const duckdb = (when: string, value: string): string => `CASE WHEN ${when} THEN ${value} END`;
  const run = ([when, value]: readonly [Thunk, Thunk]): Value => {
    if (when()) return value();
    if (!shields) skippable(value)();
    return null;
  };
  const guarded = lazy(arg.type, [condition, arg], run, { duckdb, branches: shields });
  return { ...guarded, text: arg.text, written: { name: shields ? "only when" : "filtered", args: [condition, arg] } };
}

function argumentNodes(node: ast.Call): readonly ast.Expression[] {
  const [only] = node.args;
  if (functionName(node) !== "count" || node.args.length !== 1 || only?.kind !== "star") return node.args;
  if (only.qualifier.length > 0 || only.except) refuse("count of a qualified *");
  return node.distinct ? node.args : [{ ...only, kind: "number", digits: "1", suffix: "" }];
}

export function resolveAggregate(definition: AggregateFunction, node: ast.Call, outside: Scope): Expr {
  checkClauses(definition, node);
  const scope = node.over ? outside : { ...outside, inAggregate: true };
  const [plain, written] = callOf({ ...node, args: argumentNodes(node) }, scope);
  const filter = node.filter && resolveExpression(node.filter, scope);
  if (filter && filter.type.kind !== "boolean") refuse("a FILTER that is not boolean");
  if (filter && holds(filter, (part) => part.kind === "aggregation")) refuse("an aggregate inside FILTER");
  if (plain.args.length === 0 && !node.withinGroup && /^(count|mode)$/.test(plain.name)) refuse(`${plain.name}()`);
  const withinGroup = node.withinGroup?.map((item) => resolveSortItem(item, (key) => resolveExpression(key, scope)));
  const inputs = [...written(), ...(filter ? [filter] : []), ...(withinGroup ?? []).map((key) => key.expr)];
  const mentions = (test: (expr: Expr) => boolean): boolean => inputs.some((input) => holds(input, test));
  if (mentions((expr) => expr.kind === "aggregation" && expr.window !== undefined))
    refuse("a window function inside another function of rows");
  if (!node.over && mentions((expr) => expr.kind === "aggregation")) {
    raise(
      "NESTED_AGGREGATE_FUNCTION",
      "An aggregate cannot stand inside another. Compute the inner one in a subquery.",
    );
  }
  if (
    mentions(
      (expr) => (expr.kind === "column" && expr.outer === true) || (expr.kind === "operation" && expr.random === true),
    )
  ) {
    refuse("an aggregate of a random value or of an outer query's column");
  }
  const { pivotRow } = scope;
  const over = node.over === undefined ? undefined : resolveWindow(definition, node, plain, outside);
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
    filter ? filter.text && ` FILTER (WHERE ${filter.text})` : "",
    over ? over.text : "",
  ];
  return stamped(result, undefined, parts.includes(undefined) ? undefined : parts.join(""), node);
}
