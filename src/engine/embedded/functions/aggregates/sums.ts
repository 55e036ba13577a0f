import {
  BIGINT,
  BOOLEAN,
  type DataType,
  type DecimalType,
  DOUBLE,
  decimal,
  isIntegral,
} from "../../../../types/data-types.js";
import { absolute, divideRounded, pow10 } from "../../../../types/decimal.js";
import { isAnsiInterval } from "../../expressions/common-type.js";
import type { Expr } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { strict, valuesAre } from "../../expressions/operations.js";
import * as takes from "../../expressions/parameters.js";
import { giveOrTake } from "../../expressions/rounding-noise.js";
import { checkArity, coerce } from "../arguments.js";
import { cast } from "../cast/cast.js";
import { converter } from "../cast/converter.js";
import { DAY_TO_SECOND, YEAR_TO_MONTH } from "../datetime/interval-math.js";
import type { AggregateCall, AggregateFunction } from "../definition.js";

const WIDEST = decimal(38, 0);
const summable = takes.oneOf(takes.numeric, takes.yearMonthInterval, takes.dayTimeInterval);

function operand(call: AggregateCall): Expr {
  checkArity(call, 1);
  const arg = call.args[0] as Expr;
  return arg.type.kind === "timestamp" ? cast(arg, DOUBLE, call.context) : coerce(call, arg, summable);
}

const sumOf = <T extends number | bigint>(call: AggregateCall, type: DataType, arg: Expr): Expr<T> =>
  call.aggregate("sum", type, [arg], { distinct: call.distinct });

const countOf = (call: AggregateCall, arg: Expr): Expr<bigint> =>
  call.aggregate("count", BIGINT, [arg], { distinct: call.distinct });

/**
 * The exact sum of whole numbers. Spark adds them in `bits` bits, so where the values could overflow on the way
 * though their total fits, its answer depends on their order.
 */
function wholeSum(
  call: AggregateCall,
  arg: Expr,
  type: DataType,
  bits: number,
  overflow: (total: bigint) => bigint | null,
): Expr {
  const extreme = (name: string): Expr<number | bigint> => call.aggregate(name, arg.type, [arg]);
  const fits = (total: bigint): boolean => BigInt.asIntN(bits, total) === total;
  const parts = [sumOf<bigint>(call, WIDEST, arg), extreme("min"), extreme("max"), countOf(call, arg)] as const;
  return strict(type, parts, (total, least, greatest, count) => {
    const mayOverflow =
      least < 0 && greatest > 0 && !(fits(BigInt(least) * (count - 1n)) && fits(BigInt(greatest) * (count - 1n)));
    if (fits(total) && mayOverflow && overflowMatters(call, type)) refuse("a sum that may overflow on the way");
    const result = fits(total) ? total : overflow(total);
    return result !== null && bits === 32 ? Number(result) : result;
  });
}

const overflowMatters = (call: AggregateCall, type: DataType): boolean =>
  call.context.ansi || call.name === "try_sum" || isAnsiInterval(type);

function decimalSum(call: AggregateCall, arg: Expr, { precision, scale }: DecimalType): Expr<bigint> {
  const type = decimal(Math.min(precision + 10, 38), scale);
  const total = sumOf<bigint>(call, decimal(38, scale), arg);
  // Ten more digits hold any sum of fewer than ten billion values.
  if (precision <= 28) return sumOf(call, type, arg);
  const extreme = (name: string): Expr<bigint> => call.aggregate(name, arg.type, [arg]);
  return strict(type, [total, extreme("min"), extreme("max"), countOf(call, arg)], (sum, least, greatest, count) => {
    const reaches = least < 0n && greatest > 0n ? [least * (count - 1n), greatest * (count - 1n)] : [sum];
    return reaches.every((reach) => absolute(reach) < pow10(38)) ? sum : refuse("a sum of decimals that overflows");
  });
}

/** Any sum of multiples of 1/1024 is exact while it is under this. */
const EXACT_BELOW = 2 ** 43;
/** Magnitudes are added in this unit, so that their sum cannot overflow. */
const UNIT = 2 ** 32;

