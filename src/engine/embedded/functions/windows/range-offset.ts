import { MICROS_PER_DAY } from "../../../../types/calendar.js";
import { type DataType, isIntegral, typeText } from "../../../../types/data-types.js";
import { decimalText } from "../../../../types/decimal.js";
import type { Context } from "../../expressions/context.js";
import { constantValue } from "../../expressions/evaluate.js";
import type { Expr } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { cast } from "../cast/cast.js";

/** How far a RANGE frame reaches from a key of this type, in DuckDB's SQL. */
export function rangeOffset(offset: Expr, key: DataType, context: Context): string {
  const value = constantValue(offset);
  if (
    isIntegral(offset.type) &&
    (isIntegral(key) || key.kind === "date" || key.kind === "decimal" || key.kind === "double")
  ) {
    if (key.kind !== "date" && constantValue(cast(offset, key, context, "try")) === null)
      refuse("a RANGE wider than its type");
    return key.kind === "date" && offset.type.kind !== "int"
      ? refuse("a RANGE on a date whose bound is a number but no int")
      : String(value);
  }
  if (
    offset.type.kind === "decimal" &&
    (key.kind === "double" || (key.kind === "decimal" && key.scale >= offset.type.scale))
  ) {
    if (constantValue(cast(offset, key, context, "try")) === null) refuse("a RANGE wider than its type");
    return decimalText(value as bigint, offset.type.scale);
  }
  // An instant is held in UTC, where every day has 24 hours.
  const plainClock =
    key.kind === "timestamp_ntz" || (key.kind === "timestamp" && /^(Etc\/)?(UTC|GMT|Z)$/.test(context.zone.id));
  if (offset.type.kind === "dayTimeInterval" && plainClock) return `to_microseconds(${value})`;
  if (offset.type.kind === "dayTimeInterval" && key.kind === "date" && offset.type.to === "day")
    return String((value as bigint) / MICROS_PER_DAY);
  if (offset.type.kind === "yearMonthInterval" && (plainClock || key.kind === "date")) return `to_months(${value})`;
  return refuse(`a RANGE of ${typeText(offset.type)} over ${typeText(key)} here`);
}
