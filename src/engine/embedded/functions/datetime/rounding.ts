import {
  civilFromDays,
  daysFromCivil,
  daysInMonth,
  floorMod,
  MICROS_PER_DAY,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
} from "../../../../types/calendar.js";
import { DATE } from "../../../../types/data-types.js";
import { UTC, type Zone } from "../../../../types/zone.js";
import { skippable } from "../../expressions/evaluate.js";
import type { Expr } from "../../expressions/expression.js";
import { raise } from "../../expressions/failures.js";
import { lazy, strict } from "../../expressions/operations.js";
import * as p from "../../expressions/parameters.js";
import { take } from "../arguments.js";
import { type Call, type ScalarFunction, simple } from "../definition.js";
import { checkedDate, checkedTimestamp, dayOf, midnightOf, quarterOf, weekdayOf } from "./calendar-math.js";
import { DAY_NAMES } from "./names.js";

const SYNONYMS = new Map([
  ["YYYY", "YEAR"],
  ["YY", "YEAR"],
  ["MON", "MONTH"],
  ["MM", "MONTH"],
  ["DD", "DAY"],
]);
const DATE_UNITS = ["YEAR", "QUARTER", "MONTH", "WEEK"];
const TIME_UNITS = new Map([
  ["DAY", MICROS_PER_DAY],
  ["HOUR", MICROS_PER_HOUR],
  ["MINUTE", MICROS_PER_MINUTE],
  ["SECOND", MICROS_PER_SECOND],
  ["MILLISECOND", 1000n],
  ["MICROSECOND", 1n],
]);

const unitNamed = (name: string | null): string => SYNONYMS.get(name?.toUpperCase() ?? "") ?? name?.toUpperCase() ?? "";

function truncateDate(days: number, unit: string): number {
  if (unit === "WEEK") return days - weekdayOf(days);
  const { year, month } = civilFromDays(days);
  return daysFromCivil(year, unit === "YEAR" ? 1 : unit === "QUARTER" ? quarterOf(month) * 3 - 2 : month, 1);
}

function truncateTimestamp(micros: bigint, unit: string, zone: Zone): bigint {
  const local = zone.toLocal(checkedTimestamp(micros));
  const size = TIME_UNITS.get(unit);
  if (size === undefined) return zone.toInstant(midnightOf(truncateDate(dayOf(local), unit)));
  return zone.toInstant(local - floorMod(local, size), zone.offsetSeconds(micros));
}

/** Null for a unit that is not one of `units`, in which case Spark does not look at the value. */
function truncation<T extends number | bigint>(
  value: Expr<T>,
  unit: Expr<string>,
  units: readonly string[],
  truncate: (value: T, unit: string) => T,
  inDuckdb: boolean,
): Expr {
  const fixed = unit.kind === "constant" ? unitNamed(unit.value as string | null) : "";
  if (units.includes(fixed)) {
    const type = value.type.kind === "date" ? "DATE" : "TIMESTAMP";
    const duckdb = (sql: string): string => `CAST(date_trunc('${fixed}', ${sql}) AS ${type})`;
    const faithful = inDuckdb && !fixed.endsWith("SECOND");
    return strict(value.type, [value], (given) => truncate(given as T, fixed), {
      duckdb: faithful ? duckdb : undefined,
    });
  }
  return lazy(value.type, [unit, value], ([readUnit, readValue]) => {
    const name = unitNamed(readUnit());
    const given = (units.includes(name) ? readValue() : skippable(readValue)()) as T | null;
    return given === null || !units.includes(name) ? null : truncate(given, name);
  });
}

function nextDay(call: Call): Expr {
  return strict(DATE, take(call, p.date, p.string), (days, name) => {
    const spelt = (day: string): boolean =>
      [2, 3, day.length].some((length) => day.slice(0, length).toUpperCase() === name.toUpperCase());
    const weekday = DAY_NAMES.findIndex(spelt);
    if (weekday >= 0) return checkedDate(days + 1 + ((weekday - weekdayOf(days) + 6) % 7));
    return call.context.ansi ? raise("ILLEGAL_DAY_OF_WEEK", `'${name}' is not a day of the week.`, name) : null;
  });
}

export const ROUNDING: readonly ScalarFunction[] = [
  {
    kind: "scalar",
    names: ["trunc"],
    examples: ["trunc(DATE'2024-08-04', 'week')", "trunc('2024-08-04', 'QUARTER')", "trunc(DATE'2024-08-04', 'day')"],
    resolve: (call) =>
      truncation(
        ...take(call, p.date, p.string),
        DATE_UNITS,
        (days, unit) => truncateDate(checkedDate(days), unit),
        true,
      ),
  },
  {
    kind: "scalar",
    names: ["date_trunc"],
    examples: [
      "date_trunc('HOUR', TIMESTAMP'2024-11-03 06:30:00Z')",
      "date_trunc('mm', DATE'2024-03-31')",
      "date_trunc('week', '1969-12-28 23:59:59')",
      "date_trunc('millisecond', TIMESTAMP'1969-12-31 23:59:59.123456')",
    ],
    resolve(call) {
      const [unit, timestamp] = take(call, p.string, p.timestamp);
      const { zone } = call.context;
      const truncate = (micros: bigint, name: string): bigint => truncateTimestamp(micros, name, zone);
      return truncation(timestamp, unit, [...DATE_UNITS, ...TIME_UNITS.keys()], truncate, zone === UTC);
    },
  },
  simple({
    names: ["last_day"],
    examples: ["last_day(DATE'2024-02-03')", "last_day('1900-02-03')"],
    takes: [p.date],
    returns: DATE,
    run(days) {
      const { year, month, day } = civilFromDays(checkedDate(days));
      return days - day + daysInMonth(year, month);
    },
    duckdb: (date) => `last_day(${date})`,
  }),
  {
    kind: "scalar",
    names: ["next_day"],
    examples: [
      "next_day(DATE'2024-01-02', 'TU')",
      "next_day('1969-01-14', 'sunday')",
      "next_day(DATE'2024-01-02', 'x')",
    ],
    resolve: nextDay,
  },
];
