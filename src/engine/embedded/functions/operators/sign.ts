import { isIntegral } from "../../../../types/data-types.js";
import type { Expr } from "../../expressions/expression.js";
import { strict } from "../../expressions/operations.js";
import * as p from "../../expressions/parameters.js";
import { checkArity, take } from "../arguments.js";
import { BITS, fitsBits, type Numeric, within34Digits, wrapToBits } from "../cast/numbers.js";
import { datetimeArithmetic } from "../datetime/arithmetic.js";
import type { Call, ScalarFunction } from "../definition.js";
import { overflow } from "./calculate.js";

function changeSign(operator: "negative" | "abs", call: Call): Expr {
  checkArity(call, 1);
  const ofInterval = datetimeArithmetic(operator, call);
  if (ofInterval) return ofInterval;
  const [number] = take(call, p.numeric);
  const { type } = number;
  const change = (value: Numeric): Numeric => {
    if (operator === "negative") return -value;
    return typeof value === "number" ? Math.abs(value) : value < 0n ? -value : value;
  };
  if (type.kind === "decimal" && type.precision > 34) {
    return strict(type, [number], (value) => (change(value) === value ? value : within34Digits(BigInt(change(value)))));
  }
  if (!isIntegral(type)) {
    return strict(type, [number], change, {
      duckdb: (value) => (operator === "abs" ? `abs(${value})` : `(- ${value})`),
    });
  }
  return strict(type, [number], (value) => {
    const result = BigInt(change(value));
    return call.context.ansi && !fitsBits(result, BITS[type.kind])
      ? overflow(type.kind)
      : wrapToBits(result, BITS[type.kind]);
  });
}

export const SIGNS: readonly ScalarFunction[] = [
  {
    kind: "scalar",
    names: ["negative"],
    examples: [
      "negative(7)",
      "-(1.5)",
      "-(0D)",
      "-CAST(1.5 AS DECIMAL(38,37))",
      "-'2'",
      "-(-128Y)",
      "-(INTERVAL 2 DAY)",
    ],
    resolve: (call) => changeSign("negative", call),
    display: ([value], { keywordForm }) => (keywordForm ? `(- ${value})` : `negative(${value})`),
  },
  {
    kind: "scalar",
    names: ["positive"],
    examples: ["positive(7)", "+(1.5)", "+'2'", "+(INTERVAL 2 DAY)"],
    resolve(call) {
      const [value] = take(call, p.oneOf(p.numeric, p.dayTimeInterval, p.yearMonthInterval, p.calendarInterval));
      return strict(value.type, [value], (same) => same, { duckdb: (same) => same });
    },
    display: ([value]) => `(+ ${value})`,
  },
  {
    kind: "scalar",
    names: ["abs"],
    examples: ["abs(-7)", "abs(-1.5)", "abs(-0.5D)", "abs('-2')", "abs(-128Y)", "abs(INTERVAL -2 DAY)"],
    resolve: (call) => changeSign("abs", call),
  },
];
