import { MICROS_PER_DAY, MICROS_PER_HOUR, MICROS_PER_MINUTE, MICROS_PER_SECOND } from "../../../../table/calendar.js";
import { type CalendarInterval, fitsInt, fitsLong } from "./calendar-math.js";

/** The field of an interval type that each unit belongs to, its place in a calendar interval, and its size there. */
const UNITS = new Map<string, readonly [field: string, place: number, size: bigint]>([
  ["year", ["year", 0, 12n]],
  ["month", ["month", 0, 1n]],
  ["week", ["day", 1, 7n]],
  ["day", ["day", 1, 1n]],
  ["hour", ["hour", 2, MICROS_PER_HOUR]],
  ["minute", ["minute", 2, MICROS_PER_MINUTE]],
  ["second", ["second", 2, MICROS_PER_SECOND]],
  ["millisecond", ["second", 2, 1000n]],
  ["microsecond", ["second", 2, 1n]],
]);

export interface IntervalWords {
  readonly interval: CalendarInterval;
  /** The fields that its units belong to. */
  readonly fields: ReadonlySet<string>;
}

/** Reads `1 day -2.5 seconds`. Undefined means only that the text is not of this plain form. */
export function readIntervalWords(text: string): IntervalWords | undefined {
  const words = `${text.toLowerCase().replace(/^ *(interval +)?/, "")} `;
  const totals = [0n, 0n, 0n];
  const fields = new Set<string>();
  let length = 0;
  for (const match of words.matchAll(/([+-]?) *(\d{1,18})(?:\.(\d{0,9}))? +([a-z]+?)s? +/gy)) {
    const [whole, sign, digits = "", fraction, name = ""] = match;
    const unit = UNITS.get(name);
    if (!unit || (fraction !== undefined && name !== "second")) return undefined;
    const [field, place, size] = unit;
    const amount = BigInt(digits) * size + BigInt((fraction ?? "").padEnd(6, "0").slice(0, 6));
    const total = (totals[place] ?? 0n) + (sign === "-" ? -amount : amount);
    if (![amount, total].every((part) => (place === 2 ? fitsLong(part) : fitsInt(Number(part))))) return undefined;
    totals[place] = total;
    fields.add(field);
    length += whole.length;
  }
  const [months = 0n, days = 0n, micros = 0n] = totals;
  return length === words.length ? { interval: [Number(months), Number(days), micros], fields } : undefined;
}

/** The length of an interval's days and time, with each day 24 hours. */
export const durationOf = ([, days, micros]: CalendarInterval): bigint => BigInt(days) * MICROS_PER_DAY + micros;
