import { type DataType, type DecimalType, decimal, type IntegralKind } from "../../../../types/data-types.js";
import { absolute, divideRounded, pow10, rescale } from "../../../../types/decimal.js";
import { raise, refuse } from "../../expressions/failures.js";
import { BITS, fitDecimal, fitsBits, type Numeric, wrapToBits } from "../cast/numbers.js";

export type Operator = "+" | "-" | "*" | "/" | "%" | "pmod" | "div";

/** What an operator does to two numbers that are not null. A divisor is not zero. */
export type Calculation = (a: Numeric, b: Numeric) => Numeric | null;

export const overflow = (kind: string): never => raise("ARITHMETIC_OVERFLOW", `The result does not fit ${kind}.`);

const WHOLE: Readonly<Record<Operator, (a: bigint, b: bigint) => bigint>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  div: (a, b) => a / b,
  "%": (a, b) => a % b,
  pmod: (a, b) => (a % b < 0n ? ((a % b) + b) % b : a % b),
};

export function wholeCalculation(operator: Operator, kind: IntegralKind, checked: boolean): Calculation {
  const bits = BITS[kind];
  const positiveRest = (a: bigint, b: bigint): bigint =>
    a % b < 0n ? BigInt.asIntN(Math.max(bits, 32), (a % b) + b) % b : a % b;
  const calculate = operator === "pmod" ? positiveRest : WHOLE[operator];
  return (a, b) => {
    const result = calculate(BigInt(a), BigInt(b));
    if (!checked || fitsBits(result, bits)) return wrapToBits(result, bits);
    return bits < 32
      ? raise("BINARY_ARITHMETIC_OVERFLOW", `${a} ${operator} ${b} does not fit ${kind}.`)
      : overflow(kind);
  };
}

export function floatingCalculation(operator: Operator, type: DataType): Calculation {
  const round = type.kind === "float" ? Math.fround : (value: number) => value;
  const calculations: Record<Operator, (a: number, b: number) => number> = {
    "+": (a, b) => round(a + b),
    "-": (a, b) => round(a - b),
    "*": (a, b) => round(a * b),
    "/": (a, b) => a / b,
    div: (a, b) => a / b,
    "%": (a, b) => a % b,
    pmod: (a, b) => (a % b < 0 ? round((a % b) + b) % b : a % b),
  };
  return calculations[operator] as Calculation;
}

/** The whole digits and the scale of the exact result, which may be more than a decimal can have. */
export function neededDigits(operator: Operator, a: DecimalType, b: DecimalType): [whole: number, scale: number] {
  const [wholeA, wholeB] = [a.precision - a.scale, b.precision - b.scale];
  if (operator === "+" || operator === "-") return [Math.max(wholeA, wholeB) + 1, Math.max(a.scale, b.scale)];
  if (operator === "*") return [wholeA + wholeB + 1, a.scale + b.scale];
  if (operator === "/") return [wholeA + b.scale, Math.max(6, a.scale + b.precision + 1)];
  if (operator === "div") return [Math.max(1, wholeA + b.scale), 0];
  return [Math.min(wholeA, wholeB), Math.max(a.scale, b.scale)];
}

/** Past 38 digits the fraction gives way, but keeps six places. */
export function decimalResult(operator: Operator, a: DecimalType, b: DecimalType): DecimalType {
  const [whole, scale] = neededDigits(operator, a, b);
  return whole + scale <= 38 ? decimal(whole + scale, scale) : decimal(38, Math.max(38 - whole, Math.min(scale, 6)));
}

export function decimalCalculation(operator: Operator, a: DecimalType, b: DecimalType, checked: boolean): Calculation {
  const type = decimalResult(operator, a, b);
  const scale = Math.max(a.scale, b.scale);
  const calculate = (x: bigint, y: bigint): bigint | null => {
    if (operator === "*") return fitDecimal({ unscaled: x * y, scale: a.scale + b.scale }, type, checked);
    const [left, right] = [rescale(x, a.scale, scale, "down"), rescale(y, b.scale, scale, "down")];
    if (operator === "/") {
      const unscaled = divideRounded(left * pow10(type.scale), right, "halfUp");
      return fitDecimal({ unscaled, scale: type.scale }, type, checked);
    }
    const divides = operator !== "+" && operator !== "-";
    if (divides && absolute(left / right) >= pow10(38)) refuse("a decimal division whose quotient passes 38 digits");
    const unscaled = WHOLE[operator](left, right);
    return operator === "div" ? BigInt.asIntN(64, unscaled) : fitDecimal({ unscaled, scale }, type, checked);
  };
  return calculate as Calculation;
}
