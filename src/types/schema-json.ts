import { type DataType, typeText } from "./data-types.js";

const JSON_NAMES: Readonly<Record<string, string>> = {
  tinyint: "byte",
  smallint: "short",
  int: "integer",
  bigint: "long",
};

/** Spark's JSON for the type, nullable throughout. */
export function schemaJson(type: DataType): unknown {
  if (type.kind === "array") return { type: "array", elementType: schemaJson(type.element), containsNull: true };
  if (type.kind === "map") {
    return { type: "map", keyType: schemaJson(type.key), valueType: schemaJson(type.value), valueContainsNull: true };
  }
  if (type.kind !== "struct") return JSON_NAMES[type.kind] ?? typeText(type);
  const fields = type.fields.map(({ name, type }) => ({ name, type: schemaJson(type), nullable: true, metadata: {} }));
  return { type: "struct", fields };
}
