import { absolute, type Decimal, parseDecimal } from "../../../../types/decimal.js";
import { refuse } from "../../expressions/failures.js";

/**
 * The fewest digits that tell a finite double's magnitude from its neighbours, which is what Java's formatters round.
 * Java 17 finds more digits than Java 21 for some very large and very small numbers.
 */
export function shortestDigits(value: number, places: number): Decimal {
  const magnitude = Math.abs(value);
  if (magnitude >= 1e16 || (magnitude !== 0 && magnitude < 1e-6 && places > 15)) {
    refuse("the digits of a double of 1e16 or more, or past 15 places of one under 1e-6,");
  }
  return parseDecimal(String(magnitude)) ?? refuse(`the digits of ${value}`);
}

/** The digits of a double as it is held, which say on which side of a tie it lies. */
export function exactDigits(value: number): Decimal {
  return parseDecimal(Math.abs(value).toFixed(100)) ?? refuse(`the digits of ${value}`);
}

export const isNegative = (value: number | bigint): boolean => value < 0 || Object.is(value, -0);

export const magnitudeOf = (value: number | bigint, scale: number): Decimal => ({
  unscaled: absolute(BigInt(value)),
  scale,
});

export const grouped = (digits: string, size = 3): string =>
  digits.replace(new RegExp(`(?<=\\d)(?=(?:\\d{${size}})+$)`, "g"), ",");
