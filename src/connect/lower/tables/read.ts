import { NeedsSpark } from "../../../errors.js";
import type { Origin } from "../../../logical/node.js";
import type { Operator } from "../../../logical/operators.js";
import type { Wire } from "../../../protocol/messages.js";
import { MADE_UP_NAME, type Nullability } from "../../../types/nullability.js";
import type { Lowering } from "../lowering.js";
import { declaredFields, parseSchemaText } from "../types.js";
import { tableNamed } from "./names.js";

/** spark.sql.sources.default, which the embedded engine does not let a job change. */
export const DEFAULT_FORMAT = "parquet";

/** The paths of a reader or a writer, which may come as an option instead, and its other options. */
export function withoutPath(
  given: readonly string[],
  all: Readonly<Record<string, string>> = {},
): { paths: readonly string[]; options: Record<string, string> } {
  const entries = Object.entries(all);
  const named = entries.filter(([key]) => key.toLowerCase() === "path");
  if (named.length + Math.sign(given.length) !== 1) throw new NeedsSpark("a path that is given twice or not at all");
  return {
    paths: [...given, ...named.map(([, path]) => path)],
    options: Object.fromEntries(entries.filter((entry) => !named.includes(entry))),
  };
}

export const hasMetadata = ({ metadata = "{}", parts }: Nullability): boolean =>
  metadata !== "{}" || parts.some(hasMetadata);

/** A table leaves out Spark's notes that it named the column itself, or that USING hid it. */
export const hasTableMetadata = (column: Nullability): boolean =>
  column.metadata === MADE_UP_NAME || /^\{"__metadata_col":"[^"]*"\}$/.test(column.metadata ?? "")
    ? column.parts.some(hasMetadata)
    : hasMetadata(column);

/** The schema of files or of a table. A field's metadata can change how it is read, and the engine would not keep it. */
export function plainSchema(schema: Wire.DataType): ReturnType<typeof declaredFields> {
  const declared = declaredFields(schema);
  if (!schema.struct || declared.nullability.some(hasMetadata))
    throw new NeedsSpark("a schema that is not a struct, or that has a comment or other metadata,");
  return declared;
}

function lowerDataSource(source: Wire.Read.DataSource, origin: Origin): Operator {
  const format = source.format ?? DEFAULT_FORMAT;
  if (source.predicates?.length || /^jdbc$/i.test(format)) throw new NeedsSpark("a JDBC source");
  const schema = source.schema ? plainSchema(parseSchemaText(source.schema)).columns : undefined;
  return { kind: "files", origin, format, schema, ...withoutPath(source.paths ?? [], source.options) };
}

export function lowerRead({ namedTable, dataSource, isStreaming }: Wire.Read, { origin }: Lowering): Operator {
  if (isStreaming) throw new NeedsSpark("a stream");
  if (dataSource) return lowerDataSource(dataSource, origin);
  const [option] = Object.keys(namedTable?.options ?? {});
  if (option !== undefined) throw new NeedsSpark(`reading a table with the option ${option}`);
  return tableNamed(namedTable?.unparsedIdentifier, origin);
}
