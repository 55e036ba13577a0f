import type { ColumnDefinition, CommandOf, Options } from "../../../logical/commands.js";
import { type Field, holdsType, STRING, structOf } from "../../../table/types.js";
import { resolveType } from "../analysis/expressions/types.js";
import { sameName } from "../analysis/names/scope.js";
import { at, refuse } from "../expressions/failures.js";
import { StoredTable, type TableColumn } from "./stored-table.js";

type CreateTable = CommandOf<"createTable">;

/** Delta Lake's properties that change how it keeps its files, and not its rows. */
const HOUSEKEEPING = /^delta\.(autoOptimize\.(optimizeWrite|autoCompact)|enableChangeDataFeed)$/;

/** The properties with no dot in their names that mean something to Spark. Any other is only a label. */
const RESERVED = /^(collation|comment|external|is_managed_location|location|owner|path|provider|table_type|type)$/;

function checkProperties(properties: Options): void {
  for (const [key, value] of properties) {
    const isLabel = /^[a-z][a-z_]*$/.test(key) && !RESERVED.test(key);
    if (!isLabel && !(HOUSEKEEPING.test(key) && /^(true|false)$/.test(value))) refuse(`the table property ${key}`);
  }
}

function declared({ name, type, notNull }: ColumnDefinition): TableColumn {
  const length = /^varchar ?\( ?([1-9]\d{0,8}) ?\)$/i.exec(type.text)?.[1];
  return length
    ? { name, type: STRING, notNull, maxLength: Number(length) }
    : { name, type: resolveType(type), notNull };
}

const hasOddName = (columns: readonly Field[]): boolean =>
  holdsType(
    structOf(columns),
    (type) => type.kind === "struct" && type.fields.some(({ name }) => /^$|^_|[\s,;{}()=]/.test(name)),
  );

/** The empty table that a CREATE TABLE describes. `queried` are the columns of its query, if it has one. */
export function definedTable(node: CreateTable, format: string, queried: readonly Field[] | undefined): StoredTable {
  if (format !== "delta" && format !== "parquet") refuse(`a table of the format ${format}`);
  if (node.location !== undefined || node.options.length > 0) refuse("a table with a location or options");
  checkProperties(node.properties);
  const added = node.partitionedBy.filter((column) => typeof column !== "string");
  const isUsual =
    !node.columns !== !queried && (added.length === 0 || (!queried && added.length === node.partitionedBy.length));
  if (!isUsual || (node.replace && format !== "delta") || /\W/.test(node.name.name.join("")))
    refuse("this form of CREATE TABLE");
  const all: readonly TableColumn[] =
    queried ?? [...(node.columns ?? []), ...added].map((column) => at(column.origin, () => declared(column)));
  if (hasOddName(all)) refuse("a table with a space, a bracket or the like in a column's name");
  if (format !== "delta" && all.some((column) => column.maxLength))
    refuse("varchar in a table that is not a Delta table");
  const names = node.partitionedBy.map((column) => (typeof column === "string" ? column : column.name));
  const partitions = names.flatMap((name) => all.filter((column) => sameName(column.name, name)));
  // Spark's own tables put their partition columns last.
  const columns = format === "delta" ? all : [...all.filter((column) => !partitions.includes(column)), ...partitions];
  return new StoredTable(format, columns, names);
}
