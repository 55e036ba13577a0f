import { daysFromCivil, daysInMonth, MICROS_PER_DAY, MICROS_PER_SECOND } from "../types/calendar.js";
import { parseOffset } from "../types/zone.js";

export interface WrittenTime {
  readonly days: number;
  /** The wall clock, in microseconds since 1970-01-01. */
  readonly local: bigint;
  readonly hasTime: boolean;
  readonly offsetSeconds: number | undefined;
}

const TIME =
  /^(\d{4}|[+-]\d{4,6})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:\.(\d+))?)?(?: ?(Z|UTC|[+-][\d:]+))?)?$/;

/** Reads an ISO date, with or without a time and an offset. Text that is not one gives the reason, or "". */
export function parseTime(text: string): WrittenTime | string {
  const match = TIME.exec(text);
  if (!match) return "";
  const [year, month, day] = [Number(match[1]), Number(match[2]), Number(match[3])];
  // A job can give any year, and its cell must paste back, so a year outside the usual range carries a sign.
  if (match[1] === "0000" || Math.abs(year) > 290_000) return "years run from 1 to 9999";
  if (month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month)) return "there is no such day";
  const days = daysFromCivil(year, month, day);
  const midnight = BigInt(days) * MICROS_PER_DAY;
  if (match[4] === undefined) return { days, local: midnight, hasTime: false, offsetSeconds: undefined };
  const [hour, minute, second] = [Number(match[4]), Number(match[5]), Number(match[6] ?? 0)];
  const [fraction, offset] = [match[7] ?? "", match[8]];
  if (hour > 23 || minute > 59 || second > 59) return "there is no such time of day";
  if (/[1-9]/.test(fraction.slice(6))) return "Spark keeps only microseconds";
  const offsetSeconds = offset === undefined ? undefined : /^[ZU]/.test(offset) ? 0 : parseOffset(offset);
  if (offset !== undefined && offsetSeconds === undefined) return "there is no such offset";
  const microOfDay = (hour * 3600 + minute * 60 + second) * 1e6 + Number(fraction.slice(0, 6).padEnd(6, "0"));
  return { days, local: midnight + BigInt(microOfDay), hasTime: true, offsetSeconds };
}

export const atOffset = (local: bigint, offsetSeconds: number): bigint =>
  local - BigInt(offsetSeconds) * MICROS_PER_SECOND;
