import {
  BIGINT,
  type DataType,
  type DecimalType,
  DOUBLE,
  decimal,
  isIntegral,
  isNumeric,
} from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import { storedType } from "../../duckdb/stored-types.js";
import { isAnsiInterval, isInterval } from "../../expressions/common-type.js";
import { constantValue } from "../../expressions/evaluate.js";
import { childrenOf, type Expr, isFoldable, type Operation, type Role, roleOf } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { lazy } from "../../expressions/operations.js";
import { type CastMode, cast } from "../cast/cast.js";
import { nullOnError } from "../cast/converter.js";
import { BITS, fitsBits, type Numeric } from "../cast/numbers.js";
import { datetimeArithmetic } from "../datetime/arithmetic.js";
import type { Call, ScalarFunction } from "../definition.js";
import {
  type Calculation,
  decimalCalculation,
  decimalResult,
  floatingCalculation,
  neededDigits,
  type Operator,
  wholeCalculation,
} from "./calculate.js";
import {
  asCalled,
  bothValues,
  castBoth,
  duckdbInfix,
  infix,
  meetDecimal,
  type Pair,
  pairOf,
  promoteAnsiText,
  settle,
} from "./operands.js";

/** The operands of an arithmetic or bitwise operator, once text and decimals have met the other side. */
export function numericPair(call: Call): Pair {
  const pair = pairOf(call);
  if (call.context.ansi) return meetDecimal(call, promoteAnsiText(call, pair));
  if (pair.some((side) => isInterval(side.type))) return pair;
  const promoted = pair.map((side) => (side.type.kind === "string" ? cast(side, DOUBLE, call.context) : side));
  return meetDecimal(call, promoted as Pair);
}

function operandsOf(operator: Operator, call: Call): Pair {
  const pair = numericPair(call);
  if (operator === "div") {
    const widened = pair.map((side) => (isIntegral(side.type) ? cast(side, BIGINT, call.context) : side)) as Pair;
    const accepts = (type: DataType): boolean => isIntegral(type) || type.kind === "decimal" || isAnsiInterval(type);
    return settle(call, widened, accepts, BIGINT);
  }
  const numbers = pair.every(({ type }) => isNumeric(type) || type.kind === "void");
  if (operator === "/" && numbers && pair[0].type.kind !== "decimal") return castBoth(call, pair, DOUBLE);
  return settle(call, pair, isNumeric, DOUBLE);
}

function duckdbDecimal(operator: Operator, a: DecimalType, b: DecimalType): Operation["duckdb"] {
  const [whole, scale] = neededDigits(operator, a, b);
  if (whole + scale > 38 || !"+-*".includes(operator)) return undefined;
  const result = storedType(decimal(whole + scale, scale));
  // DuckDB keeps to 18 digits unless an operand has more, so the left one is widened first.
  const widened = operator === "*" ? storedType(decimal(whole + scale - b.precision, a.scale)) : result;
  const roomy = operator === "*" && whole + scale > 18 && a.precision < 19 && b.precision < 19;
  const left = roomy ? storedType(decimal(19, a.scale)) : widened;
  return (x, y) => `CAST(CAST(${x} AS ${left}) ${operator} ${y} AS ${result})`;
}

function meaningOf(operator: Operator, a: DataType, b: DataType, checked: boolean) {
  const meaning = (type: DataType, calculate: Calculation, duckdb?: Operation["duckdb"]) => ({
    type: operator === "div" ? BIGINT : type,
    calculate,
    duckdb,
  });
  if (a.kind === "decimal" && b.kind === "decimal") {
    const calculate = decimalCalculation(operator, a, b, checked);
    return meaning(decimalResult(operator, a, b), calculate, duckdbDecimal(operator, a, b));
  }
  if (isIntegral(a)) return meaning(a, wholeCalculation(operator, a.kind, checked));
  if (isAnsiInterval(a)) {
    const quotient = (x: Numeric, y: Numeric): bigint => BigInt(x) / BigInt(y);
    const fits = (value: bigint): boolean => fitsBits(value, a.kind === "yearMonthInterval" ? 32 : 64);
    return meaning(a, (x, y) => (fits(quotient(x, y)) ? quotient(x, y) : refuse("a div of intervals that overflows")));
  }
  return meaning(a, floatingCalculation(operator, a), "+-*".includes(operator) ? duckdbInfix(operator) : undefined);
}

const TRY_NAMES = { "+": "try_add", "*": "try_multiply" };

const chainRole = (expr: Expr): Role | undefined => (isFoldable(expr) ? undefined : roleOf(expr));

/** The parts of a chain such as `x * 60 * 1000`, whose constants Spark's optimizer combines first. */
function chainOf(operator: "+" | "*", start: Expr): Expr[] {
  const reached = new Set([start]);
  for (const expr of reached) {
    const chained = chainRole(expr) === operator || chainRole(expr) === `try${operator}`;
    if (chained) for (const arg of childrenOf(expr)) reached.add(arg);
  }
  return [...reached];
}

