import { type Field, holdsType, structOf } from "../../../../types/data-types.js";
import { schemaJson } from "../../../../types/schema-json.js";
import type { Protocol, Snapshot } from "../../../delta-log.js";
import { refuse } from "../../expressions/failures.js";
import { typeFromJson } from "../../formats/schema-json.js";
import { metadataOf, StoredTable, type TableColumn } from "../../tables/stored-table.js";

interface FieldJson {
  readonly name: string;
  readonly type: unknown;
  readonly nullable: boolean;
  readonly metadata?: Readonly<Record<string, unknown>>;
}

const PLAIN_FEATURE = /^(timestampNtz|appendOnly|invariants)$/;
/** They say how a table's files are kept, and ask nothing of a writer. */
const PLAIN_PROPERTY = /^(?!delta\.)|^delta\.(autoOptimize\..+|(log|deletedFile)RetentionDuration|dataSkipping.+)$/i;

function columnOf({ name, type, nullable, metadata = {} }: FieldJson): TableColumn {
  const { comment, __CHAR_VARCHAR_TYPE_STRING: declared, ...rest } = metadata;
  const [, length] = /^varchar\((\d+)\)$/.exec(String(declared)) ?? [];
  const isPlain = !/"(nullable|containsNull|valueContainsNull)":false|"metadata":\{"/.test(JSON.stringify(type));
  if (!isPlain || Object.keys(rest).length > 0 || (declared && !length))
    refuse(`the column ${name} of a Delta table, which has a rule or a part that is never null,`);
  return {
    name,
    type: typeFromJson(type),
    notNull: !nullable,
    ...(typeof comment === "string" && { comment }),
    ...(length && { maxLength: Number(length) }),
  };
}

/** The table that a log describes, with no rows yet. */
export function tableOf({ protocol, metadata }: Snapshot): StoredTable {
  const { minReaderVersion, readerFeatures = [] } = protocol;
  if (minReaderVersion === 2 || !readerFeatures.every((feature) => PLAIN_FEATURE.test(feature)))
    refuse("a Delta table with column mapping, deletion vectors or another such feature");
  const { fields } = JSON.parse(metadata.schemaString) as { fields: FieldJson[] };
  return new StoredTable("delta", fields.map(columnOf), metadata.partitionColumns);
}

export function checkWritable({ protocol, metadata }: Snapshot): void {
  const { minWriterVersion, writerFeatures } = protocol;
  const isPlain = writerFeatures?.every((feature) => PLAIN_FEATURE.test(feature)) ?? minWriterVersion <= 2;
  if (!isPlain || !Object.keys(metadata.configuration ?? {}).every((key) => PLAIN_PROPERTY.test(key)))
    refuse("changing a Delta table that has constraints, a change feed or another such feature");
}

export function schemaStringOf({ columns }: StoredTable): string {
  const fields = columns.map((column) => ({
    name: column.name,
    type: schemaJson(column.type),
    nullable: !column.notNull,
    metadata: metadataOf(column),
  }));
  return JSON.stringify({ type: "struct", fields });
}

export function protocolFor(columns: readonly Field[]): Protocol {
  if (!holdsType(structOf(columns), ({ kind }) => kind === "timestamp_ntz"))
    return { minReaderVersion: 1, minWriterVersion: 2 };
  const readerFeatures = ["timestampNtz"];
  return {
    minReaderVersion: 3,
    minWriterVersion: 7,
    readerFeatures,
    writerFeatures: [...readerFeatures, "invariants"],
  };
}
