import type { Buckets, ColumnDefinition, CommandOf, Options } from "../../../logical/commands.js";
import type { DataType } from "../../../types/data-types.js";
import { type Field, holdsType, isNested, STRING, structOf } from "../../../types/data-types.js";
import { DELTA_ODD_MARKS } from "../../delta-names.js";
import { resolveType } from "../analysis/expressions/types.js";
import { sameName } from "../analysis/names/scope.js";
import { at, refuse } from "../expressions/failures.js";
import type { TableFormat } from "./stored-table.js";
import { folderNamed, StoredTable, type TableColumn } from "./stored-table.js";

type Definition = Pick<
  CommandOf<"createTable">,
  "name" | "columns" | "options" | "properties" | "partitionedBy" | "location"
> & {
  readonly replace?: boolean;
  readonly buckets?: Buckets | undefined;
};

/** Delta Lake's properties that change how it keeps its files, and not its rows. */
const HOUSEKEEPING = /^delta\.(autoOptimize\.(optimizeWrite|autoCompact)|enableChangeDataFeed)$/;

/** The properties with no dot in their names that mean something to Spark. Any other is only a label. */
const RESERVED = /^(collation|comment|external|is_managed_location|location|owner|path|provider|table_type|type)$/;

/** The options that mean the same to a table's reader and to its writer. */
const TEXT_OPTIONS = /^(header|sep|delimiter|inferSchema)$/i;

const isTableFormat = (format: string): format is TableFormat => ["delta", "parquet", "csv", "json"].includes(format);

function checkProperties(properties: Options): void {
  for (const [key, value] of properties) {
    const isLabel = /^[a-z][a-z_]*$/.test(key) && !RESERVED.test(key);
    if (!isLabel && !(HOUSEKEEPING.test(key) && /^(true|false)$/.test(value))) refuse(`the table property ${key}`);
  }
}

export function declared({ name, type, notNull, comment, origin }: ColumnDefinition): TableColumn {
  const [, kind, length] =
    /^(varchar|char|character) ?\( ?([1-9]\d{0,3}|(?<=varchar.*)[1-9]\d{0,8}) ?\)$/i.exec(type.text) ?? [];
  if (kind === undefined) return { name, type: at(origin, () => resolveType(type)), notNull, comment };
  return { name, type: STRING, notNull, comment, maxLength: Number(length), padded: kind.toLowerCase() !== "varchar" };
}

/** These are Spark's and Delta Lake's own columns. */
const RESERVED_NAME = /^$|^_(_|metadata|corrupt_record|change_type|commit_|row|tmp_|(source|target)_row|deletion)/i;

/** Parquet takes any name. Delta Lake takes none of these marks, and a Hive metastore no comma. */
export function checkColumnNames(columns: readonly Field[], format?: string): void {
  const marks = format === "parquet" ? /[^\S ]|[,;]/ : DELTA_ODD_MARKS;
  const isOdd = (type: DataType): boolean =>
    type.kind === "struct" && type.fields.some(({ name }) => RESERVED_NAME.test(name) || marks.test(name));
  if (holdsType(structOf(columns), isOdd))
    refuse("a table with a space, a bracket or the like in a column's name, or with a name that Spark keeps,");
}

/** Buckets only arrange a table's files, so long as Spark takes them. */
function checkBuckets({ count, columns, sortedBy }: Buckets, format: string, data: readonly Field[]): void {
  const isKey = (name: string): boolean =>
    data.some((column) => column.name === name && !isNested(column.type) && column.type.kind !== "other");
  const areKeys = (names: readonly string[]): boolean => names.every(isKey) && new Set(names).size === names.length;
  if (format === "delta" || count < 1 || count > 100_000 || columns.length === 0 || ![columns, sortedBy].every(areKeys))
    refuse("a table with these buckets");
}

/** The empty table that a CREATE TABLE describes. `queried` are the columns of its query, if it has one. */
export function definedTable(node: Definition, format: string, queried: readonly Field[] | undefined): StoredTable {
  if (!isTableFormat(format)) refuse(`a table of the format ${format}`);
  const isText = format === "csv" || format === "json";
  if (node.location !== undefined || node.options.some(([key]) => !isText || !TEXT_OPTIONS.test(key)))
    refuse("a table with a location or these options");
  checkProperties(node.properties);
  const added = node.partitionedBy.filter((column) => typeof column !== "string");
  const isUsual =
    !node.columns !== !queried && (added.length === 0 || (!queried && added.length === node.partitionedBy.length));
  if (
    !isUsual ||
    (node.replace && format !== "delta") ||
    (/\W/.test(node.name.name.join("")) && !folderNamed(node.name.name))
  )
    refuse("a CREATE TABLE with no columns, mixed partitions, a rare name, or OR REPLACE without Delta Lake,");
  const all: readonly TableColumn[] = queried ?? [...(node.columns ?? []), ...added].map(declared);
  checkColumnNames(all, format);
  const names = node.partitionedBy.map((column) => (typeof column === "string" ? column : column.name));
  if (names.some((name) => /^_|[\s{}()=]/.test(name))) refuse("a partition column whose name is no plain word");
  const partitions = names.flatMap((name) => all.filter((column) => sameName(column.name, name)));
  // Spark's own tables put their partition columns last.
  const data = all.filter((column) => !partitions.includes(column));
  const columns = format === "delta" ? all : [...data, ...partitions];
  if (node.buckets) checkBuckets(node.buckets, format, data);
  return new StoredTable(format, columns, names, Object.fromEntries(node.options), node.buckets);
}

/** The table's columns after ALTER TABLE … ADD COLUMNS. */
export function withColumnsAdded(table: StoredTable, added: readonly ColumnDefinition[]): TableColumn[] {
  const columns = [...table.columns];
  for (const definition of added) {
    const { after, notNull } = definition;
    const column = declared(definition);
    const isDelta = table.format === "delta";
    if (notNull || column.maxLength || (after !== undefined && !isDelta) || table.format === "csv")
      refuse("adding a column with NOT NULL, a length or a place, or to a CSV table,");
    // Spark's own tables keep their partition columns last.
    const end = columns.length - (isDelta ? 0 : table.partitionedBy.length);
    const place = after === undefined ? end : columns.findIndex(({ name }) => sameName(name, after)) + 1;
    if (after && place === 0) refuse(`adding a column after ${after}, which the table lacks,`);
    columns.splice(place, 0, column);
  }
  checkColumnNames(columns);
  return columns;
}
