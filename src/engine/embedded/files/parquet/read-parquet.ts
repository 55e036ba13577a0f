import { type DataType, type Field, isFloating, sameType, typeText } from "../../../../types/data-types.js";
import { duckdbLiteral } from "../../duckdb/literals.js";
import { storedType } from "../../duckdb/stored-types.js";
import { refuse } from "../../expressions/failures.js";
import type { Origin, Source } from "../source.js";
import { type Footer, fileList } from "./footers.js";

/** Files with one schema. */
interface Group {
  readonly footer: Footer;
  readonly files: Source["scanned"][number][];
}

/** The other types that Spark reads a file's type as. */
const WIDER: Readonly<Record<string, readonly string[]>> = {
  tinyint: ["smallint", "int", "bigint", "double"],
  smallint: ["int", "bigint", "double"],
  int: ["bigint", "double", "yearMonthInterval"],
  bigint: ["dayTimeInterval"],
  float: ["double"],
};

const nullOf = (type: DataType): string => `CAST(NULL AS ${storedType(type)})`;

function positionOf(name: string, fields: readonly Field[]): number {
  const matches = fields.flatMap((field, i) => (field.name.toLowerCase() === name.toLowerCase() ? [i] : []));
  return matches.length > 1 ? refuse(`a Parquet file with two columns named ${name}`) : (matches[0] ?? -1);
}

/** The wanted field in its stored form; null where the file lacks it. */
function fieldSql(wanted: Field, held: readonly Field[], sqlAt: (position: number) => string, depth: number): string {
  const position = positionOf(wanted.name, held);
  const field = held[position];
  return field ? stored(sqlAt(position), field.type, wanted.type, depth) : nullOf(wanted.type);
}

function stored(sql: string, from: DataType, to: DataType, depth: number): string {
  const item = `e${depth}`;
  if (from.kind === "array" && to.kind === "array") {
    return `list_transform(${sql}, lambda ${item}: ${stored(item, from.element, to.element, depth + 1)})`;
  }
  if (from.kind === "map" && to.kind === "map") {
    const part = (side: "key" | "value"): string =>
      stored(`struct_extract(${item}, '${side}')`, from[side], to[side], depth + 1);
    return `list_transform(map_entries(${sql}), lambda ${item}: struct_pack(f0 := ${part("key")}, f1 := ${part("value")}))`;
  }
  if (
    from.kind === "struct" &&
    to.kind === "struct" &&
    to.fields.some(({ name }) => positionOf(name, from.fields) >= 0)
  ) {
    const at = (position: number): string => `struct_extract_at(${sql}, ${position + 1})`;
    const parts = to.fields.map((field, i) => `f${i} := ${fieldSql(field, from.fields, at, depth)}`);
    return `CASE WHEN ${sql} IS NOT NULL THEN struct_pack(${parts.join(", ")}) END`;
  }
  if (!sameType(from, to) && !WIDER[from.kind]?.includes(to.kind)) {
    refuse(`reading a Parquet column of ${typeText(from)} as ${typeText(to)}`);
  }
  // A cast from DuckDB's zoned timestamp would go by DuckDB's own time zone.
  return to.kind === "timestamp" ? `make_timestamp(epoch_us(${sql}))` : `CAST(${sql} AS ${storedType(to)})`;
}

/** Other writers leave NaN out of their statistics, so a filter on Spark may skip its rows or may not. */
const withoutNaN = (sql: string): string =>
  `CASE WHEN isnan(${sql}) THEN error('a filter on NaN in a Parquet file that Spark did not write') ELSE ${sql} END`;

function groupSql({ files, footer }: Group, origins: readonly Origin[], tested: ReadonlySet<number>): string {
  const held = footer.physical;
  const items = origins.map((origin, i) => {
    if (origin.from === "file") {
      const sql = fieldSql(origin, held, (position) => `p${position}`, 0);
      return footer.foreign && isFloating(origin.type) && tested.has(i) ? withoutNaN(sql) : sql;
    }
    const values = files.map(({ partition }) => duckdbLiteral(partition[origin.index] ?? null, origin.type));
    return `[${values.join(", ")}][CAST(file_index AS BIGINT) + 1]`;
  });
  if (origins.some(({ from }) => from === "folder") && positionOf("file_index", held) >= 0) {
    refuse("a partitioned Parquet file with a column named file_index");
  }
  const scan = `read_parquet(${fileList(files)}, hive_partitioning = false, can_have_nan = true)`;
  return `SELECT ${items.join(", ")} FROM ${scan} AS parquet(${held.map((_, i) => `p${i}`).join(", ")})`;
}

/** A query for the files' rows, in stored types. Columns are matched by name in each file. */
export function parquetSql(
  source: Source,
  footers: readonly Footer[],
  origins: readonly Origin[],
  tested: ReadonlySet<number>,
): string {
  const footerOf = new Map(footers.map((footer) => [footer.path, footer]));
  const groups = new Map<string, Group>();
  for (const file of source.scanned) {
    const footer = footerOf.get(file.path) as Footer;
    if (!groups.get(footer.key)?.files.push(file)) groups.set(footer.key, { footer, files: [file] });
  }
  const queries = [...groups.values()].map((group) => groupSql(group, origins, tested));
  return queries.join(" UNION ALL ") || `SELECT ${origins.map(({ type }) => nullOf(type)).join(", ")} WHERE false`;
}