function floatingSum(call: AggregateCall, given: Expr): Expr<number> {
  const arg = valuesAre<number>(cast(given, DOUBLE, call.context));
  const magnitude = strict(DOUBLE, [arg], (value) => Math.abs(value) / UNIT, {
    duckdb: (value) => `(abs(${value}) / ${UNIT})`,
  });
  const isRound = strict(BOOLEAN, [arg], (value) => Number.isInteger(value * 1024), {
    duckdb: (value) => `(${value} % 0.0009765625::DOUBLE = 0)`,
  });
  const parts = [
    sumOf<number>(call, DOUBLE, arg),
    countOf(call, arg),
    call.aggregate<number>("sum", DOUBLE, [magnitude]),
    call.aggregate<boolean>("bool_and", BOOLEAN, [isRound]),
    call.aggregate<number>("max", DOUBLE, [magnitude]),
  ] as const;
  return strict(DOUBLE, parts, (total, count, units, allRound, largest) => {
    const reach = units * UNIT;
    if (count <= 2n || !Number.isFinite(units) || (allRound && reach < EXACT_BELOW)) return total;
    if (!Number.isFinite(reach)) refuse("a sum that may overflow on the way");
    // Terms that cancel leave their own rounding behind, and a long sum gathers some from its running total.
    const roundings = Math.max(
      reach * Math.min(Number(count) - 1, 4),
      Math.abs(total) * Math.min(Math.sqrt(Number(count)), 500),
    );
    return giveOrTake(total, roundings * Number.EPSILON, largest + Number(count));
  });
}

function sum(call: AggregateCall): Expr {
  const arg = operand(call);
  const { type } = arg;
  if (type.kind === "decimal") return decimalSum(call, arg, type);
  if (isAnsiInterval(type))
    return wholeSum(call, arg, type, type.kind === "yearMonthInterval" ? 32 : 64, () =>
      refuse("a sum of intervals that overflows"),
    );
  if (!isIntegral(type)) return floatingSum(call, arg);
  if (type.kind !== "bigint") return sumOf(call, BIGINT, arg);
  return wholeSum(call, arg, BIGINT, 64, (total) => {
    if (call.name === "try_sum") return null;
    return call.context.ansi
      ? raise("ARITHMETIC_OVERFLOW", "The sum is too large for a bigint.")
      : BigInt.asIntN(64, total);
  });
}

function decimalAverage(call: AggregateCall, arg: Expr, from: DecimalType): Expr {
  const type = decimal(Math.min(from.precision + 4, 38), Math.min(from.scale + 4, 38));
  // Spark's optimizer divides small decimals as doubles, which can round otherwise.
  const mayUseDoubles = from.precision + 4 <= 15;
  return strict(type, [decimalSum(call, arg, from), countOf(call, arg)], (total, count) => {
    const scaled = total * pow10(type.scale - from.scale);
    const mean = divideRounded(scaled, count, "halfUp");
    if (absolute(mean) >= pow10(type.precision)) refuse("an average of decimals that overflows");
    return mayUseDoubles ? meanOfDoubles(call, total, count, from, type) : mean;
  });
}

function meanOfDoubles(call: AggregateCall, total: bigint, count: bigint, from: DecimalType, to: DecimalType): bigint {
  const mean = Number(total) / Number(count) / 10 ** from.scale;
  if (absolute(total) > 2n ** 53n) refuse("an average of decimals whose sum has more digits than a double");
  return converter(DOUBLE, to, call.context, "ansi")(mean) as bigint;
}

export function average(call: AggregateCall): Expr {
  const arg = operand(call);
  const { type } = arg;
  if (type.kind === "decimal") return decimalAverage(call, arg, type);
  if (isAnsiInterval(type)) {
    const months = type.kind === "yearMonthInterval";
    const result = months ? YEAR_TO_MONTH : DAY_TO_SECOND;
    const total = valuesAre<number | bigint>(
      wholeSum(call, arg, type, months ? 32 : 64, () => refuse("an average of intervals that overflows")),
    );
    return strict(result, [total, countOf(call, arg)], (all, count) =>
      (months ? Number : BigInt)(divideRounded(BigInt(all), count, "halfUp")),
    );
  }
  const total = isIntegral(type)
    ? sumOf<number>(call, DOUBLE, call.distinct ? arg : cast(arg, DOUBLE, call.context))
    : floatingSum(call, arg);
  return strict(DOUBLE, [total, countOf(call, arg)], (all, count) => all / Number(count), {
    duckdb: (all, count) => `(${all} / ${count})`,
  });
}

export const sums: AggregateFunction[] = [
  {
    kind: "aggregate",
    names: ["sum", "try_sum"],
    clauses: ["distinct"],
    examples: [
      "sum(n)",
      "sum(price)",
      "sum(ratio)",
      "sum(DISTINCT n)",
      "try_sum(n * 2L)",
      "sum(CAST(price AS decimal(38,4)))",
      "sum(day - DATE'2020-01-01')",
    ],
    resolve: sum,
  },
  {
    kind: "aggregate",
    names: ["avg", "mean", "try_avg"],
    clauses: ["distinct"],
    examples: [
      "avg(n)",
      "avg(price)",
      "mean(ratio)",
      "avg(DISTINCT n)",
      "try_avg(CAST(price AS decimal(20,3)))",
      "avg(timestamp(day))",
      "avg(day - DATE'2020-01-01')",
    ],
    resolve: average,
  },
];
