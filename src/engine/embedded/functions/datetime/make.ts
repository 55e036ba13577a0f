import { daysFromCivil, MICROS_PER_DAY, MICROS_PER_HOUR, MICROS_PER_MINUTE } from "../../../../types/calendar.js";
import {
  CALENDAR_INTERVAL,
  DATE,
  type DataType,
  decimal,
  INT,
  TIMESTAMP,
  TIMESTAMP_NTZ,
} from "../../../../types/data-types.js";
import { findZone, UTC, type Zone } from "../../../../types/zone.js";
import type { Expr } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { constant, neverConstant, strict } from "../../expressions/operations.js";
import * as p from "../../expressions/parameters.js";
import { checkArity, take, withDefaults } from "../arguments.js";
import { cast } from "../cast/cast.js";
import type { Call, ScalarFunction } from "../definition.js";
import { checkedDate, fitsInt, fitsLong, isValidDate, midnightOf, zoneFor, zoneNamed } from "./calendar-math.js";
import { calendarIntervalOf, DAY_TO_SECOND, intervalOf, overflow, YEAR_TO_MONTH } from "./interval-math.js";

const CLOCK = [p.int, p.int, p.int, p.int, p.int, p.exactly<bigint>(decimal(16, 6))] as const;
const INTERVAL_SECONDS = decimal(18, 6);
const intervalSeconds = p.exactly<bigint>(INTERVAL_SECONDS);

const isFailing = ({ name, context }: Call): boolean => context.ansi && !name.startsWith("try_");

const outOfBounds = (call: Call): null =>
  isFailing(call)
    ? raise("DATETIME_FIELD_OUT_OF_BOUNDS.WITH_SUGGESTION", `${call.name} was given a field out of range.`)
    : null;

type Clock = [year: number, month: number, day: number, hour: number, minute: number, micros: bigint];

/** A sixtieth second is the start of the next minute. */
function instantOf(call: Call, zone: Zone, ...[year, month, day, hour, minute, micros]: Clock): bigint | null {
  // Spark's interpreter wraps the microseconds round an int, and its compiled code does not.
  const wrapped = BigInt.asIntN(32, micros);
  if (wrapped !== micros && wrapped >= 0n && wrapped < 61_000_000n)
    refuse(`${call.name} with seconds whose microseconds overflow an int`);
  if (micros > MICROS_PER_MINUTE && micros < 61_000_000n && isFailing(call)) {
    raise("INVALID_FRACTION_OF_SECOND", "The sixtieth second cannot have a fraction.");
  }
  const isTime = hour >= 0 && hour < 24 && minute >= 0 && minute < 60 && micros >= 0n && micros <= MICROS_PER_MINUTE;
  if (!isTime || !isValidDate(year, month, day)) return outOfBounds(call);
  return zone.toInstant(
    midnightOf(daysFromCivil(year, month, day)) + BigInt(hour * 60 + minute) * MICROS_PER_MINUTE + micros,
  );
}

function makeTimestamp(call: Call, type: DataType): Expr {
  const count = call.args.length;
  if (count === 1 && call.name.endsWith("timestamp")) return cast(...take(call, p.uncast(p.date)), type, call.context);
  if (count === 2 || (count === 3 && type === TIMESTAMP)) refuse(`${call.name} of a date and a time`);
  if (count === 7 && type === TIMESTAMP) {
    return strict(type, take(call, ...CLOCK, p.string), (year, month, day, hour, minute, seconds, id) => {
      // Spark gives null or fails, and for the zone or a field, depending on its plan.
      const clock: Clock = [year, month, day, hour, minute, seconds];
      const isValid = (): boolean => instantOf({ ...call, name: `try_${call.name}` }, UTC, ...clock) !== null;
      if (!findZone(id) && !(isFailing(call) && isValid())) refuse(`${call.name} in the unknown time zone '${id}'`);
      return instantOf(call, zoneNamed(id), ...clock);
    });
  }
  return strict(type, take(call, ...CLOCK), (...clock) => instantOf(call, zoneFor(type, call.context), ...clock));
}

/** The call with zeros for the amounts that it omits, the last of which is seconds if `count` is more than two. */
function withZeros(call: Call, count: number): Call {
  const zeros = Array.from({ length: count }, (_, i) =>
    count > 2 && i === count - 1 ? constant(INTERVAL_SECONDS, 0n) : constant(INT, 0),
  );
  return withDefaults(call, 0, ...zeros);
}

const showZeros =
  (count: number): NonNullable<ScalarFunction["display"]> =>
  (args, { name }) => {
    const all = Array.from({ length: count }, (_, i) => args[i] ?? (count > 2 && i === count - 1 ? "0.000000" : "0"));
    return `${name}(${all.join(", ")})`;
  };

