import { type DataType, type DecimalType, isIntegral, typeText } from "../../../../types/data-types.js";
import { absolute } from "../../../../types/decimal.js";
import type { Value } from "../../../../types/values.js";
import type { Zone } from "../../../../types/zone.js";
import { raise } from "../../expressions/failures.js";
import { parseDateText, parseTimestampNtzText, parseTimestampText } from "./datetime-text.js";
import { parseIntervalText } from "./interval-text.js";
import { parseBooleanText, parseDecimalText, parseFloatingText, parseWholeText } from "./number-text.js";
import { BITS, fitDecimal, fitsBits, wrapToBits } from "./numbers.js";

function readDecimal(text: string, to: DecimalType, ansi: boolean): Value | undefined {
  const exact = parseDecimalText(text);
  if (!exact) return undefined;
  if (String(absolute(exact.unscaled)).length - exact.scale <= 38) return fitDecimal(exact, to, ansi);
  return ansi ? raise("NUMERIC_OUT_OF_SUPPORTED_RANGE", `${text} has more than 38 digits.`, text) : null;
}

function read(text: string, to: DataType, zone: Zone, ansi: boolean): Value | undefined {
  if (isIntegral(to)) {
    const whole = parseWholeText(text, !ansi);
    return whole !== undefined && fitsBits(whole, BITS[to.kind]) ? wrapToBits(whole, BITS[to.kind]) : undefined;
  }
  switch (to.kind) {
    case "boolean":
      return parseBooleanText(text);
    case "float":
    case "double":
      return parseFloatingText(text, to.kind === "float");
    case "decimal":
      return readDecimal(text, to, ansi);
    case "binary":
      return new TextEncoder().encode(text);
    case "date":
      return parseDateText(text);
    case "timestamp":
      return parseTimestampText(text, zone);
    case "timestamp_ntz":
      return parseTimestampNtzText(text);
    default:
      return parseIntervalText(text, to);
  }
}

/** A string cast to another atomic type. */
export function textValue(text: string, to: DataType, zone: Zone, ansi: boolean): Value {
  const value = read(text, to, zone, ansi);
  if (value !== undefined || !ansi) return value ?? null;
  const shown = /['\\]/.test(text) ? [] : [`'${text}'`];
  return raise("CAST_INVALID_INPUT", `The string '${text}' is not a valid ${typeText(to)}.`, ...shown);
}
