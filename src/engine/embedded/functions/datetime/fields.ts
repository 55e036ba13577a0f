import { civilFromDays, floorMod, MICROS_PER_MINUTE, splitMicros } from "../../../../types/calendar.js";
import { decimal, INT, STRING } from "../../../../types/data-types.js";
import { UTC } from "../../../../types/zone.js";
import type { Expr } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { strict } from "../../expressions/operations.js";
import * as p from "../../expressions/parameters.js";
import { coerce, take } from "../arguments.js";
import { type Call, type ScalarFunction, simple } from "../definition.js";
import { checkedDate, checkedTimestamp, dayOfYear, quarterOf, weekdayOf, zoneFor } from "./calendar-math.js";
import { DAY_NAMES, MONTH_NAMES, shortName } from "./names.js";

export const SECONDS = decimal(8, 6);

/** An ISO week belongs to the year of its Thursday. */
const thursdayOf = (days: number): number => days - weekdayOf(days) + 3;

/** Each field of a date, with the same in DuckDB. */
const DATE_FIELDS = {
  year: [(days) => civilFromDays(days).year, (date) => `year(${date})`],
  yearofweek: [(days) => civilFromDays(thursdayOf(days)).year, (date) => `isoyear(${date})`],
  quarter: [(days) => quarterOf(civilFromDays(days).month), (date) => `quarter(${date})`],
  month: [(days) => civilFromDays(days).month, (date) => `month(${date})`],
  weekofyear: [(days) => Math.ceil(dayOfYear(thursdayOf(days)) / 7), (date) => `week(${date})`],
  day: [(days) => civilFromDays(days).day, (date) => `day(${date})`],
  dayofyear: [dayOfYear, (date) => `dayofyear(${date})`],
  dayofweek: [(days) => weekdayOf(days + 1) + 1, (date) => `dayofweek(${date}) + 1`],
  dayofweek_iso: [(days) => weekdayOf(days) + 1, (date) => `isodow(${date})`],
  weekday: [weekdayOf, (date) => `isodow(${date}) - 1`],
} as const satisfies Record<string, readonly [(days: number) => number, (date: string) => string]>;

export type DateField = keyof typeof DATE_FIELDS;
export type TimeField = "hour" | "minute" | "second";

export function dateField(call: Call, source: Expr, field: DateField): Expr {
  const [read, sql] = DATE_FIELDS[field];
  const duckdb = (date: string): string => `CAST(${sql(date)} AS INTEGER)`;
  return strict(INT, [coerce(call, source, p.date)], (days) => read(checkedDate(days)), { duckdb });
}

export function timeField(call: Call, source: Expr, field: TimeField): Expr {
  const timestamp = coerce(call, source, p.anyTimestamp);
  const zone = zoneFor(timestamp.type, call.context);
  const duckdb = zone === UTC ? (sql: string): string => `CAST(${field}(${sql}) AS INTEGER)` : undefined;
  return strict(INT, [timestamp], (micros) => splitMicros(zone.toLocal(checkedTimestamp(micros)))[field], { duckdb });
}

export function secondsWithFraction(call: Call, source: Expr): Expr {
  const timestamp = coerce(call, source, p.anyTimestamp);
  const zone = zoneFor(timestamp.type, call.context);
  return strict(SECONDS, [timestamp], (micros) => floorMod(zone.toLocal(checkedTimestamp(micros)), MICROS_PER_MINUTE));
}

const dateEntry = (field: DateField, ...synonyms: string[]): ScalarFunction => ({
  kind: "scalar",
  names: [field, ...synonyms],
  examples: [`${field}(DATE'2021-01-03')`, `${field}(TIMESTAMP'2024-12-30 23:30:00')`, `${field}('1582-10-04')`],
  resolve: (call) => dateField(call, ...take(call, p.any), field),
});

const timeEntry = (field: TimeField): ScalarFunction => ({
  kind: "scalar",
  names: [field],
  examples: [
    `${field}(TIMESTAMP'1969-11-03 01:30:59.9')`,
    `${field}(TIMESTAMP_NTZ'2024-03-10 02:15:07')`,
    `${field}('2024-07-01 08:09:10+05:30')`,
  ],
  resolve(call) {
    // Spark ignores the others.
    if (call.args.length > 1) refuse(`${field} with more than one argument`);
    return timeField(call, ...take(call, p.any), field);
  },
});

export const FIELDS: readonly ScalarFunction[] = [
  ...(["year", "quarter", "month", "weekofyear", "dayofyear", "dayofweek", "weekday"] as const).map((field) =>
    dateEntry(field),
  ),
  dateEntry("day", "dayofmonth"),
  ...(["hour", "minute", "second"] as const).map(timeEntry),
  simple({
    names: ["dayname"],
    examples: ["dayname(DATE'2024-02-29')"],
    takes: [p.date],
    returns: STRING,
    run: (days) => shortName(DAY_NAMES[weekdayOf(checkedDate(days))]),
  }),
  simple({
    names: ["monthname"],
    examples: ["monthname(DATE'2024-09-30')"],
    takes: [p.date],
    returns: STRING,
    run: (days) => shortName(MONTH_NAMES[civilFromDays(checkedDate(days)).month - 1]),
  }),
];
