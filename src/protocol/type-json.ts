import { SparkinError } from "../errors.js";
import { MADE_UP_NAME_KEY } from "../types/nullability.js";
import { parseDataType } from "../types/parse-type.js";
import type { Wire } from "./messages.js";
import { wireTypeOf } from "./wire-types.js";

type Json = Readonly<Record<string, unknown>>;

const NAMED =
  /^(void|boolean|byte|short|integer|long|float|double|string|binary|date|variant|timestamp(_ntz)?|decimal\(\d+, ?\d+\)|(var)?char\(\d+\)|interval( [a-z ]+)?)$/;

/** Spark only carries it along. It acts on a collation, a length, a default, and its own marks. */
const isPlainMetadata = (json: string): boolean =>
  !/"(__\w+|\w+_DEFAULT|spark\.\w+|parquet\.field\.id)":/.test(json.replaceAll(`"${MADE_UP_NAME_KEY}"`, ""));

function fieldFromJson(json: unknown): Wire.DataType.StructField {
  const { name, type, nullable, metadata } = (json ?? {}) as Json;
  const text = JSON.stringify(metadata ?? {});
  // JavaScript would lose the last digits of a long number.
  if (typeof name !== "string" || /[:,[]-?\d{16}/.test(text) || !isPlainMetadata(text))
    throw new SparkinError(`cannot read the field ${JSON.stringify(json)}`);
  return { name, dataType: typeFromJson(type), nullable: nullable !== false, ...(text !== "{}" && { metadata: text }) };
}

/** A type from Spark's JSON for it, with its nullability and metadata. */
export function typeFromJson(json: unknown): Wire.DataType {
  if (typeof json === "string" && NAMED.test(json)) return wireTypeOf(parseDataType(json));
  const node = (json ?? {}) as Json;
  if (node.type === "array")
    return { array: { elementType: typeFromJson(node.elementType), containsNull: node.containsNull !== false } };
  if (node.type === "map") {
    const [keyType, valueType] = [typeFromJson(node.keyType), typeFromJson(node.valueType)];
    return { map: { keyType, valueType, valueContainsNull: node.valueContainsNull !== false } };
  }
  if (node.type === "struct" && Array.isArray(node.fields))
    return { struct: { fields: node.fields.map(fieldFromJson) } };
  throw new SparkinError(`cannot read the type ${JSON.stringify(json)}`);
}
