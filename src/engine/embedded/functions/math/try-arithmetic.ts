import { isNumeric } from "../../../../types/data-types.js";
import type { Expr } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { eager, lazy } from "../../expressions/operations.js";
import { nullOnError } from "../cast/converter.js";
import { datetimeArithmetic } from "../datetime/arithmetic.js";
import type { Call, ScalarFunction } from "../definition.js";
import { arithmetic } from "../operators/arithmetic.js";
import { pairOf } from "../operators/operands.js";

type Tried = "+" | "-" | "*" | "/" | "%";

/** Spark may compute an operand beforehand, where nothing catches its error. */
const withUncertainErrors = (operand: Expr): Expr =>
  operand.kind === "operation" && !operand.foldable
    ? eager(operand.type, [operand], (value) => value, { evaluates: "none" })
    : operand;

/** On two numbers only the operator's own errors give null; otherwise those of its operands do too. */
function tryOperator(operator: Tried, given: Call): Expr {
  if (pairOf(given).every((side) => isNumeric(side.type))) return arithmetic(operator, given, "try");
  const call = { ...given, args: given.args.map(withUncertainErrors) };
  if (!call.context.ansi && call.args.some(({ type }) => type.kind === "calendarInterval")) {
    refuse(`${call.name} of a calendar interval outside ANSI mode`);
  }
  const result =
    (operator === "%" ? undefined : datetimeArithmetic(operator, call)) ?? arithmetic(operator, call, "ansi");
  return lazy(result.type, [result], ([value]) => nullOnError(value));
}

const tried = (name: string, operator: Tried, ...examples: string[]): ScalarFunction => ({
  kind: "scalar",
  names: [name],
  neverConstant: true,
  role: operator === "+" || operator === "*" ? `try${operator}` : undefined,
  examples: ["7, 2", "1.5, 0", "'x', 2", ...examples].map((args) => `${name}(${args})`),
  resolve: (call) => tryOperator(operator, call),
});

export const TRY_ARITHMETIC: readonly ScalarFunction[] = [
  tried("try_add", "+", "2147483647, 1", "DATE'2024-01-31', INTERVAL 1 MONTH"),
  tried("try_subtract", "-", "-128Y, 1Y", "DATE'2024-01-31', 1"),
  tried("try_multiply", "*", "65536, 65536", "INTERVAL 2 YEAR, 1.5"),
  tried("try_divide", "/", "1L, 0L", "INTERVAL 2 DAY, 0"),
  tried("try_mod", "%", "7L, 0"),
];
