import { SparkinError } from "../../../../errors.js";
import type { TypeName } from "../../../../logical/expressions.js";
import { type DataType, holdsType, STRING, typeText } from "../../../../types/data-types.js";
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
    // A type here cannot say which of its parts may be null.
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
