import { type Decimal, pow10 } from "../../../../types/decimal.js";

/** The number `d.ddd × 10^exponent`. */
interface Digits {
  readonly digits: string;
  readonly exponent: number;
}

/** The number `odd × 2^low`, whose highest bit is worth `2^high`, in a format that has `precision` bits there. */
interface Binary {
  readonly odd: bigint;
  readonly low: number;
  readonly high: number;
  readonly precision: number;
}

const view = new DataView(new ArrayBuffer(8));
const bitLength = (value: bigint): number => value.toString(2).length;
const twos = (count: number): bigint => 1n << BigInt(count);
const fives = (count: number): bigint => 5n ** BigInt(count);
const bitsOfFives = (count: number): number => (count === 0 ? 0 : bitLength(fives(count)));

function binaryOf(magnitude: number, single: boolean): Binary {
  view.setFloat64(0, magnitude);
  const biased = view.getUint16(0) >> 4;
  const whole = BigInt.asUintN(52, view.getBigUint64(0)) + (biased > 0 ? twos(52) : 0n);
  const zeros = bitLength(whole & -whole) - 1;
  const unit = Math.max(biased, 1) - 1075;
  const high = unit + bitLength(whole) - 1;
  const precision = single ? Math.min(24, high + 150) : Math.min(53, high + 1075);
  return { odd: whole >> BigInt(zeros), low: unit + zeros, high, precision };
}

function digitsOf(whole: bigint, scale: number): Digits {
  const text = String(whole);
  return { digits: text.replace(/0+$/, ""), exponent: text.length - 1 - scale };
}

/** A whole number below 2^63 keeps every digit but those worth less than a quarter of its last bit. */
function wholeDigits({ odd, low, high, precision }: Binary): Digits {
  const dropped = high > precision ? String(twos(high - precision - 1)).length - 1 : 0;
  return digitsOf((odd * twos(low) + pow10(dropped) / 2n) / pow10(dropped), -dropped);
}

/** Long division, which stops once the digits are within half a last bit of the number. */
function dividedDigits({ odd, low, high, precision }: Binary): Digits {
  const width = high - low + 1;
  // Java's estimate of the logarithm, at times one too high; it decides how wide the arithmetic is.
  const mantissa = Number(odd) / 2 ** (width - 1);
  let exponent = Math.floor((mantissa - 1.5) * 0.289529654 + 0.176091259 + high * 0.301029995663981);
  const [up, down] = [Math.max(0, -exponent), Math.max(0, exponent)];
  const marginTwos = up + high - precision - (width === 1 ? 1 : 0);
  const shared = Math.min(up + low, down, marginTwos);
  const bits = Math.max(width + up + low + bitsOfFives(up), down + 1 + bitsOfFives(down + 1)) - shared;
  // Java divides in an int or a long when it can, and its sums may then wrap around.
  const word = bits < 32 ? 32 : bits < 64 ? 64 : undefined;
  const wrap = (value: bigint): bigint => (word ? BigInt.asIntN(word, value) : value);
  const divisor = fives(down) * twos(down - shared);
  const next = divisor * 10n;
  let rest = odd * fives(up) * twos(up + low - shared);
  let margin = fives(up) * twos(marginTwos - shared);
  let whole = 0n;
  for (let count = 0; ; count++) {
    whole = whole * 10n + rest / divisor;
    rest = (rest % divisor) * 10n;
    margin = wrap(margin * 10n);
    const wrapped = count > 0 && margin <= 0n;
    const canStay = wrapped || rest < margin;
    const canRise = wrapped || (word ? wrap(rest + margin) > next : rest + margin >= next);
    const shown = count === 0 && whole === 0n && !canRise ? exponent - 1 : exponent;
    // Scientific notation always has a second digit.
    const needsMore = count === 0 && (shown < -3 || shown >= 8);
    if ((canStay || canRise) && !needsMore) {
      const excess = wrap(rest * 2n - next);
      const rises = canRise && (!canStay || excess > 0n || (excess === 0n && whole % 2n === 1n));
      return digitsOf(rises ? whole + 1n : whole, -exponent);
    }
    exponent--;
  }
}

/** The digits that Java 17 prints, which are not always the fewest that identify the number. */
function javaDigits(magnitude: number, single: boolean): Digits {
  const binary = binaryOf(magnitude, single);
  return binary.low >= 0 && binary.high <= 62 ? wholeDigits(binary) : dividedDigits(binary);
}

function javaText(value: number, single: boolean): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  const sign = value < 0 ? "-" : "";
  const { digits, exponent } = javaDigits(Math.abs(value), single);
  if (exponent < -3 || exponent >= 7) return `${sign}${digits[0]}.${digits.slice(1) || "0"}E${exponent}`;
  if (exponent < 0) return `${sign}0.${"0".repeat(-exponent - 1)}${digits}`;
  return `${sign}${digits.slice(0, exponent + 1).padEnd(exponent + 1, "0")}.${digits.slice(exponent + 1) || "0"}`;
}

/** Java 17's Double.toString. */
export const doubleText = (value: number): string => javaText(value, false);

/** Java 17's Float.toString. */
export const floatText = (value: number): string => javaText(value, true);

/** The decimal that Spark takes a finite double to be: the one it prints as. The scale may be negative. */
export function decimalOfDouble(value: number): Decimal {
  if (value === 0) return { unscaled: 0n, scale: 0 };
  const { digits, exponent } = javaDigits(Math.abs(value), false);
  return { unscaled: value < 0 ? -BigInt(digits) : BigInt(digits), scale: digits.length - 1 - exponent };
}

export const nearestDouble = ({ unscaled, scale }: Decimal): number => Number(`${unscaled}e${-scale}`);

/** Rounds once: going by way of the nearest double goes wrong when that lies midway between two floats. */
export function nearestFloat(exact: Decimal): number {
  const double = nearestDouble(exact);
  const [inner, outer] = [Math.fround(double * (1 - 2 ** -52)), Math.fround(double * (1 + 2 ** -52))];
  if (inner === outer) return inner;
  const midway = Number.isFinite(outer) ? (inner + outer) / 2 : 2 ** 128 - 2 ** 103;
  const { odd, low } = binaryOf(Math.abs(midway), false);
  const size = exact.unscaled < 0n ? -exact.unscaled : exact.unscaled;
  const given = size * pow10(Math.max(0, -exact.scale)) * twos(Math.max(0, -low));
  const middle = odd * pow10(Math.max(0, exact.scale)) * twos(Math.max(0, low));
  return given === middle ? Math.fround(double) : given < middle ? inner : outer;
}
