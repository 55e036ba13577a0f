import { SqlError } from "../../errors.js";
import type { Buckets, Command, SaveMode } from "../../logical/commands.js";
import type { Expression } from "../../logical/expressions.js";
import type { Operator } from "../../logical/operators.js";
import type { Wire } from "../../protocol/messages.js";
import { quoteName } from "../../types/data-types.js";
import { MADE_UP_NAME_KEY, type Nullability } from "../../types/nullability.js";
import { lowerExpression, refuse } from "../lower/expressions.js";
import type { Lowering } from "../lower/lowering.js";
import { tableNamed } from "../lower/tables/names.js";
import { DEFAULT_FORMAT, hasMetadata, withoutPath } from "../lower/tables/read.js";
import { option, withoutOption } from "../options.js";

const MODES: Readonly<Record<Wire.WriteOperation.SaveMode, SaveMode>> = {
  SAVE_MODE_UNSPECIFIED: "error",
  SAVE_MODE_ERROR_IF_EXISTS: "error",
  SAVE_MODE_IGNORE: "ignore",
  SAVE_MODE_APPEND: "append",
  SAVE_MODE_OVERWRITE: "overwrite",
};

/** Whether the frame is surely one partition, which Spark writes as one file to a folder. */
function isOnePartition(relation: Wire.Relation | undefined): boolean {
  let last = relation;
  for (let inner = last; inner; inner = (last?.project ?? last?.withColumns ?? last?.filter ?? last?.sort)?.input)
    last = inner;
  return (last?.repartition ?? last?.repartitionByExpression)?.numPartitions === 1;
}

/** Delta Lake has errors of its own for a condition that it cannot parse. */
function conditionFrom(text: string, lowering: Lowering): Expression {
  try {
    return lowerExpression({ expressionString: { expression: text } }, lowering);
  } catch (error) {
    if (error instanceof SqlError) refuse(`the replaceWhere ${text}`, lowering);
    throw error;
  }
}

function bucketsOf({ bucketBy, sortColumnNames = [] }: Wire.WriteOperation): Buckets | undefined {
  if (!bucketBy && sortColumnNames.length === 0) return undefined;
  return { count: bucketBy?.numBuckets ?? 0, columns: bucketBy?.bucketColumnNames ?? [], sortedBy: sortColumnNames };
}

/** A table keeps a column's comment. It sees to a declared length itself, and drops Spark's own marks. */
const TABLE_KEYS = new Set(["comment", "__CHAR_VARCHAR_TYPE_STRING", MADE_UP_NAME_KEY, "__metadata_col"]);

/** A new table or Parquet file would keep the frame's metadata, and give it back in its schema. */
async function checkNoMetadata(query: Operator, lowering: Lowering, isFile = false): Promise<void> {
  // Once the session has details, the schema of a Parquet file is left to Spark.
  const mayHaveKeys = !isFile || lowering.engine.catalog.lacksDetails;
  const isLost = ({ metadata = "{}", parts }: Nullability): boolean =>
    parts.some(hasMetadata) || Object.keys(JSON.parse(metadata)).some((key) => !mayHaveKeys || !TABLE_KEYS.has(key));
  if ((await lowering.engine.nullability(query)).some(isLost))
    refuse("writing a column that has a comment or other metadata", lowering);
}

