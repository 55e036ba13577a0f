import { absolute, type Decimal, decimalText, parseDecimal } from "../../../../types/decimal.js";
import { refuse } from "../../expressions/failures.js";
import { nearestFloat } from "./float-text.js";

function trimWhile(text: string, blank: (code: number) => boolean): string {
  let [start, end] = [0, text.length];
  while (start < end && blank(text.charCodeAt(start))) start++;
  while (end > start && blank(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

/** Without ASCII spaces and control characters at either end, as most of Spark's casts read text. */
export const trimBlanks = (text: string): string => trimWhile(text, (code) => code <= 32 || code === 127);

/** Java's String.trim. */
export const javaTrim = (text: string): string => trimWhile(text, (code) => code <= 32);

export function parseBooleanText(text: string): boolean | undefined {
  const word = trimBlanks(text).toLowerCase();
  if (/^(t|true|y|yes|1)$/.test(word)) return true;
  return /^(f|false|n|no|0)$/.test(word) ? false : undefined;
}

/** Outside ANSI mode a fraction is allowed, and dropped. */
export function parseWholeText(text: string, allowFraction: boolean): bigint | undefined {
  const match = (allowFraction ? /^([+-]?)(?=.)(\d*)(?:\.\d*)?$/ : /^([+-]?)(\d+)$/).exec(trimBlanks(text));
  if (!match) return undefined;
  const size = BigInt(match[2] ?? "");
  return match[1] === "-" ? -size : size;
}

/** Java's Double.parseDouble or Float.parseFloat, with Spark's extra spellings of infinity and NaN. */
export function parseFloatingText(text: string, single: boolean): number | undefined {
  const trimmed = javaTrim(text);
  const digits = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)[df]?$/i.exec(trimmed)?.[1];
  if (digits !== undefined) {
    const double = Number(digits);
    if (!single || double === 0 || !Number.isFinite(double)) return double;
    return nearestFloat(parseDecimal(digits) ?? refuse("a number with so long an exponent"));
  }
  if (/^[+-]?inf(inity)?$/i.test(trimmed)) return trimmed.startsWith("-") ? -Infinity : Infinity;
  if (/^nan$/i.test(trimmed) || /^[+-]NaN$/.test(trimmed)) return Number.NaN;
  if (/^[+-]?0x[\da-f.]+p[+-]?\d+[df]?$/i.test(trimmed)) refuse("a floating-point number written in hexadecimal");
  return undefined;
}

/** Java's BigDecimal of the text, whose scale may be negative. */
export function parseDecimalText(text: string): Decimal | undefined {
  const match = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(javaTrim(text));
  if (!match) return /(?!\d)\p{Nd}/u.test(text) ? refuse("a decimal written in digits other than 0 to 9") : undefined;
  const [, sign, whole = "", fraction = "", exponent = "0"] = match;
  if (Math.abs(Number(exponent)) > 10_000) refuse("a number with so long an exponent");
  const size = BigInt(whole + fraction);
  return { unscaled: sign === "-" ? -size : size, scale: fraction.length - Number(exponent) };
}

/** Java's BigDecimal.toString, which gives an exponent to numbers below a millionth. */
export function scientificDecimalText(unscaled: bigint, scale: number): string {
  const digits = String(absolute(unscaled));
  const exponent = digits.length - 1 - scale;
  return exponent >= -6 ? decimalText(unscaled, scale) : `${decimalText(unscaled, digits.length - 1)}E${exponent}`;
}
