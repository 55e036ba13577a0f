import type { DataType } from "../../../types/data-types.js";
import { refuse } from "../expressions/failures.js";
import { isVariant } from "../expressions/variant.js";

const PLAIN: Partial<Record<DataType["kind"], string>> = {
  void: "BOOLEAN",
  boolean: "BOOLEAN",
  tinyint: "TINYINT",
  smallint: "SMALLINT",
  int: "INTEGER",
  bigint: "BIGINT",
  float: "FLOAT",
  double: "DOUBLE",
  string: "VARCHAR",
  binary: "BLOB",
  date: "DATE",
  // An instant is kept as its wall clock in UTC, so that DuckDB's own time zone never matters.
  timestamp: "TIMESTAMP",
  timestamp_ntz: "TIMESTAMP",
  yearMonthInterval: "INTEGER",
  dayTimeInterval: "BIGINT",
  calendarInterval: "STRUCT(f0 INTEGER, f1 INTEGER, f2 BIGINT)",
};

/**
 * The DuckDB type that holds a Spark type. Fields go by position (f0, f1), since Spark's names may repeat, and a map
 * is a list of (key, value) structs.
 */
export function storedType(type: DataType): string {
  switch (type.kind) {
    case "decimal":
      return `DECIMAL(${type.precision},${type.scale})`;
    case "array":
      return `${storedType(type.element)}[]`;
    case "map":
      return `STRUCT(f0 ${storedType(type.key)}, f1 ${storedType(type.value)})[]`;
    case "struct":
      // DuckDB has no empty struct.
      return `STRUCT(${type.fields.map((field, i) => `f${i} ${storedType(field.type)}`).join(", ") || "f0 BOOLEAN"})`;
    case "other":
      return isVariant(type) ? "VARCHAR" : refuse(`the type ${type.name}`);
    default:
      return PLAIN[type.kind] as string;
  }
}
