import {
  civilFromDays,
  daysFromCivil,
  daysInMonth,
  floorDiv,
  floorMod,
  MICROS_PER_DAY,
} from "../../../../types/calendar.js";
import type { DataType } from "../../../../types/data-types.js";
import { absolute } from "../../../../types/decimal.js";
import { findZone, UTC, type Zone } from "../../../../types/zone.js";
import type { Context } from "../../expressions/context.js";
import { raise, refuse } from "../../expressions/failures.js";

export type CalendarInterval = readonly [months: number, days: number, micros: bigint];

/** About 270,000 years either side of 1970. Nearer its limits, Spark overflows in ways that vary with the function. */
const MAX_DAYS = 100_000_000;
const MAX_MICROS = BigInt(MAX_DAYS) * MICROS_PER_DAY;

export const checkedDate = (days: number): number =>
  Math.abs(days) <= MAX_DAYS ? days : refuse(`a date more than ${MAX_DAYS} days from 1970`);
export const checkedTimestamp = (micros: bigint): bigint =>
  absolute(micros) <= MAX_MICROS ? micros : refuse(`a timestamp more than ${MAX_DAYS} days from 1970`);

export const fitsInt = (value: number): boolean => (value | 0) === value;
export const fitsLong = (value: bigint): boolean => BigInt.asIntN(64, value) === value;

export const dayOf = (localMicros: bigint): number => Number(floorDiv(localMicros, MICROS_PER_DAY));
export const midnightOf = (days: number): bigint => BigInt(checkedDate(days)) * MICROS_PER_DAY;

/** 0 for Monday, 6 for Sunday. */
export const weekdayOf = (days: number): number => ((days % 7) + 10) % 7;
export const dayOfYear = (days: number): number => days - daysFromCivil(civilFromDays(days).year, 1, 1) + 1;
export const quarterOf = (month: number): number => Math.ceil(month / 3);

export const isValidDate = (year: number, month: number, day: number): boolean =>
  Math.abs(year) < 1e9 && month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);

/** The zone in which a timestamp of this type has its wall clock. */
export const zoneFor = (type: DataType, context: Context): Zone => (type.kind === "timestamp_ntz" ? UTC : context.zone);

/** The zone that a function's argument names. */
export function zoneNamed(id: string): Zone {
  const zone = findZone(id);
  if (zone) return zone;
  // Node and Java carry their own lists of regions, so a name in a real area may be one that only Java has.
  if (/^(Africa|America|Antarctica|Arctic|Asia|Atlantic|Australia|Europe|Indian|Pacific|Etc|SystemV)\/[A-Z]/.test(id)) {
    refuse(`the time zone '${id}'`);
  }
  return raise("INVALID_TIMEZONE", `'${id}' is neither a region nor an offset from UTC.`, id);
}

/** The same day of a later month, or that month's last day. */
export function addMonths(days: number, months: number): number {
  const start = civilFromDays(days);
  const index = start.year * 12 + start.month - 1 + months;
  const year = Math.floor(index / 12);
  const month = index - year * 12 + 1;
  return checkedDate(daysFromCivil(year, month, Math.min(start.day, daysInMonth(year, month))));
}

/** Changes an instant's date and keeps its time of day, and its offset if that time happens twice. */
function moveDate(instant: bigint, zone: Zone, move: (days: number) => number): bigint {
  const local = zone.toLocal(checkedTimestamp(instant));
  const moved = midnightOf(move(dayOf(local))) + floorMod(local, MICROS_PER_DAY);
  return zone.toInstant(moved, zone.offsetSeconds(instant));
}

/** Months and then days go by the wall clock; the microseconds are elapsed time. */
export function addInterval(instant: bigint, [months, days, micros]: CalendarInterval, zone: Zone): bigint {
  const afterMonths = months === 0 ? instant : moveDate(instant, zone, (day) => addMonths(day, months));
  const afterDays = days === 0 ? afterMonths : moveDate(afterMonths, zone, (day) => day + days);
  return checkedTimestamp(afterDays + micros);
}

/** Spark adds each whole 24 hours of a day-time interval as a calendar day. */
export const splitDays = (micros: bigint): CalendarInterval => [
  0,
  Number(micros / MICROS_PER_DAY),
  micros % MICROS_PER_DAY,
];
