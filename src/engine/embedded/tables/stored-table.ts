import type { Buckets } from "../../../logical/commands.js";
import type { Name } from "../../../logical/node.js";
import {
  BOOLEAN,
  type DataType,
  type Field,
  holdsType,
  INT,
  isNested,
  STRING,
  sameType,
  typeText,
} from "../../../types/data-types.js";
import { noteCharColumns } from "../analysis/expressions/char-padding.js";
import { isAtomic } from "../expressions/common-type.js";
import type { Context } from "../expressions/context.js";
import type { Expr } from "../expressions/expression.js";
import { refuse } from "../expressions/failures.js";
import { constant, strict, valuesAre } from "../expressions/operations.js";
import { canStore } from "../expressions/parameters.js";
import { holdsVariant } from "../expressions/variant.js";
import { localPath } from "../files/paths.js";
import { repeatedName } from "../files/supported-types.js";
import { invoke } from "../functions/invoke.js";
import { droppableCast } from "../functions/primitives.js";
import { filter } from "../plan/build.js";
import { newColumns, type Plan, reference } from "../plan/plan.js";

const PARTITION_TYPES = new Set(["string", "int", "bigint", "date"]);

/** Short enough once it is escaped, and not Spark's own word for null. */
const FOLDER_NAME = "^(?!__HIVE_DEFAULT_PARTITION__)[^\\x00-\\x1f]{0,60}\\z";

/** The text with spaces added up to the length. A longer one stays as it is. */
const paddedTo = (length: number, text: Expr): Expr =>
  strict(STRING, [valuesAre<string>(text)], (value) => value + " ".repeat(Math.max(0, length - [...value].length)));

const isUnstorable = (type: DataType): boolean =>
  type.kind === "void" || /Interval$/.test(type.kind) || (type.kind === "struct" && type.fields.length === 0);

export interface TableColumn extends Field {
  readonly notNull?: boolean;
  /** Of a varchar or a char. */
  readonly maxLength?: number;
  /** A char, which is filled up with spaces. */
  readonly padded?: boolean;
}

/** As Spark has it in a table's schema. */
export const metadataOf = ({ comment, maxLength, padded }: TableColumn): Record<string, string> => ({
  ...(maxLength && { __CHAR_VARCHAR_TYPE_STRING: `${padded ? "char" : "varchar"}(${maxLength})` }),
  ...(comment !== undefined && { comment }),
});

/** The folder that a name such as delta.`/lake/orders` stands for. */
export const folderNamed = ([format = "", path = "", more]: Name): string | undefined =>
  more === undefined && /^delta$/i.test(format) && /^(file:|[a-z]:)?[/\\]/i.test(path) ? localPath(path) : undefined;

export type TableFormat = "delta" | "parquet" | "csv" | "json";

/** A table that jobs may write to. Its rows are in one of DuckDB's temporary tables, which each write replaces. */
export class StoredTable {
  readonly kind = "table";
  readonly plan: Plan;
  /** The name in DuckDB; undefined once the table is dropped. */
  contents: string | undefined;

