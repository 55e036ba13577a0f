import { MICROS_PER_DAY, MICROS_PER_HOUR, MICROS_PER_MINUTE } from "../../../../types/calendar.js";
import { type DataType, DOUBLE, INT, TINYINT, typeText } from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import { isInterval } from "../../expressions/common-type.js";
import { constantValue } from "../../expressions/evaluate.js";
import { type Expr, isFoldable } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { eager, strict } from "../../expressions/operations.js";
import * as p from "../../expressions/parameters.js";
import { take } from "../arguments.js";
import type { Call, ScalarFunction } from "../definition.js";
import type { CalendarInterval } from "./calendar-math.js";
import { type DateField, dateField, SECONDS, secondsWithFraction, type TimeField, timeField } from "./fields.js";
import { intervalParts } from "./shift.js";

const SPELLINGS: readonly (readonly [DateField | TimeField, string])[] = [
  ["year", "YEAR Y YEARS YR YRS"],
  ["yearofweek", "YEAROFWEEK"],
  ["quarter", "QUARTER QTR"],
  ["month", "MONTH MON MONS MONTHS"],
  ["weekofyear", "WEEK W WEEKS"],
  ["day", "DAY D DAYS"],
  ["dayofweek", "DAYOFWEEK DOW"],
  ["dayofweek_iso", "DAYOFWEEK_ISO DOW_ISO"],
  ["dayofyear", "DOY"],
  ["hour", "HOUR H HOURS HR HRS"],
  ["minute", "MINUTE M MIN MINS MINUTES"],
  ["second", "SECOND S SEC SECONDS SECS"],
];

const checkedDays = (days: number): number =>
  days === (days | 0) ? days : refuse("an interval whose days overflow an int");

/** From the largest unit to the smallest. */
const INTERVAL_FIELDS = new Map<string, readonly [DataType, (interval: CalendarInterval) => Value]>([
  ["year", [INT, ([months]) => (months / 12) | 0]],
  ["month", [TINYINT, ([months]) => (months % 12) | 0]],
  ["day", [INT, ([, days, micros]) => checkedDays(days + Number(micros / MICROS_PER_DAY))]],
  ["hour", [TINYINT, ([, , micros]) => Number((micros % MICROS_PER_DAY) / MICROS_PER_HOUR)]],
  ["minute", [TINYINT, ([, , micros]) => Number((micros % MICROS_PER_HOUR) / MICROS_PER_MINUTE)]],
  ["second", [SECONDS, ([, , micros]) => micros % MICROS_PER_MINUTE]],
]);

function intervalField(source: Expr, field: string): Expr | undefined {
  const { type } = source;
  const units = [...INTERVAL_FIELDS.keys()];
  const held = "from" in type ? units.slice(units.indexOf(type.from), units.indexOf(type.to) + 1) : units;
  const entry = held.includes(field) ? INTERVAL_FIELDS.get(field) : undefined;
  return entry && strict(entry[0], [source], (value) => entry[1](intervalParts(value, type)));
}

function fieldOf(call: Call, source: Expr, field: DateField | TimeField): Expr | undefined {
  if (isInterval(source.type)) return intervalField(source, field);
  if (field === "second") return secondsWithFraction(call, source);
  return field === "hour" || field === "minute" ? timeField(call, source, field) : dateField(call, source, field);
}

function extract(call: Call): Expr {
  const [name, source] = take(call, p.any, p.any);
  if (!isFoldable(name) || (name.type.kind !== "string" && name.type.kind !== "void")) {
    raise("NON_FOLDABLE_ARGUMENT", `${call.name} needs a constant string for the field.`);
  }
  const written = constantValue(name);
  if (typeof written !== "string") return eager(DOUBLE, [], () => null);
  const field = SPELLINGS.find(([, spellings]) => spellings.split(" ").includes(written.toUpperCase()))?.[0];
  const result = field && fieldOf(call, source, field);
  return result ?? raise("INVALID_EXTRACT_FIELD", `A value of type ${typeText(source.type)} has no field ${written}.`);
}

export const EXTRACT: ScalarFunction = {
  kind: "scalar",
  names: ["extract", "date_part", "datepart"],
  examples: [
    "extract(YEAROFWEEK FROM DATE'2021-01-03')",
    "extract(DOW_ISO FROM DATE'2021-01-03')",
    "extract(SECOND FROM TIMESTAMP'1969-08-12 01:02:03.456789')",
    "date_part('hour', TIMESTAMP_NTZ'2024-03-10 02:30:00')",
    "datepart('months', INTERVAL '-2-11' YEAR TO MONTH)",
    "extract(HOUR FROM INTERVAL '-3 04:05:06.7' DAY TO SECOND)",
    "extract(DAY FROM INTERVAL 30 HOURS)",
    "extract(DAY FROM make_interval(1, 2, 0, 3, 49))",
    "extract(HOUR FROM make_interval(1, 2, 0, 3, 49))",
  ],
  neverConstant: true,
  resolve: extract,
  display: (args, { name }) => `${name}(${args.join(name === "date_part" ? ", " : " FROM ")})`,
};
