import type { DecimalType, IntegralKind } from "../../../types/data-types.js";
import { absolute, type Decimal, pow10, rescale } from "../../../types/decimal.js";
import { refuse } from "../expressions/failures.js";
import { javaTrim, parseDecimalText, parseFloatingText } from "../functions/cast/number-text.js";

// Readers use Java's own parsers, which are stricter than CAST. Each gives undefined for a text that Java rejects.

const LIMITS = { tinyint: 2 ** 7, smallint: 2 ** 15, int: 2 ** 31 };
const MAX_SCALE = 2000;

export function javaWhole(text: string, kind: IntegralKind): number | bigint | undefined {
  if (!/^[+-]?\d+$/.test(text)) {
    return /^[+-]?\p{Nd}+$/u.test(text) ? refuse("a number written in digits other than 0 to 9") : undefined;
  }
  if (kind === "bigint") {
    const value = BigInt(text);
    return BigInt.asIntN(64, value) === value ? value : undefined;
  }
  const value = Number(text);
  return value >= -LIMITS[kind] && value < LIMITS[kind] ? value | 0 : undefined;
}

export function javaFloating(text: string, single: boolean): number | undefined {
  if (!/n/i.test(text)) return parseFloatingText(text, single);
  const word = javaTrim(text);
  return /^[+-]?(NaN|Infinity)$/.test(word) ? Number(word) : undefined;
}

/** The scale may be negative. */
export function javaDecimal(text: string): Decimal | undefined {
  if (!/^[+-]?[\p{Nd}.]+(e[+-]?\p{Nd}+)?$/iu.test(text)) return undefined;
  return parseDecimalText(text);
}

export const precisionOf = ({ unscaled }: Decimal): number => String(absolute(unscaled)).length;

/** A decimal in a column's type. Commas in it count for nothing. */
export function decimalIn(text: string, type: DecimalType): bigint | undefined {
  const exact = javaDecimal(text.replaceAll(",", ""));
  if (!exact) return undefined;
  if (Math.abs(exact.scale) > MAX_SCALE) refuse("a decimal with so large an exponent");
  const unscaled = rescale(exact.unscaled, exact.scale, type.scale, "halfUp");
  return absolute(unscaled) < pow10(type.precision) ? unscaled : undefined;
}
