import type { Call as CallNode, Frame, FrameBound, WindowSpec } from "../../../../logical/expressions.js";
import type { DataType } from "../../../../types/data-types.js";
import type { Expr } from "../../expressions/expression.js";
import { contains, type SortKey, type Window } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { isOrderable } from "../../expressions/ordering.js";
import type { AggregateFunction, Call } from "../../functions/definition.js";
import { rangeOffset } from "../../functions/windows/range-offset.js";
import { becomesJoin } from "../../plan/properties.js";
import type { Scope } from "../names/scope.js";
import { isWindowed } from "./hoisting.js";
import { resolveExpression } from "./resolve-expression.js";
import { sortable, sortKey } from "./sort-keys.js";

/** Ranking functions that give tied rows one answer. */
const HEED_TIES = new Set(["rank", "dense_rank", "percent_rank", "cume_dist"]);
const [START, CURRENT, END] = [{ side: "preceding" }, { side: "current" }, { side: "following" }] as const;

interface Bound {
  readonly sql: string;
  readonly text: string | undefined;
  /** How far from the current row, for telling whether a frame runs backwards. */
  readonly distance: number;
}

function resolveBound(bound: FrameBound, unit: Frame["unit"], keys: readonly SortKey[], scope: Scope): Bound {
  if (bound.side === "current") return { sql: "CURRENT ROW", text: "CURRENT ROW", distance: 0 };
  const [side, sign] = [bound.side.toUpperCase(), bound.side === "preceding" ? -1 : 1];
  if (!bound.offset) return { sql: `UNBOUNDED ${side}`, text: `UNBOUNDED ${side}`, distance: sign * Infinity };
  const { offset: node } = bound;
  // A DataFrame's bounds all follow the current row, by a number that may be negative.
  if (node.kind === "literal" && node.literal.kind === "value" && sign > 0) {
    const { type, value } = node.literal as { type: DataType; value: number | bigint };
    const size = { ...node, literal: { kind: "value", type, value: value < 0 ? -value : value } } as const;
    const sized = offsetBound(resolveExpression(size, scope), value < 0 ? -1 : 1, unit, keys, scope);
    return { ...sized, text: `${value} FOLLOWING` };
  }
  return offsetBound(resolveExpression(node, scope), sign, unit, keys, scope);
}

function offsetBound(offset: Expr, sign: number, unit: Frame["unit"], keys: readonly SortKey[], scope: Scope): Bound {
  const side = sign < 0 ? "PRECEDING" : "FOLLOWING";
  const value = offset.kind === "constant" ? offset.value : undefined;
  if (!(typeof value === "number" || typeof value === "bigint") || !(value >= 0))
    return refuse("a bound of a window frame that is negative or no literal");
  const distance = sign * (offset.type.kind === "decimal" ? Number(value) / 10 ** offset.type.scale : Number(value));
  if (unit === "rows") {
    return offset.type.kind === "int"
      ? { sql: `${value} ${side}`, text: `${value} ${side}`, distance }
      : refuse("a bound of a ROWS frame that is no int");
  }
  const [key] = keys;
  if (!key || keys.length > 1) return refuse("a RANGE with offsets over anything but one sort key");
  return { sql: `${rangeOffset(offset, key.expr.type, scope.environment.context)} ${side}`, text: undefined, distance };
}

function resolveFrame({ unit, from, to }: Frame, keys: readonly SortKey[], scope: Scope): Omit<Bound, "distance"> {
  const [first, last] = [resolveBound(from, unit, keys, scope), resolveBound(to, unit, keys, scope)];
  if (first.distance > last.distance || first.distance === Infinity || last.distance === -Infinity)
    refuse("a frame that ends before it starts");
  const between = (a: string, b: string): string => `${unit.toUpperCase()} BETWEEN ${a} AND ${b}`;
  return { sql: between(first.sql, last.sql), text: first.text && last.text && between(first.text, last.text) };
}

/** The frame that Spark shows in the name of a function that takes none. */
function impliedFrameText(call: Call): string | undefined {
  if (call.name !== "lag" && call.name !== "lead") {
    return `${call.name === "cume_dist" ? "RANGE" : "ROWS"} BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW`;
  }
  const [, offset] = call.args;
  const rows = offset === undefined ? 1 : offset.kind === "constant" ? offset.value : undefined;
  if (typeof rows !== "number") return undefined;
  const bound = `${call.name === "lag" ? -rows : rows} FOLLOWING`;
  return `ROWS BETWEEN ${bound} AND ${bound}`;
}

export function resolveWindow(
  definition: AggregateFunction,
  node: CallNode,
  spec: WindowSpec,
  call: Call,
  scope: Scope,
): { window: Window; text: string | undefined } {
  const partitionBy = spec.partitionBy.map((part) => resolveExpression(part, scope));
  const orderBy = spec.orderBy.map((item) => sortKey(item, resolveExpression(item.expression, scope)));
  const keys = [...partitionBy, ...orderBy.map((key) => key.expr)];
  const isUnusual = (part: Expr): boolean => (isWindowed(part) && !spec.ofDataFrame) || becomesJoin(part);
  if (keys.some((key) => !isOrderable(key.type) || contains(key, isUnusual)))
    refuse("a map, a window function, EXISTS, IN or a correlated subquery as a key of a window");
  const framed = definition.kind === "aggregate" || (definition.clauses?.includes("frame") ?? false);
  if (definition.kind === "window" && orderBy.length === 0) refuse(`${call.name} over a window with no ORDER BY`);
  const frameOf = ({ frame }: WindowSpec): string | undefined => frame && resolveFrame(frame, orderBy, scope).text;
  const isImplied = (): boolean => spec.ofDataFrame === true && frameOf(spec) === (impliedFrameText(call) ?? "");
  if (!framed && spec.frame && !isImplied()) refuse(`a frame for ${call.name}`);
  if ((node.withinGroup || call.name === "median") && (orderBy.length > 0 || spec.frame))
    refuse(`${call.name} over an ordered window`);
  const written: Frame =
    spec.frame ??
    (orderBy.length > 0 ? { unit: "range", from: START, to: CURRENT } : { unit: "rows", from: START, to: END });
  const frame = framed ? resolveFrame(written, orderBy, scope) : undefined;
  const isWhole = [written.from, written.to].every((bound) => bound.side !== "current" && !bound.offset);
  if (written.unit === "range" && orderBy.length === 0 && !(isWhole && spec.ofDataFrame))
    refuse("a RANGE with no ORDER BY");
  const window = {
    partitionBy,
    orderBy: orderBy.map(sortable),
    frame: frame?.sql,
    splitsTies: framed ? written.unit === "rows" && !isWhole : !HEED_TIES.has(call.name),
  };
  const sorted = orderBy.map(
    ({ expr, descending, nullsFirst }) =>
      `${expr.text} ${descending ? "DESC" : "ASC"} NULLS ${nullsFirst ? "FIRST" : "LAST"}`,
  );
  const frameText = frame ? frame.text : impliedFrameText(call);
  if (frameText === undefined || keys.some((key) => key.text === undefined)) return { window, text: undefined };
  const partitions = partitionBy.length > 0 ? `PARTITION BY ${partitionBy.map((key) => key.text).join(", ")} ` : "";
  return {
    window,
    text: ` OVER (${partitions}${sorted.length > 0 ? `ORDER BY ${sorted.join(", ")} ` : ""}${frameText})`,
  };
}