/** `DataFrame.write` */
export async function lowerWrite(write: Wire.WriteOperation, lowering: Lowering): Promise<Command> {
  const { origin } = lowering;
  const { source: format, options = {}, partitioningColumns: partitionBy = [], clusteringColumns = [] } = write;
  const query = await lowering.relation(write.input);
  const mode = MODES[write.mode ?? "SAVE_MODE_UNSPECIFIED"];
  const buckets = bucketsOf(write);
  // Files take no notice of clustering.
  if (clusteringColumns.length > 0 && (write.table || partitionBy.length > 0)) refuse("clusterBy", lowering);
  if (!write.table && /^delta$/i.test(format ?? "")) {
    if (clusteringColumns.length > 0) refuse("clusterBy", lowering);
    const { paths, options: others } = withoutPath(write.path === undefined ? [] : [write.path], options);
    const table = {
      tableName: `delta.${quoteName(paths.join())}`,
      saveMethod: "TABLE_SAVE_METHOD_SAVE_AS_TABLE",
    } as const;
    return lowerWrite({ ...write, table, options: others }, lowering);
  }
  if (!write.table) {
    if (buckets) refuse("buckets outside a table", lowering);
    if (format && !/^(csv|json|parquet|text)$/i.test(format)) refuse(`the format ${format}`, lowering);
    const { paths, options: others } = withoutPath(write.path === undefined ? [] : [write.path], options);
    if (/^parquet$/i.test(format ?? DEFAULT_FORMAT)) await checkNoMetadata(query, lowering, true);
    const files = { path: paths.join(), format: format ?? DEFAULT_FORMAT, options: others };
    return { kind: "saveFiles", origin, query, mode, partitionBy, onePartition: isOnePartition(write.input), ...files };
  }
  const table = tableNamed(write.table.tableName, origin);
  if (write.table.saveMethod === "TABLE_SAVE_METHOD_SAVE_AS_TABLE") {
    await checkNoMetadata(query, lowering);
    const where = option(options, "replacewhere");
    const replaceWhere = where === undefined ? undefined : conditionFrom(where, lowering);
    return {
      kind: "saveTable",
      origin,
      table,
      query,
      format,
      mode,
      partitionBy,
      buckets,
      replaceWhere,
      options: withoutOption(options, "replacewhere"),
    };
  }
  // Spark passes the options of insertInto on only if the writer names a format such as Delta Lake's.
  const ignoresOptions = /^(csv|json|parquet|orc|text)$/i.test(format ?? DEFAULT_FORMAT);
  const isPlain = ignoresOptions || (/^delta$/i.test(format ?? "") && Object.keys(options).length === 0);
  if (write.table.saveMethod !== "TABLE_SAVE_METHOD_INSERT_INTO" || !isPlain || buckets || partitionBy.length > 0)
    refuse("insertInto with this format, or with options, partitions or buckets,", lowering);
  return { kind: "insert", origin, table, query, overwrite: mode === "overwrite", partition: [], byName: false };
}

/** `DataFrame.writeTo` */
export async function lowerWriteTo(write: Wire.WriteOperationV2, lowering: Lowering): Promise<Command> {
  const { engine, origin } = lowering;
  const { mode, options = {}, partitioningColumns = [], tableProperties = {} } = write;
  const query = await lowering.relation(write.input);
  const table = tableNamed(write.tableName, origin);
  await checkNoMetadata(query, lowering);
  if (write.clusteringColumns?.length) refuse("clusterBy", lowering);
  const partitionedBy = partitioningColumns.map((wire) => {
    const column = lowerExpression(wire, lowering);
    return column.kind === "column" && column.name.length === 1
      ? column.name.join()
      : refuse("partitions by anything but a column", lowering);
  });
  const written = { kind: "writeTo", origin, table, query, options } as const;
  if (mode === "MODE_APPEND") return { ...written, replaces: "none" };
  if (mode === "MODE_OVERWRITE_PARTITIONS") return { ...written, replaces: "partitions" };
  if (mode === "MODE_OVERWRITE") return { ...written, replaces: lowerExpression(write.overwriteCondition, lowering) };
  if (
    !mode ||
    mode === "MODE_UNSPECIFIED" ||
    Object.keys(options).some((key) => !/^(merge|overwrite)Schema$/i.test(key))
  )
    refuse("writeTo with this mode or these options", lowering);
  const existing = engine.catalog.lookUp(table.name);
  const replace = mode !== "MODE_CREATE";
  // A stored table is a Delta table, though the job may be written for one in Spark's default format.
  const format = write.provider ?? (replace && existing?.format === "delta" ? "delta" : DEFAULT_FORMAT);
  if (mode === "MODE_REPLACE" && !existing) {
    if (format.toLowerCase() !== "delta") refuse("replacing a table that is not a Delta table", lowering);
    // This raises Spark's error for a table that is not there.
    await engine.columns(table);
  }
  const properties = Object.entries(tableProperties);
  const definition = { format, options: [], properties, partitionedBy };
  return { kind: "createTable", origin, name: table, replace, ifNotExists: false, query, ...definition };
}
