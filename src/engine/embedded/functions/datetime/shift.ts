import { MICROS_PER_DAY } from "../../../../types/calendar.js";
import { DATE, type DataType, INT } from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import { isDatetime } from "../../expressions/common-type.js";
import { constantValue } from "../../expressions/evaluate.js";
import { type Expr, isFoldable } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { strict, valuesAre } from "../../expressions/operations.js";
import * as p from "../../expressions/parameters.js";
import { coerce } from "../arguments.js";
import { cast } from "../cast/cast.js";
import type { Call } from "../definition.js";
import {
  addInterval,
  addMonths,
  type CalendarInterval,
  checkedDate,
  dayOf,
  midnightOf,
  splitDays,
  zoneFor,
} from "./calendar-math.js";

/** Any kind of interval, as the months, days and microseconds that Spark adds for it. */
export function intervalParts(value: Value, type: DataType): CalendarInterval {
  if (type.kind === "yearMonthInterval") return [value as number, 0, 0n];
  return type.kind === "dayTimeInterval" ? splitDays(value as bigint) : (value as CalendarInterval);
}

function dayCount(call: Call, days: Expr): Expr<number> {
  const { context } = call;
  if (days.type.kind === "string" && context.ansi) return valuesAre(cast(days, INT, context));
  if (days.type.kind === "string" && isFoldable(days)) {
    const text = constantValue(days);
    if (typeof text !== "string") refuse("a null text as a number of days");
    const count = cast(days, INT, context, "try");
    if (constantValue(count) !== null) return valuesAre(count);
    raise("SECOND_FUNCTION_ARGUMENT_NOT_INTEGER", `'${text}' is not a whole number of days.`);
  }
  return coerce(call, days, p.uncast(p.oneOf(p.int, p.smallint, p.tinyint)));
}

/** `date_add` and `date_sub`. */
export function shiftDays(call: Call, start: Expr, days: Expr, sign: 1 | -1): Expr {
  const castable = isDatetime(start.type) || start.type.kind === "string";
  const date = coerce(call, start, castable ? p.date : p.uncast(p.date));
  const count = dayCount(call, days);
  const small = count.kind === "constant" && Math.abs(Number(count.value)) < 1e6;
  const duckdb = (a: string, b: string): string => `(${a} ${sign > 0 ? "+" : "-"} CAST(${b} AS INTEGER))`;
  return strict(DATE, [date, count], (day, n) => checkedDate(day + sign * n), { duckdb: small ? duckdb : undefined });
}

export const wholeDays = (interval: Expr): Expr =>
  strict(INT, [valuesAre<bigint>(interval)], (micros) => Number(micros / MICROS_PER_DAY));

/** A date plus a year-month or calendar interval. */
export function shiftDate({ context }: Call, date: Expr, interval: Expr): Expr {
  return strict(DATE, [valuesAre<number>(date), interval], (day, value) => {
    const parts = intervalParts(value, interval.type);
    if (parts[2] === 0n) return checkedDate(addMonths(day, parts[0]) + parts[1]);
    if (context.ansi) {
      raise("INVALID_INTERVAL_WITH_MICROSECONDS_ADDITION", "An interval with a time part cannot be added to a date.");
    }
    return dayOf(context.zone.toLocal(addInterval(context.zone.toInstant(midnightOf(day)), parts, context.zone)));
  });
}

export function shiftTimestamp({ context }: Call, timestamp: Expr<bigint>, interval: Expr): Expr {
  return strict(timestamp.type, [timestamp, interval], (micros, value) =>
    addInterval(micros, intervalParts(value, interval.type), zoneFor(timestamp.type, context)),
  );
}
