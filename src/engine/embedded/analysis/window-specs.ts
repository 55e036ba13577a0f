import type * as ast from "../../../sql/ast.js";
import { MICROS_PER_DAY } from "../../../table/calendar.js";
import { decimalText } from "../../../table/decimal.js";
import { type DataType, isIntegral, typeText } from "../../../table/types.js";
import { constantValue } from "../expressions/evaluate.js";
import { type Expr, holds, type SortKey, type Window } from "../expressions/expression.js";
import { refuse } from "../expressions/failures.js";
import { isOrderable } from "../expressions/ordering.js";
import { cast } from "../functions/cast/cast.js";
import type { AggregateFunction, Call } from "../functions/definition.js";
import { resolveExpression } from "./expressions.js";
import { type Scope, sameName } from "./scope.js";
import { resolveSortItem, sortable } from "./sorting.js";

type Frame = NonNullable<ast.WindowSpec["frame"]>;

/** Ranking functions that give tied rows one answer. */
const HEED_TIES = new Set(["rank", "dense_rank", "percent_rank", "cume_dist"]);
const [START, CURRENT, END] = [{ side: "preceding" }, { side: "current" }, { side: "following" }] as const;

function specOf(over: ast.WindowSpec | string, { windows = [] }: Scope): ast.WindowSpec {
  if (typeof over !== "string") return over;
  const named = windows.filter((window) => sameName(window.name, over));
  const spec = named.length === 1 && named[0]?.name === over ? named[0].spec : undefined;
  return typeof spec === "object" ? spec : refuse(`the window ${over}`);
}

interface Bound {
  readonly sql: string;
  readonly text: string | undefined;
  /** How far from the current row, for telling whether a frame runs backwards. */
  readonly distance: number;
}

function rangeOffset(offset: Expr, key: DataType, scope: Scope): string {
  const { context } = scope.environment;
  const value = constantValue(offset);
  if (
    isIntegral(offset.type) &&
    (isIntegral(key) || key.kind === "date" || key.kind === "decimal" || key.kind === "double")
  ) {
    if (key.kind !== "date" && constantValue(cast(offset, key, context, "try")) === null)
      refuse("a RANGE wider than its type");
    return key.kind === "date" && offset.type.kind !== "int" ? refuse("this RANGE on a date") : String(value);
  }
  if (
    offset.type.kind === "decimal" &&
    (key.kind === "double" || (key.kind === "decimal" && key.scale >= offset.type.scale))
  ) {
    if (constantValue(cast(offset, key, context, "try")) === null) refuse("a RANGE wider than its type");
    return decimalText(value as bigint, offset.type.scale);
  }
  // An instant is held in UTC, where every day has 24 hours.
  const plainClock =
    key.kind === "timestamp_ntz" || (key.kind === "timestamp" && /^(Etc\/)?(UTC|GMT|Z)$/.test(context.zone.id));
  if (offset.type.kind === "dayTimeInterval" && plainClock) return `to_microseconds(${value})`;
  if (offset.type.kind === "dayTimeInterval" && key.kind === "date" && offset.type.to === "day")
    return String((value as bigint) / MICROS_PER_DAY);
  if (offset.type.kind === "yearMonthInterval" && (plainClock || key.kind === "date")) return `to_months(${value})`;
  return refuse(`a RANGE of ${typeText(offset.type)} over ${typeText(key)} here`);
}

function resolveBound(bound: ast.FrameBound, unit: Frame["unit"], keys: readonly SortKey[], scope: Scope): Bound {
  if (bound.side === "current") return { sql: "CURRENT ROW", text: "CURRENT ROW", distance: 0 };
  const [side, sign] = [bound.side.toUpperCase(), bound.side === "preceding" ? -1 : 1];
  if (!bound.offset) return { sql: `UNBOUNDED ${side}`, text: `UNBOUNDED ${side}`, distance: sign * Infinity };
  const offset = resolveExpression(bound.offset, scope);
  const value = offset.kind === "constant" ? offset.value : undefined;
  if (!(typeof value === "number" || typeof value === "bigint") || !(value >= 0))
    return refuse("this bound of a window frame");
  const distance = sign * (offset.type.kind === "decimal" ? Number(value) / 10 ** offset.type.scale : Number(value));
  if (unit === "rows") {
    return offset.type.kind === "int"
      ? { sql: `${value} ${side}`, text: `${value} ${side}`, distance }
      : refuse("this bound of a window frame");
  }
  const [key] = keys;
  if (!key || keys.length > 1) return refuse("a RANGE with offsets over anything but one sort key");
  return { sql: `${rangeOffset(offset, key.expr.type, scope)} ${side}`, text: undefined, distance };
}

function resolveFrame({ unit, from, to }: Frame, keys: readonly SortKey[], scope: Scope): Omit<Bound, "distance"> {
  const [first, last] = [resolveBound(from, unit, keys, scope), resolveBound(to, unit, keys, scope)];
  if (first.distance > last.distance || first.distance === Infinity || last.distance === -Infinity)
    refuse("a frame that ends before it starts");
  if (unit === "range" && keys.length === 0) refuse("a RANGE with no ORDER BY");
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
  node: ast.Call,
  call: Call,
  scope: Scope,
): { window: Window; text: string | undefined } {
  const spec = specOf(node.over ?? "", scope);
  const partitionBy = spec.partitionBy.map((part) => resolveExpression(part, scope));
  const orderBy = spec.orderBy.map((item) => resolveSortItem(item, (key) => resolveExpression(key, scope)));
  const keys = [...partitionBy, ...orderBy.map((key) => key.expr)];
  if (
    keys.some(
      (key) =>
        !isOrderable(key.type) ||
        holds(key, (part) => (part.kind === "aggregation" && part.window !== undefined) || part.kind === "subquery"),
    )
  ) {
    refuse("this key of a window");
  }
  const framed = definition.kind === "aggregate" || (definition.clauses?.includes("frame") ?? false);
  if (definition.kind === "window" && orderBy.length === 0) refuse(`${call.name} over a window with no ORDER BY`);
  if (!framed && spec.frame) refuse(`a frame for ${call.name}`);
  if ((node.withinGroup || call.name === "median") && (orderBy.length > 0 || spec.frame))
    refuse(`${call.name} over an ordered window`);
  const written: Frame =
    spec.frame ??
    (orderBy.length > 0 ? { unit: "range", from: START, to: CURRENT } : { unit: "rows", from: START, to: END });
  const frame = framed ? resolveFrame(written, orderBy, scope) : undefined;
  const countsRows =
    written.unit === "rows" && [written.from, written.to].some((bound) => bound.side === "current" || bound.offset);
  const window = {
    partitionBy,
    orderBy: orderBy.map(sortable),
    frame: frame?.sql,
    splitsTies: framed ? countsRows : !HEED_TIES.has(call.name),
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
