import { SparkinError } from "../errors.js";
import type { DataType, DecimalType, IntegralKind } from "../types/data-types.js";
import { absolute, decimalText, parseDecimal, pow10, rescale } from "../types/decimal.js";
import { intervalText, parseInterval } from "../types/interval.js";
import type { Value } from "../types/values.js";
import type { Zone } from "../types/zone.js";
import { atOffset, parseTime } from "./read-time.js";

/** Why a type cannot hold some text. The caller says which text and type, and where. */
export class Unfit extends SparkinError {}

export interface Reading {
  readonly zone: Zone;
  /** Set for an expected cell: a decimal that its type cannot hold is reported here, and kept as its text. */
  readonly keepUnfitDecimal?: (reason: string) => void;
}

const BITS = { tinyint: 8, smallint: 16, int: 32, bigint: 64 };
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** Reads text, which stands for no null and has lost any quotes, as a type that is not nested. */
export function readScalar(text: string, type: DataType, reading: Reading): Value {
  switch (type.kind) {
    case "string":
    case "other":
      return text;
    case "boolean":
      if (!/^(true|false)$/i.test(text)) throw new Unfit("write true or false");
      return text.length === 4;
    case "tinyint":
    case "smallint":
    case "int":
    case "bigint":
      return readIntegral(text, type.kind);
    case "float":
    case "double":
      return readFloating(text, type.kind);
    case "decimal":
      return readDecimal(text, type, reading);
    case "binary":
      if (!/^0x[\da-f]*$/i.test(text) || text.length % 2 === 1) {
        throw new Unfit("write 0x and two hex digits a byte, as in 0x00ff");
      }
      return new Uint8Array(Buffer.from(text.slice(2), "hex"));
    case "date":
    case "timestamp":
    case "timestamp_ntz":
      return readTime(text, type.kind, reading.zone);
    case "yearMonthInterval":
    case "dayTimeInterval":
    case "calendarInterval":
      return readInterval(text, type);
    default:
      throw new Unfit("it holds only null");
  }
}

function readIntegral(text: string, kind: IntegralKind): number | bigint {
  if (kind === "int" && /^\d{1,9}$/.test(text)) return Number(text);
  const number = parseDecimal(text);
  if (!number) throw new Unfit("it is not a number");
  if (number.unscaled % pow10(number.scale) !== 0n) throw new Unfit("it is not a whole number");
  const whole = number.unscaled / pow10(number.scale);
  if (BigInt.asIntN(BITS[kind], whole) !== whole) {
    const limit = 1n << BigInt(BITS[kind] - 1);
    throw new Unfit(`the range is ${-limit} to ${limit - 1n}`);
  }
  return kind === "bigint" ? whole : Number(whole);
}

function readFloating(text: string, kind: "float" | "double"): number {
  if (!NUMBER.test(text)) {
    if (/^nan$/i.test(text)) return Number.NaN;
    if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
    throw new Unfit("it is not a number");
  }
  const value = kind === "float" ? Math.fround(Number(text)) : Number(text);
  if (!Number.isFinite(value)) throw new Unfit("it is too large");
  if (value === 0 && /^[^e]*[1-9]/i.test(text)) throw new Unfit("it is too near to zero");
  return value;
}

function readDecimal(text: string, type: DecimalType, reading: Reading): bigint | string {
  const number = parseDecimal(text);
  if (!number) throw new Unfit("it is not a number");
  const unscaled = rescale(number.unscaled, number.scale, type.scale, "down");
  const isExact = rescale(unscaled, type.scale, number.scale, "down") === number.unscaled;
  if (isExact && absolute(unscaled) < pow10(type.precision)) return unscaled;
  const reason = isExact
    ? `the largest is ${decimalText(pow10(type.precision) - 1n, type.scale)}`
    : "it has too many decimal places, and a cell is never rounded";
  if (!reading.keepUnfitDecimal) throw new Unfit(reason);
  reading.keepUnfitDecimal(reason);
  return text;
}

function readTime(text: string, kind: "date" | "timestamp" | "timestamp_ntz", zone: Zone): number | bigint {
  const time = parseTime(text);
  if (typeof time === "string")
    throw new Unfit(time || `write it like 2024-01-31${kind === "date" ? "" : " 12:00:00"}`);
  if (kind === "date") {
    if (time.hasTime) throw new Unfit("a date has no time of day");
    return time.days;
  }
  if (time.offsetSeconds === undefined) return kind === "timestamp" ? zone.toInstant(time.local) : time.local;
  if (kind === "timestamp_ntz") throw new Unfit("it is a wall clock, which has no offset");
  return atOffset(time.local, time.offsetSeconds);
}

function readInterval(text: string, type: DataType): Value {
  const value = parseInterval(text, type);
  if (value !== undefined) return value;
  const example = type.kind === "calendarInterval" ? [1, 2, 0n] : type.kind === "yearMonthInterval" ? 14 : 93784000000n;
  throw new Unfit(`write it as Spark does, like ${intervalText(example, type)}`);
}
