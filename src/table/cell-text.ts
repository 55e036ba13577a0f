import { dateText, twoDigits, wallClockText } from "../types/calendar.js";
import { type DataType, isNested, isNumeric } from "../types/data-types.js";
import { decimalText } from "../types/decimal.js";
import { intervalText } from "../types/interval.js";
import type { Value } from "../types/values.js";
import type { Zone } from "../types/zone.js";
import { escapeCell } from "./written.js";

export const isNullCell = (text: string): boolean => text === "" || (text.length === 4 && /^null$/i.test(text));
export const isQuotedCell = (text: string): boolean => text.length >= 2 && text.startsWith('"') && text.endsWith('"');

/** A value as it is typed between the pipes of a feature, Gherkin's escapes included. */
export function cellText(value: Value, type: DataType, zone: Zone): string {
  if (value === null) return "null";
  const text = valueText(value, type, zone);
  const needsQuotes = isNullCell(text) || isQuotedCell(text) || /^[\s\u0085]|[\s\u0085]$/.test(text);
  return escapeCell(needsQuotes ? `"${text}"` : text);
}

/** A value's own text, with no quotes round it and no escapes. */
export function valueText(value: Value, type: DataType, zone: Zone): string {
  // Besides text, this is an expected decimal that its type cannot hold.
  if (typeof value === "string") return value;
  if (value === null) return "null";
  switch (type.kind) {
    case "float":
    case "double":
      return floatingText(value as number, type.kind);
    case "decimal":
      return decimalText(value as bigint, type.scale);
    case "binary":
      return `0x${Buffer.from(value as Uint8Array).toString("hex")}`;
    case "date":
      return signYearZero(dateText(value as number));
    case "timestamp":
      return instantText(value as bigint, zone);
    case "timestamp_ntz":
      return signYearZero(wallClockText(value as bigint));
    case "yearMonthInterval":
    case "dayTimeInterval":
    case "calendarInterval":
      return intervalText(value, type);
    case "array":
      return `[${(value as Value[]).map((item) => memberText(item, type.element, zone)).join(", ")}]`;
    case "struct":
      return objectText(
        type.fields.map((field, at) => [field.name, memberText((value as Value[])[at] ?? null, field.type, zone)]),
      );
    case "map":
      return objectText(
        (value as [Value, Value][]).map(([key, item]) => [
          valueText(key, type.key, zone),
          memberText(item, type.value, zone),
        ]),
      );
    default:
      return String(value);
  }
}

const signYearZero = (text: string): string => (text.startsWith("0000") ? `+${text}` : text);

const objectText = (entries: readonly (readonly [string, string])[]): string =>
  `{${entries.map(([key, text]) => `${JSON.stringify(key)}: ${text}`).join(", ")}}`;

function memberText(value: Value, type: DataType, zone: Zone): string {
  const text = valueText(value, type, zone);
  const isNumber = isNumeric(type) && (typeof value !== "number" || Number.isFinite(value));
  return value === null || isNumber || isNested(type) || type.kind === "boolean" ? text : JSON.stringify(text);
}

/** The fewest digits that read back as the value. */
function floatingText(value: number, kind: "float" | "double"): string {
  if (Object.is(value, -0)) return "-0.0";
  const text = String(kind === "float" ? shortestFloat(value) : value);
  return /^-?\d+$/.test(text) ? `${text}.0` : text;
}

export function shortestFloat(value: number): number {
  for (let digits = 1; digits <= 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Object.is(Math.fround(short), value)) return short;
  }
  return value;
}

/** The wall clock in the zone, with its offset only where the clock alone would mean another instant. */
function instantText(instant: bigint, zone: Zone): string {
  const local = zone.toLocal(instant);
  const text = signYearZero(wallClockText(local));
  if (zone.toInstant(local) === instant) return text;
  const offset = zone.offsetSeconds(instant);
  const size = Math.abs(offset);
  const parts = [Math.floor(size / 3600), Math.floor(size / 60) % 60, ...(size % 60 === 0 ? [] : [size % 60])];
  return `${text}${offset < 0 ? "-" : "+"}${parts.map(twoDigits).join(":")}`;
}
