import { NeedsSpark, SparkinError } from "../../errors.js";
import type { TypeName } from "../../logical/expressions.js";
import type { Origin } from "../../logical/node.js";
import type { Wire } from "../../protocol/messages.js";
import { typeFromJson } from "../../protocol/type-json.js";
import { nullabilityOf, typeOf, wireTypeOf } from "../../protocol/wire-types.js";
import { type DataType, type Field, typeText } from "../../types/data-types.js";
import type { Nullability } from "../../types/nullability.js";
import { parseDeclaredType } from "../../types/parse-type.js";

/** What `typeOf` would take for a plain string, or know only by name. */
function unsupportedIn(wire: Wire.DataType = {}): string | undefined {
  const { array, map, struct, string } = wire;
  if (array) return unsupportedIn(array.elementType);
  if (map) return unsupportedIn(map.keyType) ?? unsupportedIn(map.valueType);
  if (struct) return struct.fields?.map((field) => unsupportedIn(field.dataType)).find(Boolean);
  if (wire.char || wire.varChar) return wire.char ? "char" : "varchar";
  if (string?.collation && string.collation !== "UTF8_BINARY") return `string collate ${string.collation}`;
  const type = typeOf(wire);
  return type.kind === "other" && !wire.variant ? type.name : undefined;
}

/** A type may come as its DDL. */
export const parsedType = (wire: Wire.DataType): Wire.DataType =>
  wire.unparsed ? parseDdl(wire.unparsed.dataTypeString ?? "") : wire;

/** Without its nullability and metadata, which `declaredFields` has. */
export function lowerType(wire: Wire.DataType = {}): DataType {
  const type = parsedType(wire);
  const unsupported = unsupportedIn(type);
  if (unsupported) throw new NeedsSpark(`the type ${unsupported}`);
  return typeOf(type);
}

export const lowerTypeName = (wire: Wire.DataType | undefined, origin: Origin): TypeName => ({
  text: typeText(lowerType(wire)),
  origin,
});

/** The columns of a schema. Any other type stands for one column, `value`. */
export function declaredFields(wire: Wire.DataType): {
  columns: readonly Field[];
  nullability: readonly Nullability[];
} {
  const type = lowerType(wire);
  const nullability = nullabilityOf(parsedType(wire), true);
  return type.kind === "struct"
    ? { columns: type.fields, nullability: nullability.parts }
    : { columns: [{ name: "value", type }], nullability: [nullability] };
}

/** Only Spark can say how it rejects a text that is not read here. */
function refusingUnread<T>(text: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof SparkinError || error instanceof SyntaxError) throw new NeedsSpark(`the schema ${text}`);
    throw error;
  }
}

/** Columns or a single type, in DDL. */
export const parseDdl = (text: string): Wire.DataType =>
  refusingUnread(text, () => wireTypeOf(parseDeclaredType(text)));

export const parseJsonType = (text: string): Wire.DataType =>
  refusingUnread(text, () => typeFromJson(JSON.parse(text)));

/** DDL, or Spark's JSON for a type. */
export const parseSchemaText = (text: string): Wire.DataType =>
  /^\s*[{"]/.test(text) ? parseJsonType(text) : parseDdl(text);
