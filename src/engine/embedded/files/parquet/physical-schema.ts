import type { DataType, Field } from "../../../../types/data-types.js";
import * as types from "../../../../types/data-types.js";
import type { Row } from "../../../../types/values.js";
import { refuse } from "../../expressions/failures.js";

/** The columns of DuckDB's `parquet_schema` that make one element, all as text. */
export const ELEMENT_COLUMNS =
  "name type repetition_type num_children converted_type logical_type precision scale".split(" ");

interface Element {
  readonly name: string;
  readonly physical: string | null;
  readonly repeated: boolean;
  readonly converted: string | null;
  readonly logical: string;
  readonly precision: number;
  readonly scale: number;
  readonly children: readonly Element[];
}

/** By physical type and annotation. */
const PLAIN: Readonly<Record<string, DataType>> = {
  BOOLEAN: types.BOOLEAN,
  FLOAT: types.FLOAT,
  DOUBLE: types.DOUBLE,
  INT32: types.INT,
  "INT32 INT_8": types.TINYINT,
  "INT32 INT_16": types.SMALLINT,
  "INT32 INT_32": types.INT,
  "INT32 UINT_8": types.SMALLINT,
  "INT32 UINT_16": types.INT,
  "INT32 UINT_32": types.BIGINT,
  "INT32 DATE": types.DATE,
  INT64: types.BIGINT,
  "INT64 INT_64": types.BIGINT,
  "INT64 UINT_64": types.decimal(20, 0),
  "INT64 TIMESTAMP_MICROS": types.TIMESTAMP,
  "INT64 TIMESTAMP_MILLIS": types.TIMESTAMP,
  INT96: types.TIMESTAMP,
  BYTE_ARRAY: types.BINARY,
  "BYTE_ARRAY UTF8": types.STRING,
  "BYTE_ARRAY ENUM": types.STRING,
  FIXED_LEN_BYTE_ARRAY: types.BINARY,
};

function readTree(rows: Iterator<Row>): Element {
  const [name, physical, repetition, count, converted, logical, precision, scale] = rows.next().value as (
    | string
    | null
  )[];
  return {
    name: name ?? "",
    physical: physical ?? null,
    repeated: repetition === "REPEATED",
    converted: converted ?? null,
    logical: logical ?? "",
    precision: Number(precision),
    scale: Number(scale),
    children: Array.from({ length: Number(count) }, () => readTree(rows)),
  };
}

const unknown = ({ name, physical, converted, logical }: Element): never =>
  refuse(`the Parquet column ${name}, of type ${[physical, converted ?? logical].join(" ").trim() || "group"},`);

function plainType(element: Element): DataType {
  const { physical, converted, logical, precision, scale } = element;
  // Only Spark's own columns of nulls, which it writes as booleans, come back as void.
  if (logical.startsWith("NullType"))
    return physical === "BOOLEAN" ? types.VOID : (PLAIN[`${physical}`] ?? unknown(element));
  if (converted === "DECIMAL") return precision <= 38 ? types.decimal(precision, scale) : unknown(element);
  const timestamp = /^TimestampType\(isAdjustedToUTC=(\d).*NANOS=<null>/.exec(logical);
  if (timestamp) return timestamp[1] === "1" ? types.TIMESTAMP : types.TIMESTAMP_NTZ;
  if (logical && !converted) unknown(element);
  return PLAIN[converted ? `${physical} ${converted}` : `${physical}`] ?? unknown(element);
}

/** Only the standard forms of lists and maps, since readers differ on the older ones. */
function typeOf(element: Element): DataType {
  const { children, converted } = element;
  if (element.repeated) unknown(element);
  if (children.length === 0) return plainType(element);
  if (!converted && !element.logical) return types.structOf(fieldsOf(element));
  const [group] = children;
  const parts = children.length === 1 && group?.repeated ? group.children.map(typeOf) : [];
  if (converted === "LIST" && parts[0] && parts.length === 1 && group?.name === "list") return types.arrayOf(parts[0]);
  return converted === "MAP" && parts[0] && parts[1] && !parts[2] ? types.mapOf(parts[0], parts[1]) : unknown(element);
}

const fieldsOf = ({ children }: Element): Field[] =>
  children.map((child) => ({ name: child.name, type: typeOf(child) }));

/** The columns that Spark sees in Parquet's own schema, given as its elements in order. */
export const physicalFields = (rows: readonly Row[]): Field[] => fieldsOf(readTree(rows.values()));
