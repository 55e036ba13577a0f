import type { DataType } from "../../../types/data-types.js";
import { decimalText } from "../../../types/decimal.js";
import type { Value } from "../../../types/values.js";
import { storedType } from "./stored-types.js";

export function textLiteral(text: string): string {
  const quoted = `'${text.replaceAll("'", "''")}'`;
  // A NUL would end the statement.
  return text.includes("\0") ? `(${quoted.replaceAll("\0", "' || chr(0) || '")})` : quoted;
}

/** The value in DuckDB's SQL; undefined for those, such as arrays, that JavaScript hands over instead. */
export function duckdbLiteral(value: Value, type: DataType): string | undefined {
  const typed = (text: string): string => `CAST(${text} AS ${storedType(type)})`;
  if (value === null) return typed("NULL");
  if (typeof value === "object") return undefined;
  if (typeof value === "string") return typed(textLiteral(value));
  switch (type.kind) {
    case "decimal":
      return typed(`'${decimalText(value as bigint, type.scale)}'`);
    case "float":
    case "double":
      return typed(Object.is(value, -0) ? "'-0.0'" : `'${value}'`);
    case "date":
      return `(DATE '1970-01-01' + ${value})`;
    case "timestamp":
    case "timestamp_ntz":
      return `make_timestamp(CAST(${value} AS BIGINT))`;
    default:
      return typed(String(value));
  }
}
