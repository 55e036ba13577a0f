import { type DataType, type DecimalType, type IntegralKind, typeText } from "../../../../types/data-types.js";
import { absolute, type Decimal, decimalText, pow10, rescale } from "../../../../types/decimal.js";
import { raise, refuse } from "../../expressions/failures.js";

export type Numeric = number | bigint;

export const BITS: Readonly<Record<IntegralKind, number>> = { tinyint: 8, smallint: 16, int: 32, bigint: 64 };

export const MAX_INT = 2 ** 31 - 1;

export const fitsBits = (value: bigint, bits: number): boolean => BigInt.asIntN(bits, value) === value;

/** The low bits of a whole number, as a value of the integral type that has so many. */
export const wrapToBits = (value: bigint, bits: number): Numeric =>
  bits === 64 ? BigInt.asIntN(64, value) : Number(BigInt.asIntN(bits, value));

/** Java's cast of a double to an int or a long: it stops at the ends of the range, and NaN is zero. */
export function saturate(value: number, bits: number): bigint {
  const limit = 2 ** (bits - 1);
  if (Number.isNaN(value)) return 0n;
  return value >= limit ? BigInt(limit) - 1n : BigInt(Math.trunc(Math.max(value, -limit)));
}

export const scaleOf = (type: DataType): number => (type.kind === "decimal" ? type.scale : 0);

/** Rounds half up to the type. What does not fit is an error, or else null. */
export function fitDecimal({ unscaled, scale }: Decimal, type: DecimalType, raises: boolean): bigint | null {
  const result = rescale(unscaled, scale, type.scale, "halfUp");
  if (absolute(result) < pow10(type.precision)) return result;
  if (!raises) return null;
  const detail = `${decimalText(unscaled, scale)} does not fit ${typeText(type)}.`;
  return raise("NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION", detail);
}

/** For the results that Spark rounds to 34 digits or not, depending on how it happens to hold the decimal. */
export function within34Digits(unscaled: bigint): bigint {
  const fits = absolute(unscaled) < pow10(34) || String(absolute(unscaled)).replace(/0+$/, "").length <= 34;
  return fits ? unscaled : refuse("a decimal result of more than 34 significant digits, which Spark may round,");
}