  constructor(
    readonly format: TableFormat,
    readonly columns: readonly TableColumn[],
    readonly partitionedBy: readonly string[] = [],
    readonly options: Readonly<Record<string, string>> = {},
    readonly buckets?: Buckets,
  ) {
    const all: DataType = { kind: "struct", fields: columns };
    if (format === "csv" && columns.some(({ type }) => isNested(type) || type.kind === "binary"))
      refuse(`a CSV table of ${typeText(all)}`);
    if ((format === "csv" || format === "json") && holdsVariant(all)) refuse("a variant in a CSV or JSON table");
    if (
      holdsType(
        all,
        (type) => isUnstorable(type) || (type.kind === "struct" && repeatedName(type.fields) !== undefined),
      )
    )
      refuse(`a table of ${typeText(all)}`);
    const partitions = columns.filter((column) => this.isPartition(column));
    if (
      partitions.length !== partitionedBy.length ||
      partitions.length === columns.length ||
      partitions.some(({ type, padded }) => padded || !PARTITION_TYPES.has(type.kind))
    ) {
      refuse("a table partitioned by all its columns, or by any but text, int, bigint and date,");
    }
    this.plan = {
      kind: "native",
      output: newColumns(columns),
      sql: () => `SELECT * FROM ${this.name}`,
      ordered: false,
      // Spark forgets NOT NULL for a table of plain files.
      notNull: columns.map(({ notNull = false }) => notNull && format === "delta"),
      metadata: columns.map((column) => JSON.stringify(metadataOf(column))),
    };
    const lengths = columns.map(({ padded, maxLength }) => (padded ? maxLength : undefined));
    if (lengths.some(Boolean)) noteCharColumns(this.plan, lengths);
  }

  /** The same table with other columns, and no rows yet. */
  withColumns(columns: readonly TableColumn[]): StoredTable {
    if (columns.some(({ type }) => holdsVariant(type))) refuse("changing the columns of a table that holds a variant");
    this.checkFeatures(columns);
    return new StoredTable(this.format, columns, this.partitionedBy, this.options, this.buckets);
  }

  /** Delta Lake turns on the feature that these types need when it makes a table, and not when it changes or replaces one. */
  checkFeatures(columns: readonly Field[]): void {
    for (const kind of this.format === "delta" ? ["timestamp_ntz", "other"] : []) {
      const needsIt = (fields: readonly Field[]) => holdsType({ kind: "struct", fields }, (type) => type.kind === kind);
      if (needsIt(columns) && !needsIt(this.columns)) refuse("a Delta table's first timestamp_ntz or variant column");
    }
  }

  get name(): string {
    return this.contents ?? refuse("reading a table that was dropped or replaced");
  }

  isPartition({ name }: Field): boolean {
    return this.partitionedBy.some((partition) => partition.toLowerCase() === name.toLowerCase());
  }

  /** Those of the rows that break a NOT NULL or a varchar's length, or that no partition's folder can hold. */
  breaches(rows: Plan, context: Context): Plan | undefined {
    const call = (name: string, ...args: Expr[]): Expr => invoke(name, args, context);
    const tests = rows.output.map(reference).flatMap((value, i) => {
      const column = this.columns[i] as TableColumn;
      const { notNull, maxLength } = column;
      const namesFolder = this.isPartition(column) && column.type.kind === "string";
      return [
        ...(notNull ? [call("isnull", value)] : []),
        ...(maxLength ? [call(">", call("length", value), constant(INT, maxLength))] : []),
        ...(namesFolder ? [call("not", call("rlike", value, constant(STRING, FOLDER_NAME)))] : []),
      ];
    });
    return tests.length > 0
      ? filter(rows, [call("array_contains", call("array", ...tests), constant(BOOLEAN, true))])
      : undefined;
  }

  /** The value as the column will hold it. Each kind of write has its own errors for one that does not fit, so those are refused. */
  assign(value: Expr, column: TableColumn, context: Context): Expr {
    const { type } = column;
    const byName =
      holdsType(type, ({ kind }) => kind === "struct") && value.type.kind !== "void" && !sameType(value.type, type);
    const parsed = this.format === "delta" && value.type.kind === "string" && isAtomic(type);
    if (byName || !(canStore(value.type, type) || parsed))
      refuse(`writing ${typeText(value.type)} to ${column.name}, which is ${typeText(type)},`);
    const converted = droppableCast(value, type, context);
    const stored = column.padded ? paddedTo(column.maxLength ?? 0, converted) : converted;
    // A folder's name cannot tell empty text from null.
    return this.isPartition(column) && type.kind === "string"
      ? invoke("nullif", [stored, constant(STRING, "")], context)
      : stored;
  }
}
