import { type DataType, type Field, holdsType, STRING, sameType, structOf } from "../../../../types/data-types.js";
import type { Row } from "../../../../types/values.js";
import type { Database } from "../../duckdb/database.js";
import { textLiteral } from "../../duckdb/literals.js";
import { isDatetime } from "../../expressions/common-type.js";
import { refuse } from "../../expressions/failures.js";
import { typeFromJson } from "../../formats/schema-json.js";
import type { DataFile } from "../listing.js";
import { ELEMENT_COLUMNS, physicalFields } from "./physical-schema.js";

/** Spark keeps a file's schema in its footer under this key, and prefers it to Parquet's own. */
export const SCHEMA_KEY = "org.apache.spark.sql.parquet.row.metadata";

export interface Footer {
  readonly path: string;
  /** Files with equal keys can be read together. */
  readonly key: string;
  /** Neither Spark nor this engine wrote it. */
  readonly foreign: boolean;
  readonly physical: readonly Field[];
  /** The schema that Spark infers from this file. */
  readonly declared: readonly Field[];
}

/** DuckDB takes every path for a glob. */
export const fileList = (files: readonly { readonly path: string }[]): string =>
  `[${files.map(({ path }) => textLiteral(path.replace(/[*?[]/g, "[$&]"))).join(", ")}]`;

function byFile(rows: readonly Row[]): Map<string, Row[]> {
  const groups = new Map<string, Row[]>();
  for (const [file, ...rest] of rows) {
    const path = process.platform === "win32" ? String(file).replaceAll("\\", "/") : String(file);
    if (!groups.get(path)?.push(rest)) groups.set(path, [rest]);
  }
  return groups;
}

function declaredFields(json: string): readonly Field[] {
  let parsed: unknown;
  try {
    parsed = JSON.parse(json);
  } catch {
    refuse("a Parquet file whose Spark schema is not JSON");
  }
  const type = typeFromJson(parsed);
  return type.kind === "struct" ? type.fields : refuse("a Parquet file whose Spark schema is not a struct");
}

function footerOf(path: string, elements: readonly Row[], notes: readonly Row[]): Footer {
  const note = new Map(notes.map(([key, value]) => [String(key), String(value)]));
  const physical = physicalFields(elements);
  const julian =
    note.has("org.apache.spark.legacyDateTime") ||
    note.has("org.apache.spark.legacyINT96") ||
    /^([12]\.|3\.0\.)/.test(note.get("org.apache.spark.version") ?? "");
  if (julian && holdsType(structOf(physical), isDatetime)) refuse(`the older calendar of the dates in ${path}`);
  const json = note.get(SCHEMA_KEY);
  if (!json && holdsType(structOf(physical), ({ kind }) => kind === "void")) refuse(`the column of nulls in ${path}`);
  return {
    path,
    key: JSON.stringify([!json, elements]),
    foreign: !json,
    physical,
    declared: json ? declaredFields(json) : physical,
  };
}

export async function readFooters(files: readonly DataFile[], database: Database): Promise<Footer[]> {
  if (files.length === 0) return [];
  const read = async (columns: readonly string[], from: string): Promise<Map<string, Row[]>> => {
    const list = ["file_name", ...columns].map((column) => `CAST(${column} AS VARCHAR)`);
    return byFile(
      await database.read(
        `SELECT ${list.join(", ")} FROM ${from}`,
        list.map(() => STRING),
      ),
    );
  };
  const schemas = await read(ELEMENT_COLUMNS, `parquet_schema(${fileList(files)}) ORDER BY file_name, column_id`);
  const notes = await read(
    ["decode(key)", "decode(value)"],
    `parquet_kv_metadata(${fileList(files)}) WHERE starts_with(CAST(key AS VARCHAR), 'org.apache.spark.')`,
  );
  return files.map(({ path }) =>
    footerOf(path, schemas.get(path) ?? refuse(`the file ${path}`), notes.get(path) ?? []),
  );
}

function mergeFields(a: readonly Field[], b: readonly Field[]): Field[] {
  const merged = new Map(a.map((field) => [field.name.toLowerCase(), field]));
  for (const field of b) {
    const earlier = merged.get(field.name.toLowerCase());
    merged.set(field.name.toLowerCase(), earlier ? { ...earlier, type: mergeTypes(earlier.type, field.type) } : field);
  }
  return [...merged.values()];
}

function mergeTypes(a: DataType, b: DataType): DataType {
  if (a.kind === "struct" && b.kind === "struct") return structOf(mergeFields(a.fields, b.fields));
  return sameType(a, b) ? a : refuse("merging Parquet schemas whose types differ");
}

/** Spark goes by the file whose path comes first, unless it is told to merge. */
export function inferParquetSchema(footers: readonly Footer[], merge: boolean): readonly Field[] | undefined {
  const sorted = [...footers].sort((a, b) => (a.path < b.path ? -1 : 1));
  const schemas = sorted.map(({ declared }) => declared);
  return merge && schemas.length > 0 ? schemas.reduce(mergeFields) : schemas[0];
}
