import type { Row, Value } from "../../../../table/table.js";
import type { DataType, Field } from "../../../../table/types.js";
import type { QueryResult } from "../../../engine.js";
import { refuse } from "../../expressions/failures.js";
import { valueKey } from "../../expressions/ordering.js";

export type OpenOrder = Pick<QueryResult, "rowOrderUnknown" | "arrayOrderUnknown">;

export const ORDER_DEPENDENT =
  "an answer that depends on the order of tied or unsorted rows (sort them fully, use sort_array, or round a sum of doubles)";

/** Equal for values that a comparison cannot tell apart: it forgives a map's order, and the last bits of a float. */
function looseKey(value: Value, type: DataType, anyOrder: boolean): string {
  if (value === null) return "null";
  const parts = value as readonly Value[];
  switch (type.kind) {
    case "double":
      return (value as number).toPrecision(13);
    case "array": {
      const keys = parts.map((element) => looseKey(element, type.element, false));
      return `[${anyOrder ? keys.sort() : keys}]`;
    }
    case "map": {
      const entries = value as readonly (readonly [Value, Value])[];
      return `{${entries.map(([key, entry]) => `${valueKey(key)}:${looseKey(entry, type.value, false)}`).sort()}}`;
    }
    case "struct":
      return `(${type.fields.map((field, i) => looseKey(parts[i] ?? null, field.type, false))})`;
    default:
      return valueKey(value);
  }
}

/** What two runs, with opposite choices of row order, leave open. It refuses when they differ in more than order. */
export function compareRuns(columns: readonly Field[], first: readonly Row[], second: readonly Row[]): OpenOrder {
  const keys = (rows: readonly Row[], anyOrder: readonly number[]): string[] =>
    rows.map((row) => columns.map(({ type }, i) => looseKey(row[i] ?? null, type, anyOrder.includes(i))).join());
  const equal = (a: readonly string[], b: readonly string[]): boolean =>
    a.length === b.length && a.every((key, i) => key === b[i]);
  if (equal(keys(first, []), keys(second, []))) return {};
  const sameRows = (anyOrder: readonly number[]): boolean =>
    equal(keys(first, anyOrder).sort(), keys(second, anyOrder).sort());
  let open = columns.flatMap(({ type }, i) => (type.kind === "array" ? [i] : []));
  if (!sameRows(open)) refuse(ORDER_DEPENDENT);
  for (const column of [...open]) {
    const fewer = open.filter((other) => other !== column);
    if (sameRows(fewer)) open = fewer;
  }
  return { rowOrderUnknown: !equal(keys(first, open), keys(second, open)), arrayOrderUnknown: open };
}