/** Whether Spark may move the chain's constants to its end, and so avoid an overflow on the way. */
function isRegrouped(operator: Operator, pair: Pair, mode: CastMode): boolean {
  const { type } = pair[0];
  if ((operator !== "+" && operator !== "*") || !isIntegral(type) || pair.every(isFoldable)) return false;
  const parts = pair.flatMap((side) => chainOf(operator, side));
  const constants = parts.filter(isFoldable);
  const tries = mode === "try" || parts.some((part) => chainRole(part) === `try${operator}`);
  // The regrouped chain treats every overflow as its outermost link does.
  if (tries && constants.length > 1) refuse(`${TRY_NAMES[operator]} in a chain of ${operator} with several constants`);
  if (mode !== "ansi") return false;
  if (constants.length > 1) {
    const values = constants.map((expr) => BigInt((nullOnError(() => constantValue(expr) ?? null) ?? 0) as Numeric));
    const total = values.reduce((a, b) => (operator === "+" ? a + b : a * b));
    if (!fitsBits(total, BITS[type.kind])) refuse(`a chain of ${operator} whose constants overflow when combined`);
  }
  return constants.length > pair.filter(isFoldable).length;
}

/** An operator on numbers. In try mode its own errors give null, but not those of its operands. */
export function arithmetic(
  operator: Operator,
  call: Call,
  mode: CastMode = call.context.ansi ? "ansi" : "legacy",
): Expr {
  const pair = operandsOf(operator, call);
  const { type, calculate, duckdb } = meaningOf(operator, pair[0].type, pair[1].type, mode !== "legacy");
  const evaluates = isRegrouped(operator, pair, mode) ? "none" : "all";
  const divides = !"+-*".includes(operator);
  const isZeroDivisor = (value: Value): boolean => divides && (value === 0 || value === 0n);
  const settles = (value: Value, side: number): boolean =>
    value === null || (side === 1 && mode !== "ansi" && isZeroDivisor(value));
  const run = (a: Value, b: Value): Value => {
    if (a === null || settles(b, 1)) return null;
    if (isZeroDivisor(b)) {
      raise(operator === "/" || operator === "div" ? "DIVIDE_BY_ZERO" : "REMAINDER_BY_ZERO", "The divisor is zero.");
    }
    return mode === "try"
      ? nullOnError(() => calculate(a as Numeric, b as Numeric))
      : calculate(a as Numeric, b as Numeric);
  };
  return lazy(type, pair, ([left, right]) => run(...bothValues(left, right, settles)), { evaluates, duckdb });
}

const withDatetimes = (operator: "+" | "-" | "*" | "/", ...examples: string[]): ScalarFunction => ({
  kind: "scalar",
  names: [operator],
  role: operator === "+" || operator === "*" ? operator : undefined,
  examples: [
    ...["7 ? 2", "7L ? 2Y", "100Y ? 100Y", "7.25 ? 3", "0.5D ? 1.5", "0.1F ? 3", "'7' ? 2", "'7' ? '2'", "NULL ? 1.5"],
    "CAST(1.5 AS DECIMAL(38,20)) ? CAST(7 AS DECIMAL(20,3))",
    "CAST(99.5 AS DECIMAL(18,2)) ? CAST(7 AS DECIMAL(12,3))",
  ]
    .map((example) => example.replace("?", operator))
    .concat(examples),
  resolve(call) {
    pairOf(call);
    return datetimeArithmetic(operator, call) ?? arithmetic(operator, call);
  },
  display(args, call) {
    const special = datetimeArithmetic(operator, call);
    return special && "text" in special ? special.text : infix(operator)(args, call);
  },
});

export const ARITHMETIC: readonly ScalarFunction[] = [
  withDatetimes("+", "2147483647 + 1"),
  withDatetimes("-", "-9223372036854775807L - 2"),
  withDatetimes("*", "65536 * 65536"),
  withDatetimes("/", "1 / 0", "2.0 / 3"),
  {
    kind: "scalar",
    names: ["%", "mod"],
    examples: ["-7 % 2", "mod(7.5, -2)", "7.5D % 2", "7.5F % 2F", "7L % 0", "'7' % 2"],
    resolve: (call) => arithmetic("%", call),
    display: (args, call) => (call.name === "%" ? infix("%")(args, call) : asCalled(args, call)),
  },
  {
    kind: "scalar",
    names: ["pmod"],
    examples: ["pmod(-7, 3)", "pmod(-7L, -3)", "pmod(-7.5, 2)", "pmod(-7.5D, 2)", "pmod(-1.5, 100)", "pmod(7Y, 0Y)"],
    resolve: (call) => arithmetic("pmod", call),
    display: asCalled,
  },
  {
    kind: "scalar",
    names: ["div"],
    examples: ["-7 div 2", "7.5 div 0.2", "7L div 0", "INTERVAL 3 YEAR div INTERVAL 5 MONTH", "'7' div 2"],
    resolve: (call) => arithmetic("div", call),
    display: infix("div"),
  },
];
