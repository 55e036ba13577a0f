import type { Literal } from "../../../../logical/expressions.js";
import { dateText, wallClockText } from "../../../../types/calendar.js";
import { DATE, type DataType, TIMESTAMP, TIMESTAMP_NTZ } from "../../../../types/data-types.js";
import { intervalText } from "../../../../types/interval.js";
import type { Value } from "../../../../types/values.js";
import type { Context } from "../../expressions/context.js";
import type { Expr } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { constant } from "../../expressions/operations.js";
import { parseDateText, parseTimestampNtzText, parseTimestampText } from "../cast/datetime-text.js";
import { parseIntervalText } from "../cast/interval-text.js";
import { durationOf, intervalOf, readCalendarInterval } from "./interval-math.js";

type DatetimeNode = Extract<Literal, { kind: "typedLiteral" | "interval" | "intervalRange" }>;

const YEAR_MONTH_FIELDS = ["year", "month"] as const;
const DAY_TIME_FIELDS = ["day", "hour", "minute", "second"] as const;

const intervalConstant = (type: DataType, value: Value): Expr => ({
  ...constant(type, value),
  text: intervalText(value, type),
});

function unitsLiteral(text: string): Expr {
  const interval = readCalendarInterval(text);
  const fields = new Set(
    text
      .toLowerCase()
      .replaceAll("week", "day")
      .match(/year|month|day|hour|minute|second/g),
  );
  const [firstLong, lastLong = firstLong] = YEAR_MONTH_FIELDS.filter((field) => fields.has(field));
  const short = DAY_TIME_FIELDS.filter((field) => fields.has(field));
  if (firstLong && lastLong) {
    if (short.length > 0) refuse("an interval literal that mixes years or months with days or times");
    return intervalConstant({ kind: "yearMonthInterval", from: firstLong, to: lastLong }, interval[0]);
  }
  const type = { kind: "dayTimeInterval", from: short[0] ?? "day", to: short.at(-1) ?? "second" } as const;
  return intervalConstant(type, intervalOf(durationOf(interval), type));
}

function rangeType(from: string, to: string): DataType {
  if (from === "year" && to === "month") return { kind: "yearMonthInterval", from, to };
  const [first, last] = DAY_TIME_FIELDS.filter((field) => field === from || field === to);
  if (first === from && last) return { kind: "dayTimeInterval", from: first, to: last };
  return refuse(`an interval from ${from} to ${to}`);
}

function rangeLiteral({ negated, value, from, to }: Extract<DatetimeNode, { kind: "intervalRange" }>): Expr {
  const type = rangeType(from.toLowerCase(), to.toLowerCase());
  const text = negated ? `-${value}`.replace(/^--/, "") : value;
  return intervalConstant(type, parseIntervalText(text, type));
}

function pointLiteral(name: string, written: string, context: Context): Expr {
  if (/^\s*(now|today|tomorrow|yesterday|epoch\b.*\S)/i.test(written)) refuse(`the ${name} '${written}'`);
  const isEpoch = /^ *epoch *$/i.test(written);
  const invalid = (): never => raise("INVALID_TYPED_LITERAL", `'${written}' is not a valid ${name}.`);
  if (name === "date") {
    const days = isEpoch ? 0 : (parseDateText(written) ?? invalid());
    return { ...constant(DATE, days), text: `DATE '${dateText(days)}'` };
  }
  if (name === "timestamp_ntz") {
    const local = isEpoch ? 0n : (parseTimestampNtzText(written) ?? invalid());
    return { ...constant(TIMESTAMP_NTZ, local), text: `TIMESTAMP_NTZ '${wallClockText(local)}'` };
  }
  const instant = isEpoch ? 0n : (parseTimestampText(written, context.zone) ?? invalid());
  return { ...constant(TIMESTAMP, instant), text: `TIMESTAMP '${wallClockText(context.zone.toLocal(instant))}'` };
}

/** The constant for a date, timestamp or interval literal. */
export function datetimeLiteral(node: DatetimeNode, context: Context): Expr {
  if (node.kind === "intervalRange") return rangeLiteral(node);
  if (node.kind === "interval") {
    if (node.parts.some(({ amount }) => /[a-z]/i.test(amount))) refuse("an interval with letters in its amount");
    return unitsLiteral(node.parts.map(({ amount, unit }) => ` ${amount} ${unit}`).join(""));
  }
  if (node.type === "interval") return unitsLiteral(node.value);
  if (!/^(date|timestamp(_[ln]tz)?)$/.test(node.type)) refuse(`a literal of type ${node.type}`);
  return pointLiteral(node.type, node.value, context);
}
