import { floorDiv, MICROS_PER_SECOND } from "../../../../types/calendar.js";
import {
  type DataType,
  type DecimalType,
  type IntegralKind,
  isFloating,
  typeText,
} from "../../../../types/data-types.js";
import { type Decimal, pow10, rescale } from "../../../../types/decimal.js";
import type { Value } from "../../../../types/values.js";
import { UTC } from "../../../../types/zone.js";
import { isAnsiInterval } from "../../expressions/common-type.js";
import { raise, refuse } from "../../expressions/failures.js";
import { decimalOfDouble, nearestDouble, nearestFloat } from "./float-text.js";
import { type AnsiIntervalType, INTERVAL_UNITS } from "./interval-text.js";
import { BITS, fitDecimal, fitsBits, type Numeric, saturate, scaleOf, within34Digits, wrapToBits } from "./numbers.js";
import { valueText } from "./to-text.js";

/** Converts a value that is not null. */
export type Convert = (value: Value) => Value;

const castOverflow = (value: Value, from: DataType, to: DataType): never =>
  raise("CAST_OVERFLOW", `The ${typeText(from)} ${valueText(value, from, UTC, true)} does not fit ${typeText(to)}.`);

/** A boolean, an exact number, a timestamp (in seconds) or an interval (in its last unit), as a decimal. */
function exactValue(value: Value, type: DataType): Decimal {
  const unscaled = BigInt(value as Numeric | boolean);
  if (type.kind === "yearMonthInterval" || type.kind === "dayTimeInterval") {
    return type.to === "second"
      ? { unscaled, scale: 6 }
      : { unscaled: unscaled / INTERVAL_UNITS[type.to].size, scale: 0 };
  }
  return { unscaled, scale: type.kind === "timestamp" ? 6 : scaleOf(type) };
}

export function toIntegral(from: DataType, to: { readonly kind: IntegralKind }, ansi: boolean): Convert {
  const bits = BITS[to.kind];
  if (isFloating(from)) {
    const limit = 2 ** (bits - 1);
    return (value) => {
      const whole = Math.trunc(value as number);
      // As a double, the largest bigint is 2^63, so Spark lets that through.
      if (ansi && !(whole >= -limit && whole <= limit - 1)) castOverflow(value, from, to);
      return wrapToBits(saturate(whole, Math.max(bits, 32)), bits);
    };
  }
  return (value) => {
    const exact = exactValue(value, from);
    const unit = pow10(exact.scale);
    const whole = from.kind === "timestamp" ? floorDiv(exact.unscaled, MICROS_PER_SECOND) : exact.unscaled / unit;
    if (!fitsBits(whole, bits)) {
      if (ansi || isAnsiInterval(from)) castOverflow(value, from, to);
      if (from.kind === "timestamp") return null;
    } else if (ansi && from.kind === "decimal" && bits < 64 && from.precision > 15) {
      // Spark goes by way of a double or not, depending on how it happens to hold the decimal.
      if (Math.trunc(nearestDouble(exact)) !== Number(whole))
        refuse("the cast of a decimal that a double would round to the next whole number");
    }
    return wrapToBits(whole, bits);
  };
}

export function toFloating(from: DataType, single: boolean): Convert {
  const round = single ? Math.fround : (value: number) => value;
  if (from.kind === "timestamp") return (value) => round(Number(value) / 1e6);
  if (from.kind !== "decimal" && !(from.kind === "bigint" && single)) return (value) => round(Number(value));
  return (value) => (single ? nearestFloat : nearestDouble)(exactValue(value, from));
}

export function toDecimal(from: DataType, to: DecimalType, ansi: boolean): Convert {
  if (!isFloating(from)) return (value) => fitDecimal(exactValue(value, from), to, ansi || isAnsiInterval(from));
  return (value) => (Number.isFinite(value) ? fitDecimal(decimalOfDouble(value as number), to, ansi) : null);
}

export function toInterval(from: DataType, to: AnsiIntervalType): Convert {
  const bits = to.kind === "yearMonthInterval" ? 32 : 64;
  const { size } = INTERVAL_UNITS[to.to];
  return (value) => {
    const given = BigInt(value as Numeric);
    if (from.kind === to.kind) return to.to === "second" ? value : wrapToBits(given - (given % size), bits);
    const amount = rescale(within34Digits(given * size), scaleOf(from), 0, "halfUp");
    return fitsBits(amount, bits) ? wrapToBits(amount, bits) : castOverflow(value, from, to);
  };
}
