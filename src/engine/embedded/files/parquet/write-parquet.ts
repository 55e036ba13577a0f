import { type DataType, holdsType, structOf } from "../../../../types/data-types.js";
import { schemaJson } from "../../../../types/schema-json.js";
import { textLiteral } from "../../duckdb/literals.js";
import { refuse } from "../../expressions/failures.js";
import type { Column } from "../../plan/plan.js";
import { repeatedName } from "../supported-types.js";
import { SCHEMA_KEY } from "./footers.js";

function identifier(name: string): string {
  if (name === "" || name.includes("\0")) refuse("writing Parquet for a column with such a name");
  return `"${name.replaceAll('"', '""')}"`;
}

/** Turns a stored value into the DuckDB value that is written as Spark's type. */
function natural(sql: string, type: DataType, depth: number): string {
  const item = `e${depth}`;
  const field = (of: string, index: number, inner: DataType): string =>
    natural(`struct_extract_at(${of}, ${index + 1})`, inner, depth + 1);
  switch (type.kind) {
    case "timestamp":
      return `make_timestamptz(epoch_us(${sql}))`;
    case "array":
      return `list_transform(${sql}, lambda ${item}: ${natural(item, type.element, depth + 1)})`;
    case "map": {
      const entry = `struct_pack(k := ${field(item, 0, type.key)}, v := ${field(item, 1, type.value)})`;
      return `map_from_entries(list_transform(${sql}, lambda ${item}: ${entry}))`;
    }
    case "struct": {
      const parts = type.fields.map(({ name, type: inner }, i) => `${identifier(name)} := ${field(sql, i, inner)}`);
      return `CASE WHEN ${sql} IS NOT NULL THEN struct_pack(${parts.join(", ")}) END`;
    }
    default:
      return sql;
  }
}

/** The statement that writes these columns, from the rows that `from` (a FROM clause) gives. */
export function parquetCopy(columns: readonly Column[], from: string, path: string, codec: string): string {
  const schema = structOf(columns);
  if (holdsType(schema, (type) => type.kind === "struct" && repeatedName(type.fields) !== undefined)) {
    refuse("writing Parquet for a struct that repeats a name");
  }
  if (holdsType(schema, ({ kind }) => kind === "void")) refuse("writing Parquet for a null that has no type");
  const items = columns.map(({ id, name, type }) => `${natural(`source.c${id}`, type, 0)} AS ${identifier(name)}`);
  const notes = `{${textLiteral(SCHEMA_KEY)}: encode(${textLiteral(JSON.stringify(schemaJson(schema)))})}`;
  const how = `FORMAT parquet, COMPRESSION ${textLiteral(codec)}, KV_METADATA ${notes}`;
  return `COPY (SELECT ${items.join(", ")} FROM ${from}) TO ${textLiteral(path)} (${how})`;
}
