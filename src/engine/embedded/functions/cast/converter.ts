import { PredictedError } from "../../../../errors.js";
import { floorDiv, MICROS_PER_DAY, MICROS_PER_SECOND } from "../../../../types/calendar.js";
import { BIGINT, type DataType, DOUBLE, isFloating, isIntegral, sameType, VOID } from "../../../../types/data-types.js";
import { rescale } from "../../../../types/decimal.js";
import type { Value } from "../../../../types/values.js";
import { UTC, type Zone } from "../../../../types/zone.js";
import { isDatetime } from "../../expressions/common-type.js";
import type { Context } from "../../expressions/context.js";
import { raise, refuse } from "../../expressions/failures.js";
import { valueKey } from "../../expressions/ordering.js";
import type { CastMode } from "./allowed.js";
import { textValue } from "./from-text.js";
import { BITS, fitsBits, type Numeric, within34Digits } from "./numbers.js";
import { type Convert, toDecimal, toFloating, toIntegral, toInterval } from "./to-number.js";
import { valueText } from "./to-text.js";

const inRange = (micros: bigint): bigint =>
  fitsBits(micros, 64) ? micros : refuse("a timestamp whose microseconds overflow a bigint");

function betweenDatetimes(from: DataType, to: DataType, sessionZone: Zone): Convert {
  const zoneOf = (type: DataType): Zone => (type.kind === "timestamp" ? sessionZone : UTC);
  const [source, target] = [zoneOf(from), zoneOf(to)];
  return (value) => {
    const local = from.kind === "date" ? BigInt(value as number) * MICROS_PER_DAY : source.toLocal(value as bigint);
    return to.kind === "date" ? Number(floorDiv(local, MICROS_PER_DAY)) : inRange(target.toInstant(local));
  };
}

function toTimestamp(from: DataType, ansi: boolean): Convert {
  if (from.kind === "boolean") return (value) => BigInt(value as boolean);
  if (from.kind === "decimal")
    return (value) => inRange(rescale(within34Digits(value as bigint), from.scale, 6, "down"));
  if (!isFloating(from)) return (value) => inRange(BigInt(value as Numeric) * MICROS_PER_SECOND);
  const toMicros = toIntegral(DOUBLE, BIGINT as { kind: "bigint" }, ansi);
  return (value) => {
    if (Number.isFinite(value)) return toMicros((value as number) * 1e6);
    return ansi ? raise("CAST_INVALID_INPUT", `${value} is not a number of seconds.`) : null;
  };
}

function bigEndian(value: Numeric, bits: number): Uint8Array {
  const bytes = new Uint8Array(8);
  new DataView(bytes.buffer).setBigInt64(0, BigInt(value));
  return bytes.slice(8 - bits / 8);
}

function nestedConverter(from: DataType, to: DataType, context: Context, mode: CastMode): Convert | undefined {
  const inner = (a: DataType, b: DataType): Convert => converter(a, b, context, mode);
  if (from.kind === "array" && to.kind === "array") {
    const element = inner(from.element, to.element);
    return (value) => (value as readonly Value[]).map((item) => element(item));
  }
  if (from.kind === "struct" && to.kind === "struct") {
    const fields = from.fields.map((field, i) => inner(field.type, to.fields[i]?.type ?? VOID));
    return (value) => fields.map((field, i) => field((value as readonly Value[])[i] ?? null));
  }
  if (from.kind !== "map" || to.kind !== "map") return undefined;
  const [key, item] = [inner(from.key, to.key), inner(from.value, to.value)];
  return (value) => {
    const entries = value as readonly (readonly [Value, Value])[];
    const keys = entries.map((entry) => key(entry[0]));
    if (keys.includes(null) || new Set(keys.map(valueKey)).size < keys.length) {
      refuse("a cast that leaves a map with null or repeated keys");
    }
    return entries.map((entry, i) => [keys[i] ?? null, item(entry[1])]);
  };
}

function atomicConverter(from: DataType, to: DataType, zone: Zone, ansi: boolean): Convert {
  if (to.kind === "string") return (value) => valueText(value, from, zone, ansi);
  if (from.kind === "string") return (value) => textValue(value as string, to, zone, ansi);
  if (isDatetime(from) && isDatetime(to)) return betweenDatetimes(from, to, zone);
  if (from.kind === "date" || from.kind === "void") return () => null;
  if (isIntegral(to)) return toIntegral(from, to, ansi);
  if (isFloating(to)) return toFloating(from, to.kind === "float");
  if (to.kind === "decimal") return toDecimal(from, to, ansi);
  if (to.kind === "timestamp") return toTimestamp(from, ansi);
  if (to.kind === "yearMonthInterval" || to.kind === "dayTimeInterval") return toInterval(from, to);
  if (to.kind === "binary" && isIntegral(from)) return (value) => bigEndian(value as Numeric, BITS[from.kind]);
  return (value) => Number(value) !== 0;
}

/** Runs the work, and gives null in place of an error of Spark's. */
export function nullOnError<T extends Value>(work: () => T | null): T | null {
  try {
    return work();
  } catch (error) {
    if (error instanceof PredictedError) return null;
    throw error;
  }
}

/** What a cast does to each value, null included. The cast must be one that `canCast` allows. */
export function converter(
  from: DataType,
  to: DataType,
  context: Context,
  mode: CastMode = context.ansi ? "ansi" : "legacy",
): (value: Value) => Value {
  if (sameType(from, to)) return (value) => value;
  const convert =
    nestedConverter(from, to, context, mode) ?? atomicConverter(from, to, context.zone, mode !== "legacy");
  if (mode === "try") return (value) => (value === null ? null : nullOnError(() => convert(value)));
  return (value) => (value === null ? null : convert(value));
}
