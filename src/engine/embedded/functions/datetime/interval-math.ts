import { MICROS_PER_DAY } from "../../../../types/calendar.js";
import {
  CALENDAR_INTERVAL,
  type DataType,
  type DayTimeType,
  isFloating,
  type YearMonthType,
} from "../../../../types/data-types.js";
import { divideRounded, pow10 } from "../../../../types/decimal.js";
import type { Value } from "../../../../types/values.js";
import type { Expr } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { strict } from "../../expressions/operations.js";
import * as p from "../../expressions/parameters.js";
import { coerce } from "../arguments.js";
import { parseIntervalText } from "../cast/interval-text.js";
import type { Call } from "../definition.js";
import { type CalendarInterval, fitsInt, fitsLong } from "./calendar-math.js";

export const YEAR_TO_MONTH: YearMonthType = { kind: "yearMonthInterval", from: "year", to: "month" };
export const DAY_TO_SECOND: DayTimeType = { kind: "dayTimeInterval", from: "day", to: "second" };

const tooLong = (): never => refuse("an interval that overflows its type");
const dividedByZero = (): never => raise("INTERVAL_DIVIDED_BY_ZERO", "An interval was divided by zero.");

export const overflow = (suggestion: "WITH" | "WITHOUT") => (): never =>
  raise(`INTERVAL_ARITHMETIC_OVERFLOW.${suggestion}_SUGGESTION`, "The result is too long for an interval.");

export const amountOf = (value: Value): bigint => BigInt(value as number | bigint);

/** So many months or microseconds, as a value of an interval type. */
export function intervalOf(amount: bigint, type: DataType, onOverflow: () => never = tooLong): number | bigint {
  if (type.kind === "yearMonthInterval") return fitsInt(Number(amount)) ? Number(amount) : onOverflow();
  return fitsLong(amount) ? amount : onOverflow();
}

/** Spark sends one to its client in nanoseconds, and fails on any that is too long for that. */
export const calendarIntervalOf = (months: number, days: number, micros: bigint): CalendarInterval =>
  fitsInt(months) && fitsInt(days) && fitsLong(micros * 1000n) ? [months | 0, days | 0, micros] : tooLong();

/** Reads `1 day -2.5 seconds`. Spark has many errors for other texts, so they are refused. */
export const readCalendarInterval = (text: string): CalendarInterval =>
  (parseIntervalText(text, CALENDAR_INTERVAL) as CalendarInterval | null) ?? refuse(`the interval '${text.trim()}'`);

/** The length of an interval's days and time, with each day 24 hours. */
export const durationOf = ([, days, micros]: CalendarInterval): bigint => BigInt(days) * MICROS_PER_DAY + micros;

function roundHalfUp(value: number): bigint {
  if (!Number.isFinite(value)) tooLong();
  return BigInt(Math.sign(value) * Math.round(Math.abs(value)));
}

function scaleAmount(operator: "*" | "/", amount: bigint, factor: number | bigint, type: DataType): bigint {
  if (operator === "/" && Number(factor) === 0) dividedByZero();
  if (isFloating(type)) {
    return roundHalfUp(operator === "*" ? Number(amount) * Number(factor) : Number(amount) / Number(factor));
  }
  const unit = pow10(type.kind === "decimal" ? type.scale : 0);
  return operator === "*"
    ? divideRounded(amount * BigInt(factor), unit, "halfUp")
    : divideRounded(amount * unit, BigInt(factor), "halfUp");
}

function scaleCalendar(call: Call, operator: "*" | "/", interval: Expr, factor: Expr): Expr {
  const args = [coerce(call, interval, p.calendarInterval), coerce(call, factor, p.double)] as const;
  return strict(interval.type, args, ([months, days, micros], by) => {
    if (operator === "/" && by === 0) return call.context.ansi ? dividedByZero() : null;
    const scale = (part: number): number => (operator === "*" ? part * by : part / by);
    const wholeDays = Math.trunc(scale(days));
    const rest = Math.round(scale(Number(micros)) + Number(MICROS_PER_DAY) * (scale(days) - wholeDays));
    return calendarIntervalOf(Math.trunc(scale(months)), wholeDays, roundHalfUp(rest));
  });
}

/** An interval times, or divided by, a number. */
export function scaleInterval(call: Call, operator: "*" | "/", interval: Expr, factor: Expr): Expr {
  if (interval.type.kind === "calendarInterval") return scaleCalendar(call, operator, interval, factor);
  const type = interval.type.kind === "yearMonthInterval" ? YEAR_TO_MONTH : DAY_TO_SECOND;
  const number = coerce(call, factor, p.numeric);
  return strict(type, [interval, number], (value, by) =>
    intervalOf(scaleAmount(operator, amountOf(value), by, number.type), type),
  );
}

export function negateInterval(interval: Expr): Expr {
  return strict(interval.type, [interval], (value) => {
    if (typeof value !== "object") return intervalOf(-amountOf(value), interval.type, overflow("WITHOUT"));
    const [months, days, micros] = value as CalendarInterval;
    return calendarIntervalOf(-months, -days, -micros);
  });
}

/** The sum or difference of two intervals of one kind. */
export function combineIntervals(type: DataType, left: Expr, right: Expr, sign: 1 | -1): Expr {
  return strict(type, [left, right], (a, b) => {
    if (type.kind !== "calendarInterval") {
      return intervalOf(amountOf(a) + BigInt(sign) * amountOf(b), type, overflow("WITH"));
    }
    const [x, y] = [a as CalendarInterval, b as CalendarInterval];
    return calendarIntervalOf(x[0] + sign * y[0], x[1] + sign * y[1], x[2] + BigInt(sign) * y[2]);
  });
}
