import { SparkinError } from "../../../../errors.js";
import type { TypeName } from "../../../../logical/expressions.js";
import { type DataType, holdsType, quoteNameIfNeeded, STRING, typeText } from "../../../../types/data-types.js";
import { parseDataType } from "../../../../types/parse-type.js";
import { at, refuse } from "../../expressions/failures.js";
import { holdsVariant, isVariant } from "../../expressions/variant.js";

export function checkSupported(type: DataType): DataType {
  const isUnknown = (part: DataType): boolean =>
    part.kind === "map" ? holdsVariant(part.key) : part.kind === "other" && !isVariant(part);
  return holdsType(type, isUnknown) ? refuse(`the type ${typeText(type)}`) : type;
}

export function resolveType(node: TypeName): DataType {
  return at(node.origin, () => {
    // Nullability is not tracked.
    if (/\bnot\s+null\b/i.test(node.text)) refuse("NOT NULL in a type");
    try {
      return checkSupported(parseDataType(node.text));
    } catch (error) {
      if (error instanceof SparkinError) refuse(`the type ${node.text}`);
      throw error;
    }
  });
}

/** In a cast, Spark takes char and varchar for string, and neither cuts nor pads. */
export const castTarget = (node: TypeName): DataType =>
  /^(char|character|varchar) ?\( ?[1-9]\d{0,8} ?\)$/i.test(node.text) ? STRING : resolveType(node);

/** As Spark spells a type in the name of a column. */
export function typeSql(type: DataType): string {
  switch (type.kind) {
    case "array":
      return `ARRAY<${typeSql(type.element)}>`;
    case "map":
      return `MAP<${typeSql(type.key)}, ${typeSql(type.value)}>`;
    case "struct":
      return `STRUCT<${type.fields.map((field) => `${quoteNameIfNeeded(field.name)}: ${typeSql(field.type)}`).join(", ")}>`;
    default:
      return typeText(type).toUpperCase();
  }
}
