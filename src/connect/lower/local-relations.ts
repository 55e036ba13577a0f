import { NeedsSpark } from "../../errors.js";
import type { Operator } from "../../logical/operators.js";
import { readStream } from "../../protocol/arrow-read.js";
import type { Wire } from "../../protocol/messages.js";
import { decode } from "../../protocol/protocol.js";
import { type DataType, holdsType, structOf, typeText } from "../../types/data-types.js";
import { hasForbiddenNull } from "../../types/nullability.js";
import type { ClientSession } from "../requests.js";
import type { Lowering, RelationTable } from "./lowering.js";
import { declaredFields, parseSchemaText } from "./types.js";

/** The type with no names, since Spark matches the data's fields to the schema's by position. */
function shapeOf(type: DataType): string {
  if (type.kind === "array") return `array<${shapeOf(type.element)}>`;
  if (type.kind === "map") return `map<${shapeOf(type.key)},${shapeOf(type.value)}>`;
  return type.kind === "struct" ? `struct<${type.fields.map((field) => shapeOf(field.type))}>` : typeText(type);
}

/** Spark's `buildLocalRelationFromRows`. It would cast the data to the schema, but PySpark sends data that fits. */
function localRows(streams: readonly Uint8Array[], schemaText: string | undefined, { origin }: Lowering): Operator {
  const parts = streams.map(readStream);
  const schema = schemaText === undefined ? parts[0]?.schema : parseSchemaText(schemaText);
  if (!schema) throw new NeedsSpark("local data with no schema");
  const declared = declaredFields(schema);
  const type = structOf(declared.columns);
  for (const part of parts) {
    const sent = structOf(declaredFields(part.schema).columns);
    if (shapeOf(sent) !== shapeOf(type)) throw new NeedsSpark(`local data of ${typeText(sent)} as ${typeText(type)}`);
  }
  const rows = parts.flatMap((part) => part.rows);
  if (rows.length > 0 && holdsType(type, ({ kind }) => kind === "other"))
    throw new NeedsSpark("a variant in local data");
  if (rows.some((row) => hasForbiddenNull(row, type, { nullable: false, parts: declared.nullability })))
    throw new NeedsSpark("a null in local data whose schema forbids one");
  const table = { ...declared, rows };
  return { kind: "localRows", origin, table: () => table };
}

function cached(hash: string | undefined, { session }: Lowering): Uint8Array {
  const bytes = session.artifacts.get(`cache/${hash}`);
  if (!bytes) throw new NeedsSpark("local data that this session was not sent");
  return bytes;
}

const localRelation = ({ data, schema }: Wire.LocalRelation, lowering: Lowering): Operator =>
  localRows(data ? [data] : [], schema, lowering);

const bySession = new WeakMap<ClientSession, Map<string, Operator>>();

/** The rows that `localCheckpoint` has kept, by the id that the client was given. */
export function checkpointsOf(session: ClientSession): Map<string, Operator> {
  const checkpoints = bySession.get(session) ?? new Map<string, Operator>();
  bySession.set(session, checkpoints);
  return checkpoints;
}

function cachedRemoteRelation({ relationId = "" }: Wire.CachedRemoteRelation, { session }: Lowering): Operator {
  const rows = checkpointsOf(session).get(relationId);
  if (!rows) throw new NeedsSpark("a frame that another server keeps");
  return rows;
}

/** `createDataFrame`. A client sends large data beforehand, as artifacts. */
export const LOCAL_RELATIONS: RelationTable = {
  localRelation,
  cachedRemoteRelation,
  cachedLocalRelation: ({ hash }, lowering) =>
    localRelation(decode("spark.connect.LocalRelation", cached(hash, lowering)), lowering),
  chunkedCachedLocalRelation: ({ dataHashes = [], schemaHash }, lowering) =>
    localRows(
      dataHashes.map((hash) => cached(hash, lowering)),
      schemaHash === undefined ? undefined : Buffer.from(cached(schemaHash, lowering)).toString(),
      lowering,
    ),
};
