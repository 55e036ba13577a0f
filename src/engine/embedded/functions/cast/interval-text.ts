import { MICROS_PER_DAY, MICROS_PER_HOUR, MICROS_PER_MINUTE, MICROS_PER_SECOND } from "../../../../types/calendar.js";
import { type DataType, type DayTimeType, typeText, type YearMonthType } from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import { raise, refuse } from "../../expressions/failures.js";
import { trimBlanks } from "./number-text.js";

export type AnsiIntervalType = YearMonthType | DayTimeType;

/** Each unit's size in months or microseconds, its digits when it comes first, and the mark before it otherwise. */
export const INTERVAL_UNITS = {
  year: { size: 12n, digits: "+", mark: "" },
  month: { size: 1n, digits: "+", mark: "-" },
  day: { size: MICROS_PER_DAY, digits: "{1,9}", mark: "" },
  hour: { size: MICROS_PER_HOUR, digits: "{1,10}", mark: " " },
  minute: { size: MICROS_PER_MINUTE, digits: "{1,12}", mark: ":" },
  second: { size: MICROS_PER_SECOND, digits: "{1,13}", mark: ":" },
};

function parseAnsiInterval(text: string, type: AnsiIntervalType): Value {
  const names = Object.keys(INTERVAL_UNITS);
  const units = Object.values(INTERVAL_UNITS).slice(names.indexOf(type.from), names.indexOf(type.to) + 1);
  const months = type.kind === "yearMonthInterval";
  const qualifier = type.from === type.to ? type.from : `${type.from}[\\t-\\r ]+to[\\t-\\r ]+${type.to}`;
  const literal = new RegExp(`^interval[\\t-\\r ]+([+|-]?)'(.*)'[\\t-\\r ]+${qualifier}$`, "i").exec(text);
  const counts = units.map(({ digits, mark }, i) =>
    i > 0 ? `${mark}(\\d${months ? "+" : "{1,2}"})` : `(\\d${digits})`,
  );
  const fraction = type.to === "second" ? "(?:\\.(\\d{1,9}))?" : "";
  const match = new RegExp(`^([+|-]?)${counts.join("")}${fraction}$`).exec(literal?.[2] ?? text);
  if (!match) {
    const condition = `INVALID_INTERVAL_FORMAT.UNMATCHED_FORMAT_STRING${months ? "" : "_WITH_NOTICE"}`;
    return raise(condition, `'${text}' is not written as an ${typeText(type)}.`, text);
  }
  const parts = units.map(({ size }, i) => BigInt(match[i + 2] ?? 0) * size);
  const micros = BigInt((match[units.length + 2] ?? "").slice(0, 6).padEnd(6, "0"));
  const size = parts.reduce((sum, part) => sum + part, micros);
  const amount = (literal?.[1] === "-") === (match[1] === "-") ? size : -size;
  const carries = parts.some((part, i) => part >= (units[i - 1]?.size ?? part + 1n));
  if (!carries && BigInt.asIntN(months ? 32 : 64, amount) === amount) return months ? Number(amount) : amount;
  if (!months) refuse(`the interval '${text}', which is out of range`);
  return raise("INVALID_INTERVAL_FORMAT.INTERVAL_PARSING", `'${text}' is out of range for an interval.`, text);
}

/** Each unit's place in a calendar interval, and its size there. */
const CALENDAR_UNITS = new Map<string, readonly [number, bigint]>([
  ["year", [0, 12n]],
  ["month", [0, 1n]],
  ["week", [1, 7n]],
  ["day", [1, 1n]],
  ["hour", [2, MICROS_PER_HOUR]],
  ["minute", [2, MICROS_PER_MINUTE]],
  ["second", [2, MICROS_PER_SECOND]],
  ["millisecond", [2, 1000n]],
  ["microsecond", [2, 1n]],
]);

function parseCalendarInterval(text: string): Value {
  const body = text.toLowerCase().replace(/^interval\s+/, "");
  if (!/\d/.test(body) && !/[+.-]/.test(body)) return null;
  const unusual = (): never => refuse(`the interval '${text}'`);
  const term = /([+-]?) *(\d+)(?:\.(\d{1,9}))? +([a-z]+?)s?(?: +|$)/y;
  const totals = [0n, 0n, 0n];
  while (term.lastIndex < body.length) {
    const [, sign, count = "", fraction, name = ""] = term.exec(body) ?? unusual();
    const [place, size] = CALENDAR_UNITS.get(name) ?? [];
    if (place === undefined || size === undefined || (fraction && name !== "second")) return null;
    const amount = BigInt(count) * size + BigInt((fraction ?? "").slice(0, 6).padEnd(6, "0"));
    const total = (totals[place] ?? 0n) + (sign === "-" ? -amount : amount);
    if ([amount, total].some((value) => BigInt.asIntN(place === 2 ? 64 : 32, value) !== value)) unusual();
    totals[place] = total;
  }
  return [Number(totals[0]), Number(totals[1]), totals[2] ?? 0n];
}

/** A string cast to an interval type. Bad text raises in either ANSI mode, but gives a null calendar interval. */
export function parseIntervalText(text: string, type: DataType): Value {
  const ansi = type.kind === "yearMonthInterval" || type.kind === "dayTimeInterval";
  return ansi ? parseAnsiInterval(trimBlanks(text), type) : parseCalendarInterval(trimBlanks(text));
}
