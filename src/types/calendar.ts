export const MICROS_PER_SECOND = 1_000_000n;
export const MICROS_PER_MINUTE = 60n * MICROS_PER_SECOND;
export const MICROS_PER_HOUR = 60n * MICROS_PER_MINUTE;
export const MICROS_PER_DAY = 24n * MICROS_PER_HOUR;

/** A day of the proleptic Gregorian calendar, which has a year 0. Months and days count from 1. */
export interface CivilDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

export interface WallClock extends CivilDate {
  /** Days since 1970-01-01. */
  readonly days: number;
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  readonly micro: number;
}

export function floorDiv(a: bigint, b: bigint): bigint {
  const quotient = a / b;
  return a % b !== 0n && a < 0n !== b < 0n ? quotient - 1n : quotient;
}

export const floorMod = (a: bigint, b: bigint): bigint => a - floorDiv(a, b) * b;

const isLeapYear = (year: number): boolean => year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return isLeapYear(year) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

const leapYearsThrough = (year: number): number =>
  Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400);
const firstDayOf = (year: number): number => (year - 1970) * 365 + leapYearsThrough(year - 1) - leapYearsThrough(1969);

/** Days since 1970-01-01. */
export function daysFromCivil(year: number, month: number, day: number): number {
  let days = firstDayOf(year) + day - 1;
  for (let earlier = 1; earlier < month; earlier++) days += daysInMonth(year, earlier);
  return days;
}

export function civilFromDays(days: number): CivilDate {
  // The mean length of a year gives the answer to within one.
  let year = 1970 + Math.floor(days / 365.2425);
  if (firstDayOf(year) > days) year--;
  else if (firstDayOf(year + 1) <= days) year++;
  let month = 1;
  let day = days - firstDayOf(year) + 1;
  while (day > daysInMonth(year, month)) day -= daysInMonth(year, month++);
  return { year, month, day };
}

export function splitMicros(localMicros: bigint): WallClock {
  const wholeDays = floorDiv(localMicros, MICROS_PER_DAY);
  const microOfDay = Number(localMicros - wholeDays * MICROS_PER_DAY);
  const secondOfDay = Math.floor(microOfDay / 1e6);
  const days = Number(wholeDays);
  const { year, month, day } = civilFromDays(days);
  const hour = Math.floor(secondOfDay / 3600);
  const minute = Math.floor(secondOfDay / 60) % 60;
  return { days, year, month, day, hour, minute, second: secondOfDay % 60, micro: microOfDay % 1e6 };
}

export const twoDigits = (value: number | bigint): string => String(value).padStart(2, "0");

/** `.25` for 250,000 microseconds, and nothing for none. */
export const fractionText = (micro: number | bigint): string =>
  `.${String(micro).padStart(6, "0")}`.replace(/\.?0*$/, "");

function civilText({ year, month, day }: CivilDate): string {
  const sign = year < 0 ? "-" : year > 9999 ? "+" : "";
  return `${sign}${String(Math.abs(year)).padStart(4, "0")}-${twoDigits(month)}-${twoDigits(day)}`;
}

/** A date as Spark casts it to a string. */
export const dateText = (days: number): string => civilText(civilFromDays(days));

/** A wall clock as Spark casts it to a string. */
export function wallClockText(localMicros: bigint): string {
  const clock = splitMicros(localMicros);
  const time = `${twoDigits(clock.hour)}:${twoDigits(clock.minute)}:${twoDigits(clock.second)}`;
  return `${civilText(clock)} ${time}${fractionText(clock.micro)}`;
}
