import type { Field } from "./data-types.js";

/**
 * A value, exact, which its type gives meaning to:
 *
 * | Type | Value |
 * |---|---|
 * | tinyint, smallint, int, float, double | number (a float is `Math.fround`ed; an integer is never -0) |
 * | bigint | bigint |
 * | decimal | bigint, unscaled |
 * | binary | Uint8Array |
 * | date | number of days since 1970-01-01 |
 * | timestamp, timestamp_ntz | bigint microseconds since 1970-01-01: an instant, and a wall clock |
 * | year-month interval, day-time interval | number of months, bigint microseconds |
 * | calendar interval | `[months, days, bigint microseconds]` |
 * | array, struct | its elements, its fields in order |
 * | map | `[key, value]` pairs |
 * | other | Spark's text for it |
 */
export type Value = null | boolean | number | bigint | string | Uint8Array | readonly Value[];

export type Row = readonly Value[];

export interface Table {
  readonly columns: readonly Field[];
  readonly rows: readonly Row[];
}
