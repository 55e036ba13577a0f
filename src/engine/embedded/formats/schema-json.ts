import { arrayOf, type DataType, mapOf, structOf } from "../../../types/data-types.js";
import { parseDataType } from "../../../types/parse-type.js";
import { refuse } from "../expressions/failures.js";

const PLAIN_NAME =
  /^(void|boolean|byte|short|integer|long|float|double|string|binary|date|timestamp(_ntz)?|decimal\(\d+,\d+\)|interval [a-z ]+)$/;

/** A type from Spark's JSON for it. */
export function typeFromJson(json: unknown): DataType {
  if (typeof json === "string" && PLAIN_NAME.test(json)) return parseDataType(json);
  const node = (json ?? {}) as Record<string, unknown>;
  if (node.type === "array") return arrayOf(typeFromJson(node.elementType));
  if (node.type === "map") return mapOf(typeFromJson(node.keyType), typeFromJson(node.valueType));
  if (node.type !== "struct" || !Array.isArray(node.fields)) return refuse(`the type ${JSON.stringify(json)}`);
  return structOf(
    node.fields.map((field: Record<string, unknown> | null) => {
      // Metadata can pad strings, give a collation or a default, or match columns by number.
      const telling = /__COLLATIONS|_DEFAULT|parquet\.field\.id|\bchar\(/.test(JSON.stringify(field?.metadata ?? {}));
      if (typeof field?.name !== "string" || telling) refuse(`the field ${JSON.stringify(field)}`);
      return { name: field.name, type: typeFromJson(field.type) };
    }),
  );
}
