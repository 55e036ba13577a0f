import {
  civilFromDays,
  daysInMonth,
  MICROS_PER_DAY,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
} from "../../../../types/calendar.js";
import { BIGINT, BOOLEAN, DATE, DOUBLE, INT } from "../../../../types/data-types.js";
import type { Zone } from "../../../../types/zone.js";
import type { Expr } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { constant, strict } from "../../expressions/operations.js";
import * as p from "../../expressions/parameters.js";
import { take, withDefaults } from "../arguments.js";
import { type Call, type ScalarFunction, simple } from "../definition.js";
import { addInterval, addMonths, checkedDate, checkedTimestamp, dayOf, midnightOf, zoneFor } from "./calendar-math.js";
import { shiftDays } from "./shift.js";

/** Each unit's size, in months, in days or in microseconds. */
const UNITS = new Map<string, readonly ["months" | "days" | "micros", bigint]>([
  ["YEAR", ["months", 12n]],
  ["QUARTER", ["months", 3n]],
  ["MONTH", ["months", 1n]],
  ["WEEK", ["days", 7n]],
  ["DAY", ["days", 1n]],
  ["DAYOFYEAR", ["days", 1n]],
  ["HOUR", ["micros", MICROS_PER_HOUR]],
  ["MINUTE", ["micros", MICROS_PER_MINUTE]],
  ["SECOND", ["micros", MICROS_PER_SECOND]],
  ["MILLISECOND", ["micros", 1000n]],
  ["MICROSECOND", ["micros", 1n]],
]);

/** Longer than the whole range of timestamps. */
const SURELY_TOO_LONG = { months: 7_100_000, days: 214_000_000, micros: 1.85e19 };

const invalidUnit = ({ name }: Call, unit: string): never =>
  raise("INVALID_PARAMETER_VALUE.DATETIME_UNIT", `${name} needs a unit such as DAY, without quotes, not ${unit}.`);

function unitOf(call: Call): string {
  const [unit] = call.args;
  const name = unit?.kind === "constant" && typeof unit.value === "string" ? unit.value : undefined;
  if (name !== undefined && !call.keywordForm && call.args.length === 3) invalidUnit(call, `'${name}'`);
  return name?.toUpperCase() ?? "";
}

const sizeOf = (call: Call, unit: string): NonNullable<ReturnType<typeof UNITS.get>> =>
  (call.keywordForm ? UNITS.get(unit) : undefined) ?? refuse(`${call.name} without a unit that it knows`);

function addUnits(call: Call): Expr {
  const [part, size] = sizeOf(call, unitOf(call));
  const [, count, start] = take(call, p.any, p.bigint, p.anyTimestamp);
  return strict(start.type, [count, start], (units, micros) => {
    const amount = units * size;
    if (Math.abs(Number(amount)) > SURELY_TOO_LONG[part]) raise("DATETIME_OVERFLOW", "The timestamp is out of range.");
    const step = { months: 0n, days: 0n, micros: 0n, [part]: amount };
    return addInterval(
      micros,
      [Number(step.months), Number(step.days), step.micros],
      zoneFor(start.type, call.context),
    );
  });
}

/** The whole days or months between two wall clocks. */
function wholeUnitsBetween(start: bigint, end: bigint, part: "months" | "days"): number {
  const days = Number((end - start) / MICROS_PER_DAY);
  if (part === "days") return days;
  const packed = (day: number): number => {
    const date = civilFromDays(day);
    return (date.year * 12 + date.month) * 32 + date.day;
  };
  return Math.trunc((packed(dayOf(start) + days) - packed(dayOf(start))) / 32);
}

function unitsBetween(call: Call): Expr {
  const unit = unitOf(call);
  const [part, size] = sizeOf(call, unit);
  const [, from, to] = take(call, p.any, p.timestamp, p.timestamp);
  const local = (micros: bigint): bigint => call.context.zone.toLocal(checkedTimestamp(micros));
  return strict(BIGINT, [from, to], (start, end) => {
    if (unit === "DAYOFYEAR") invalidUnit(call, unit);
    if (part !== "micros") return BigInt(wholeUnitsBetween(local(start), local(end), part)) / size;
    return checkedTimestamp(local(end) - local(start)) / size;
  });
}

/** Spark counts every month as 31 days, and ignores the time when the days of the month match. */
function monthsBetween(end: bigint, start: bigint, rounded: boolean, zone: Zone): number {
  const split = (micros: bigint): { months: number; day: number; isLast: boolean; seconds: number } => {
    const days = dayOf(zone.toLocal(checkedTimestamp(micros)));
    const { year, month, day } = civilFromDays(days);
    const seconds = Number((micros - zone.toInstant(midnightOf(days))) / MICROS_PER_SECOND);
    return { months: year * 12 + month, day, isLast: day === daysInMonth(year, month), seconds };
  };
  const [a, b] = [split(end), split(start)];
  if (a.day === b.day || (a.isLast && b.isLast)) return a.months - b.months;
  const months = a.months - b.months + ((a.day - b.day) * 86_400 + a.seconds - b.seconds) / (31 * 86_400);
  return rounded ? Math.round(months * 1e8) / 1e8 + 0 : months;
}

