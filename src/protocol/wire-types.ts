import { arrayOf, type DataType, decimal, type Field, mapOf, type PlainType, structOf } from "../types/data-types.js";
import type { WireType } from "./messages.js";

const PLAIN: Readonly<Record<string, PlainType["kind"]>> = {
  null: "void",
  binary: "binary",
  boolean: "boolean",
  byte: "tinyint",
  short: "smallint",
  integer: "int",
  long: "bigint",
  float: "float",
  double: "double",
  string: "string",
  char: "string",
  varChar: "string",
  date: "date",
  timestamp: "timestamp",
  timestampNtz: "timestamp_ntz",
  calendarInterval: "calendarInterval",
};
const YEAR_MONTH = ["year", "month"] as const;
const DAY_TIME = ["day", "hour", "minute", "second"] as const;

export const fieldsOf = (struct: WireType): Field[] =>
  (struct.struct?.fields ?? []).map((field) => ({ name: field.name ?? "", type: typeOf(field.dataType) }));

function typeOf(wire: WireType): DataType {
  if (wire.decimal) return decimal(wire.decimal.precision ?? 10, wire.decimal.scale ?? 0);
  if (wire.array) return arrayOf(typeOf(wire.array.elementType));
  if (wire.map) return mapOf(typeOf(wire.map.keyType), typeOf(wire.map.valueType));
  if (wire.struct) return structOf(fieldsOf(wire));
  if (wire.yearMonthInterval) {
    const { startField = 0, endField = 1 } = wire.yearMonthInterval;
    return { kind: "yearMonthInterval", from: YEAR_MONTH[startField] ?? "year", to: YEAR_MONTH[endField] ?? "month" };
  }
  if (wire.dayTimeInterval) {
    const { startField = 0, endField = 3 } = wire.dayTimeInterval;
    return { kind: "dayTimeInterval", from: DAY_TIME[startField] ?? "day", to: DAY_TIME[endField] ?? "second" };
  }
  const [key = "unknown"] = Object.keys(wire);
  const kind = PLAIN[key];
  return kind === undefined ? { kind: "other", name: otherName(wire, key) } : { kind };
}

function otherName(wire: WireType, key: string): string {
  if (wire.time) return `time(${wire.time.precision ?? 6})`;
  const spatial = wire.geometry ?? wire.geography;
  if (spatial) return `${key}(${spatial.srid === -1 ? "any" : (spatial.srid ?? 0)})`;
  // Spark's name for org.apache.spark.ml.linalg.VectorUDT is "vector".
  const className = (wire.udt?.jvmClass || wire.udt?.pythonClass)?.split(".").at(-1);
  return className?.replace(/UDT$/, "").toLowerCase() ?? key;
}