/** The total, unless a term or a running total overflows. */
function exactSum(fits: (value: bigint) => boolean, ...terms: bigint[]): bigint | undefined {
  return terms.reduce<bigint | undefined>(
    (sum, term) => (sum !== undefined && fits(term) && fits(sum + term) ? sum + term : undefined),
    0n,
  );
}

const intSum = (...terms: number[]): bigint | undefined =>
  exactSum((value) => fitsInt(Number(value)), ...terms.map(BigInt));
const clockTerms = (hours: number, minutes: number): bigint[] => [
  BigInt(hours) * MICROS_PER_HOUR,
  BigInt(minutes) * MICROS_PER_MINUTE,
];

function makeInterval(call: Call): Expr {
  if (call.name.startsWith("try_")) checkArity(call, 1, 7);
  const args = take(withZeros(call, 7), p.int, p.int, p.int, p.int, p.int, p.int, intervalSeconds);
  return strict(CALENDAR_INTERVAL, args, (years, months, weeks, days, hours, minutes, seconds) => {
    const allMonths = intSum(months, years * 12);
    const allDays = intSum(days, weeks * 7);
    const micros = exactSum(fitsLong, seconds, ...clockTerms(hours, minutes));
    if (allMonths !== undefined && allDays !== undefined && micros !== undefined) {
      return calendarIntervalOf(Number(allMonths), Number(allDays), micros);
    }
    return isFailing(call) ? raise("ARITHMETIC_OVERFLOW", "The interval is too long.") : null;
  });
}

const timestampEntry = (name: string, type: DataType, ...more: string[]): ScalarFunction => ({
  kind: "scalar",
  names: [name, `try_${name}`],
  examples: [
    `${name}(2024, 3, 10, 2, 30, 45.887)`,
    `${name}(2023, 12, 31, 23, 59, 60)`,
    `try_${name}(2024, 2, 30, 0, 0, 0)`,
    ...more,
  ],
  resolve(call) {
    const result = makeTimestamp(call, type);
    return call.name === "try_make_timestamp" || call.args.length === 1 ? neverConstant(result) : result;
  },
  display: (args, call) => `${call.name}(${args.slice(0, call.name === "try_make_timestamp" ? 6 : 7).join(", ")})`,
});

export const MAKERS: readonly ScalarFunction[] = [
  {
    kind: "scalar",
    names: ["make_date"],
    examples: ["make_date(2024, 2, 29)", "make_date(2023, 2, 29)"],
    resolve: (call) =>
      strict(DATE, take(call, p.int, p.int, p.int), (year, month, day) =>
        isValidDate(year, month, day) ? checkedDate(daysFromCivil(year, month, day)) : outOfBounds(call),
      ),
  },
  timestampEntry(
    "make_timestamp",
    TIMESTAMP,
    "make_timestamp(2024, 1, 2, 3, 4, 5, 'CET')",
    "make_timestamp(DATE'2024-01-02')",
  ),
  timestampEntry("make_timestamp_ltz", TIMESTAMP, "make_timestamp_ltz(2024, 1, 2, 3, 4, 5, '+02:00')"),
  timestampEntry("make_timestamp_ntz", TIMESTAMP_NTZ),
  {
    kind: "scalar",
    names: ["make_interval", "try_make_interval"],
    examples: ["make_interval(1, 2, 3, 4, 5, 6, 7.008)", "make_interval(0, -1)", "try_make_interval(2147483647)"],
    resolve: (call) => (call.name === "make_interval" ? makeInterval(call) : neverConstant(makeInterval(call))),
    display: showZeros(7),
  },
  {
    kind: "scalar",
    names: ["make_dt_interval"],
    examples: ["make_dt_interval(1, 12, 30, 1.001)", "make_dt_interval(-2)"],
    resolve: (call) =>
      strict(
        DAY_TO_SECOND,
        take(withZeros(call, 4), p.int, p.int, p.int, intervalSeconds),
        (days, hours, minutes, seconds) =>
          exactSum(fitsLong, seconds, BigInt(days) * MICROS_PER_DAY, ...clockTerms(hours, minutes)) ??
          overflow("WITHOUT")(),
      ),
    display: showZeros(4),
  },
  {
    kind: "scalar",
    names: ["make_ym_interval"],
    examples: ["make_ym_interval(1, -14)", "make_ym_interval(2)"],
    resolve: (call) =>
      strict(YEAR_TO_MONTH, take(withZeros(call, 2), p.int, p.int), (years, months) =>
        intervalOf(intSum(months, years * 12) ?? overflow("WITHOUT")(), YEAR_TO_MONTH),
      ),
    display: showZeros(2),
  },
];