/** With three arguments, the first is a unit. */
const hasUnit = (call: Call): boolean => call.keywordForm || (call.args.length === 3 && unitOf(call) !== "");

function daysBetween(call: Call): Expr {
  const duckdb = (end: string, start: string): string => `CAST(${end} - ${start} AS INTEGER)`;
  return strict(INT, take(call, p.date, p.date), (end, start) => checkedDate(end) - checkedDate(start), { duckdb });
}

/** Outside ANSI mode, Spark shows a text of days as the number that it comes to. */
function shiftText(name: string, texts: readonly string[], { args: [, days], context }: Call): string | undefined {
  const isRewritten = !context.ansi && texts.length === 2 && days?.type.kind === "string";
  const isPlain = days?.kind === "constant" && String(Number.parseInt(texts[1] ?? "", 10)) === texts[1];
  return isRewritten && !isPlain ? undefined : `${name}(${texts.join(", ")})`;
}

export const DIFFERENCES: readonly ScalarFunction[] = [
  {
    kind: "scalar",
    names: ["date_add", "dateadd"],
    examples: ["date_add(DATE'2024-02-28', 2)", "dateadd('2024-02-28', '-1')", "dateadd(MONTH, 1, DATE'2024-01-31')"],
    resolve: (call) => (hasUnit(call) ? addUnits(call) : shiftDays(call, ...take(call, p.any, p.any), 1)),
    display: (args, call) =>
      call.keywordForm ? `timestampadd(${args.join(", ")})` : shiftText("date_add", args, call),
  },
  {
    kind: "scalar",
    names: ["date_sub"],
    examples: ["date_sub(DATE'2024-03-01', 1)", "date_sub(TIMESTAMP'2024-03-01 23:00:00', 1Y)"],
    resolve: (call) => shiftDays(call, ...take(call, p.any, p.any), -1),
    display: (args, call) => shiftText("date_sub", args, call),
  },
  {
    kind: "scalar",
    names: ["datediff", "date_diff"],
    examples: ["datediff(DATE'2024-03-01', '2023-03-01')", "date_diff(WEEK, DATE'2024-03-01', DATE'2023-03-01')"],
    resolve: (call) => (hasUnit(call) ? unitsBetween(call) : daysBetween(call)),
    display: (args, call) => `${call.keywordForm ? "timestampdiff" : call.name}(${args.join(", ")})`,
  },
  {
    kind: "scalar",
    names: ["timestampadd"],
    examples: [
      "timestampadd(HOUR, 24, TIMESTAMP'2024-03-09 12:00:00')",
      "timestampadd(DAY, 1, TIMESTAMP'2024-03-09 02:30:00')",
      "timestampadd(QUARTER, -1, TIMESTAMP_NTZ'2024-05-31 10:00:00')",
    ],
    resolve: addUnits,
  },
  {
    kind: "scalar",
    names: ["timestampdiff", "timediff"],
    examples: [
      "timestampdiff(HOUR, TIMESTAMP'2024-03-09 12:00:00', TIMESTAMP'2024-03-10 12:00:00')",
      "timestampdiff(MONTH, TIMESTAMP'2024-01-31 12:00:00', TIMESTAMP'2024-03-31 11:59:59')",
      "timediff(YEAR, DATE'2024-02-29', DATE'2021-02-28')",
    ],
    resolve: unitsBetween,
    display: (args) => `timestampdiff(${args.join(", ")})`,
  },
  simple({
    names: ["add_months"],
    examples: ["add_months(DATE'2024-01-31', 1)", "add_months('2023-02-28', -13)"],
    takes: [p.date, p.int],
    returns: DATE,
    run: addMonths,
  }),
  {
    kind: "scalar",
    names: ["months_between"],
    examples: [
      "months_between(DATE'2024-02-29', DATE'2023-11-30')",
      "months_between(TIMESTAMP'2024-03-10 10:30:00', '2023-10-30')",
      "months_between('2023-02-27 10:30:00', '2023-10-30', false)",
    ],
    resolve: (call) =>
      strict(
        DOUBLE,
        take(withDefaults(call, 2, constant(BOOLEAN, true)), p.timestamp, p.timestamp, p.boolean),
        (end, start, rounded) => monthsBetween(end, start, rounded, call.context.zone),
      ),
    display: ([end, start, rounded = "true"]) => `months_between(${end}, ${start}, ${rounded})`,
  },
];
