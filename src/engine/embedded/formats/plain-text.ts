import type { DataType } from "../../../types/data-types.js";
import type { Value } from "../../../types/values.js";
import { UTC } from "../../../types/zone.js";
import { valueText } from "../functions/cast/to-text.js";
import type { Datetimes } from "./datetimes.js";

/** A value that is neither null, binary nor nested, as CSV and JSON write it. */
export function plainText(value: Value, type: DataType, datetimes: Datetimes): string {
  if (type.kind === "date" || type.kind === "timestamp" || type.kind === "timestamp_ntz") {
    return datetimes.print(value as number | bigint, type.kind);
  }
  return valueText(value, type, UTC, false);
}
