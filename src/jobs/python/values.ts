import { shortestFloat, valueText } from "../../table/cell-text.js";
import type { DataType } from "../../types/data-types.js";
import type { Value } from "../../types/values.js";
import { UTC } from "../../types/zone.js";

/** A value as JSON with nothing lost: the name of Python's way to read it, and what to read. */
export type Tagged = readonly [string, unknown];

const floatText = (value: number): string => (Object.is(value, -0) ? "-0.0" : String(value));

export function tagged(value: Value, type: DataType): Tagged {
  if (value === null) return ["plain", null];
  const items = value as readonly Value[];
  switch (type.kind) {
    case "boolean":
    case "string":
      return ["plain", value];
    case "tinyint":
    case "smallint":
    case "int":
    case "bigint":
      return ["int", String(value)];
    case "float":
      return ["float", floatText(shortestFloat(value as number))];
    case "double":
      return ["float", floatText(value as number)];
    case "decimal":
      return ["decimal", valueText(value, type, UTC)];
    case "binary":
      return ["binary", Buffer.from(value as Uint8Array).toString("hex")];
    case "date":
    case "timestamp":
    case "timestamp_ntz":
    case "dayTimeInterval":
      return [type.kind, String(value)];
    case "array":
      return ["list", items.map((item) => tagged(item, type.element))];
    case "map":
      return [
        "dict",
        (value as [Value, Value][]).map(([key, item]) => [tagged(key, type.key), tagged(item, type.value)]),
      ];
    case "struct":
      return ["dict", type.fields.map((field, at) => [["plain", field.name], tagged(items[at] ?? null, field.type)])];
    default:
      return ["plain", valueText(value, type, UTC)];
  }
}
