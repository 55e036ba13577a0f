import { type DataType, holdsType } from "../../../types/data-types.js";
import type { Value } from "../../../types/values.js";

export type Comparator = (a: Value, b: Value) => number;

export const isOrderable = (type: DataType): boolean =>
  !holdsType(type, ({ kind }) => kind === "map" || kind === "calendarInterval" || kind === "other");

/** By code point, as Spark's UTF-8 bytes sort; JavaScript's own order differs past U+D7FF. */
function compareText(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  let i = 0;
  while (i < shared && a.charCodeAt(i) === b.charCodeAt(i)) i++;
  return i === shared ? a.length - b.length : (a.codePointAt(i) ?? 0) - (b.codePointAt(i) ?? 0);
}

/** Spark's order for two values of one orderable type: nulls first, NaN last, the zeros equal. */
export const compareValues: Comparator = (a, b) => {
  if (a === null || b === null) return Number(a !== null) - Number(b !== null);
  if (typeof a === "string") return compareText(a, b as string);
  if (a instanceof Uint8Array) return Buffer.compare(a, b as Uint8Array);
  if (typeof a !== "object") return a < b ? -1 : a > b ? 1 : Number(Number.isNaN(a)) - Number(Number.isNaN(b));
  const other = b as readonly Value[];
  for (let i = 0; i < a.length && i < other.length; i++) {
    const order = compareValues(a[i] ?? null, other[i] ?? null);
    if (order !== 0) return order;
  }
  return a.length - other.length;
};

/** Text that is equal exactly when `compareValues` finds two values of one type equal, for sets and maps. */
export function valueKey(value: Value): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (value instanceof Uint8Array) return `x${Buffer.from(value).toString("hex")}`;
  return typeof value === "object" && value !== null ? `[${value.map(valueKey).join()}]` : String(value);
}
