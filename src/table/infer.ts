import { parseDecimal, pow10 } from "./decimal.js";
import { parseTime } from "./read-time.js";
import { BIGINT, BOOLEAN, DATE, type DataType, DOUBLE, INT, STRING, TIMESTAMP } from "./types.js";

// A leading zero or plus sign would be lost in a number, and usually marks a code or a telephone number.
const WHOLE = /^(0|-?[1-9]\d*)$/;
const NUMBER = /^-?((0|[1-9]\d*)(\.\d+)?|\.\d+)([eE][+-]?\d+)?$/;

const fitsBits = (text: string, bits: number): boolean =>
  WHOLE.test(text) && (text.length < 10 || (text.length <= 20 && BigInt.asIntN(bits, BigInt(text)) === BigInt(text)));

function fitsDouble(text: string): boolean {
  if (!NUMBER.test(text)) return /^(NaN|-?Infinity)$/.test(text);
  if (text.length <= 15 && !/e/i.test(text)) return true;
  if (WHOLE.test(text) && !fitsBits(text, 64)) return false;
  const shortest = String(Number(text));
  if (shortest === text) return true;
  const [written, held] = [parseDecimal(text), parseDecimal(shortest)];
  return !!written && !!held && written.unscaled * pow10(held.scale) === held.unscaled * pow10(written.scale);
}

function fitsTime(text: string, allowTime: boolean): boolean {
  const time = parseTime(text);
  return typeof time !== "string" && /^\d/.test(text) && (allowTime || !time.hasTime);
}

const CANDIDATES: readonly (readonly [DataType, (text: string) => boolean])[] = [
  [INT, (text) => fitsBits(text, 32)],
  [BIGINT, (text) => fitsBits(text, 64)],
  [DOUBLE, fitsDouble],
  [BOOLEAN, (text) => /^(true|false)$/i.test(text)],
  [DATE, (text) => fitsTime(text, false)],
  [TIMESTAMP, (text) => fitsTime(text, true)],
];

/** The first type that holds every one of a column's cells without loss. Null cells are left out beforehand. */
export function inferType(texts: readonly string[]): DataType {
  if (texts.length === 0) return STRING;
  return CANDIDATES.find(([, fits]) => texts.every(fits))?.[0] ?? STRING;
}
