import {
  fractionText,
  MICROS_PER_DAY,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  twoDigits,
} from "./calendar.js";
import { type DataType, type DayTimeType, typeText, type YearMonthType } from "./data-types.js";
import { absolute, parseDecimal, pow10 } from "./decimal.js";
import type { Value } from "./values.js";

type CalendarInterval = readonly [months: number, days: number, micros: bigint];

/** A unit, with what it holds of the smallest one and the mark before it when it does not come first. */
const YEAR_MONTH = [
  { name: "year", size: 12n, mark: "" },
  { name: "month", size: 1n, mark: "-" },
];
const DAY_TIME = [
  { name: "day", size: MICROS_PER_DAY, mark: "" },
  { name: "hour", size: MICROS_PER_HOUR, mark: " " },
  { name: "minute", size: MICROS_PER_MINUTE, mark: ":" },
  { name: "second", size: MICROS_PER_SECOND, mark: ":" },
];

function unitsOf(type: YearMonthType | DayTimeType): typeof DAY_TIME {
  const all = type.kind === "yearMonthInterval" ? YEAR_MONTH : DAY_TIME;
  const names = all.map((unit) => unit.name);
  return all.slice(names.indexOf(type.from), names.indexOf(type.to) + 1);
}

const qualifier = (type: DataType): string => typeText(type).slice("interval ".length).toUpperCase();

/** A non-null interval as Spark casts it to a string. */
export function intervalText(value: Value, type: DataType): string {
  if (type.kind !== "yearMonthInterval" && type.kind !== "dayTimeInterval") {
    return calendarText(value as CalendarInterval);
  }
  const amount = BigInt(value as number | bigint);
  let rest = absolute(amount);
  let text = amount < 0n ? "-" : "";
  for (const [index, unit] of unitsOf(type).entries()) {
    const count = rest / unit.size;
    rest %= unit.size;
    if (index > 0) text += unit.mark;
    text += type.kind === "yearMonthInterval" || unit.name === "day" ? count : twoDigits(count);
  }
  return `INTERVAL '${text}${type.to === "second" ? fractionText(rest) : ""}' ${qualifier(type)}`;
}

function calendarText([months, days, micros]: CalendarInterval): string {
  const inMinute = micros % MICROS_PER_MINUTE;
  const seconds = absolute(inMinute) / MICROS_PER_SECOND + fractionText(absolute(inMinute) % MICROS_PER_SECOND);
  const parts = [
    `${Math.trunc(months / 12)} years`,
    `${months % 12} months`,
    `${days} days`,
    `${micros / MICROS_PER_HOUR} hours`,
    `${(micros % MICROS_PER_HOUR) / MICROS_PER_MINUTE} minutes`,
    `${inMinute < 0n ? "-" : ""}${seconds} seconds`,
  ];
  return parts.filter((part) => !part.startsWith("0 ")).join(" ") || "0 seconds";
}

/** Reads what `intervalText` writes, in any case, or just the part of it in quotes. */
export function parseInterval(text: string, type: DataType): Value | undefined {
  if (type.kind !== "yearMonthInterval" && type.kind !== "dayTimeInterval") return parseCalendar(text);
  const body = new RegExp(`^INTERVAL '(.*)' ${qualifier(type)}$`, "i").exec(text)?.[1] ?? text;
  const units = unitsOf(type);
  const counts = units.map((unit, index) => (index === 0 ? "(\\d+)" : `${unit.mark}(\\d\\d?)`)).join("");
  const match = new RegExp(`^[+-]?${counts}${type.to === "second" ? "(?:\\.(\\d{1,6}))?" : ""}$`).exec(body);
  if (!match) return undefined;
  let amount = BigInt((match[units.length + 1] ?? "").padEnd(6, "0"));
  for (const [index, unit] of units.entries()) {
    const part = BigInt(match[index + 1] ?? 0) * unit.size;
    const larger = units[index - 1];
    if (larger && part >= larger.size) return undefined;
    amount += part;
  }
  if (body.startsWith("-")) amount = -amount;
  if (type.kind === "yearMonthInterval") return BigInt.asIntN(32, amount) === amount ? Number(amount) : undefined;
  return BigInt.asIntN(64, amount) === amount ? amount : undefined;
}

/** Each unit's place in a calendar interval, and its size there. */
const CALENDAR_UNITS = new Map<string, readonly [number, bigint]>([
  ["year", [0, 12n]],
  ["month", [0, 1n]],
  ["day", [1, 1n]],
  ["hour", [2, MICROS_PER_HOUR]],
  ["minute", [2, MICROS_PER_MINUTE]],
  ["second", [2, MICROS_PER_SECOND]],
]);

function parseCalendar(text: string): CalendarInterval | undefined {
  const words = text.toLowerCase().split(" ");
  const totals = [0n, 0n, 0n];
  for (let at = 0; at < words.length; at += 2) {
    const count = parseDecimal(words[at] ?? "");
    const unit = CALENDAR_UNITS.get(words[at + 1]?.replace(/s$/, "") ?? "");
    if (!count || !unit) return undefined;
    const [place, size] = unit;
    if ((count.unscaled * size) % pow10(count.scale) !== 0n) return undefined;
    totals[place] = (totals[place] ?? 0n) + (count.unscaled * size) / pow10(count.scale);
  }
  const [months = 0n, days = 0n, micros = 0n] = totals;
  const fits = totals.every((total, place) => BigInt.asIntN(place === 2 ? 64 : 32, total) === total);
  return fits ? [Number(months), Number(days), micros] : undefined;
}
