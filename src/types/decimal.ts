/** The number `unscaled × 10^-scale`. */
export interface Decimal {
  readonly unscaled: bigint;
  readonly scale: number;
}

export type Rounding = "halfUp" | "halfEven" | "down" | "floor" | "ceiling";

const SMALL_POWERS = Array.from({ length: 80 }, (_, exponent) => 10n ** BigInt(exponent));

export const pow10 = (exponent: number): bigint => SMALL_POWERS[exponent] ?? 10n ** BigInt(exponent);

export const absolute = (value: bigint): bigint => (value < 0n ? -value : value);

/** Far past any Spark number, and small enough that its power of ten is cheap. */
const MAX_EXPONENT = 10_000;

/**
 * Reads `12`, `-1.50`, `.5`, `1.` or `1.5e-3` exactly. The scale is as written, and never negative: `1e3` is 1000.
 * An exponent beyond ±10,000 gives undefined, like text that is not a number.
 */
export function parseDecimal(text: string): Decimal | undefined {
  const match = /^([+-]?)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/.exec(text);
  if (!match) return undefined;
  const [, sign, whole = "", fraction = "", exponent = "0"] = match;
  if (whole + fraction === "" || Math.abs(Number(exponent)) > MAX_EXPONENT) return undefined;
  const digits = BigInt(whole + fraction);
  const unscaled = sign === "-" ? -digits : digits;
  const scale = fraction.length - Number(exponent);
  return scale < 0 ? { unscaled: unscaled * pow10(-scale), scale: 0 } : { unscaled, scale };
}

/** With no exponent, and with every place of the scale. */
export function decimalText(unscaled: bigint, scale: number): string {
  if (scale <= 0) return String(unscaled * pow10(-scale));
  const digits = String(absolute(unscaled)).padStart(scale + 1, "0");
  return `${unscaled < 0n ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

export function rescale(unscaled: bigint, from: number, to: number, mode: Rounding): bigint {
  return to >= from ? unscaled * pow10(to - from) : divideRounded(unscaled, pow10(from - to), mode);
}

export function divideRounded(a: bigint, b: bigint, mode: Rounding): bigint {
  const towardZero = a / b;
  const twiceRest = absolute(a % b) * 2n;
  if (twiceRest === 0n) return towardZero;
  const negative = a < 0n !== b < 0n;
  const awayFromZero = towardZero + (negative ? -1n : 1n);
  switch (mode) {
    case "down":
      return towardZero;
    case "floor":
      return negative ? awayFromZero : towardZero;
    case "ceiling":
      return negative ? towardZero : awayFromZero;
    case "halfUp":
      return twiceRest >= absolute(b) ? awayFromZero : towardZero;
    case "halfEven":
      if (twiceRest === absolute(b)) return towardZero % 2n === 0n ? towardZero : awayFromZero;
      return twiceRest > absolute(b) ? awayFromZero : towardZero;
  }
}
