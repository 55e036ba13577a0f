import { type DataType, INT, type IntegralKind, isIntegral, TINYINT } from "../../../../types/data-types.js";
import type { Expr } from "../../expressions/expression.js";
import { raise } from "../../expressions/failures.js";
import { strict, valuesAre } from "../../expressions/operations.js";
import * as p from "../../expressions/parameters.js";
import { take } from "../arguments.js";
import { BITS, type Numeric, wrapToBits } from "../cast/numbers.js";
import type { ScalarFunction } from "../definition.js";
import { numericPair } from "../operators/arithmetic.js";
import { asCalled, duckdbInfix, hidesUntyped, infix, settle } from "../operators/operands.js";

const bitsOf = (type: DataType): number => BITS[type.kind as IntegralKind];

const combining = (symbol: string, combine: (a: bigint, b: bigint) => bigint): ScalarFunction => ({
  kind: "scalar",
  names: [symbol],
  examples: [`12 ${symbol} 10`, `-12L ${symbol} 10Y`, `'12' ${symbol} 10`],
  resolve(call) {
    const pair = settle(call, numericPair(call), isIntegral, INT).map(valuesAre<Numeric>);
    const { type } = pair[0] as Expr;
    const duckdb = symbol === "^" ? (a: string, b: string) => `xor(${a}, ${b})` : duckdbInfix(symbol);
    return strict(type, pair, (a, b) => wrapToBits(combine(BigInt(a), BigInt(b)), bitsOf(type)), { duckdb });
  },
  display: infix(symbol),
});

const shifting = (
  symbol: string,
  name: string,
  shift: (value: bigint, by: bigint, bits: number) => bigint,
): ScalarFunction => ({
  kind: "scalar",
  names: [name, symbol],
  examples: [`${name}(-20, 2)`, `-20L ${symbol} 65`, `${name}(3Y, -1)`],
  resolve(call) {
    const [value, by] = take(call, p.oneOf(p.int, p.bigint), p.int);
    const bits = bitsOf(value.type);
    return strict(value.type, [value, by], (a, b) => wrapToBits(shift(BigInt(a), BigInt(b & (bits - 1)), bits), bits));
  },
  display: (args, call) => (call.name === symbol ? infix(symbol)(args, call) : `${name}(${args.join(", ")})`),
});

export const BITWISE: readonly ScalarFunction[] = [
  combining("&", (a, b) => a & b),
  combining("|", (a, b) => a | b),
  combining("^", (a, b) => a ^ b),
  shifting("<<", "shiftleft", (value, by) => value << by),
  shifting(">>", "shiftright", (value, by) => value >> by),
  shifting(">>>", "shiftrightunsigned", (value, by, bits) => BigInt.asUintN(bits, value) >> by),
  {
    kind: "scalar",
    names: ["~"],
    examples: ["~5", "~5L", "~5Y"],
    resolve(call) {
      const [value] = take(call, p.integral);
      return strict(value.type, [value], (bits) => ~bits, { duckdb: (bits) => `(~ ${bits})` });
    },
    display: ([value], call) => (hidesUntyped(call) ? undefined : `~${value}`),
  },
  {
    kind: "scalar",
    names: ["bit_count"],
    display: asCalled,
    examples: ["bit_count(7)", "bit_count(-1Y)", "bit_count(-1L)", "bit_count(true)"],
    resolve: (call) =>
      strict(
        INT,
        take(call, p.uncast(p.oneOf(p.integral, p.boolean))),
        (value) => BigInt.asUintN(64, BigInt(value)).toString(2).replaceAll("0", "").length,
      ),
  },
  {
    kind: "scalar",
    names: ["bit_get", "getbit"],
    examples: ["bit_get(11, 1)", "getbit(-1L, 63)", "bit_get(1Y, 8)"],
    resolve(call) {
      const [value, position] = take(call, p.integral, p.int);
      return strict(TINYINT, [value, position], (bits, at) => {
        if (at >= 0 && at < bitsOf(value.type)) return Number((BigInt(bits) >> BigInt(at)) & 1n);
        return raise("INVALID_PARAMETER_VALUE.BIT_POSITION_RANGE", `There is no bit at position ${at}.`);
      });
    },
  },
];
