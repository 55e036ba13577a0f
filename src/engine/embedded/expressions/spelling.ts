import { type DataType, quoteNameIfNeeded, typeText } from "../../../types/data-types.js";

/** The spelling of what holds a part, unless the part's is unknown. That of an empty string is known, and is empty. */
export const around = (part: string | undefined, spell: (part: string) => string): string | undefined =>
  part === undefined ? undefined : spell(part);

/** As Spark spells a type in the name of a column, and in a schema that it infers. A variant's structs are OBJECTs. */
export function typeSql(type: DataType, struct = "STRUCT"): string {
  const inner = (part: DataType): string => typeSql(part, struct);
  switch (type.kind) {
    case "array":
      return `ARRAY<${inner(type.element)}>`;
    case "map":
      return `MAP<${inner(type.key)}, ${inner(type.value)}>`;
    case "struct":
      return `${struct}<${type.fields.map((field) => `${quoteNameIfNeeded(field.name)}: ${inner(field.type)}`).join(", ")}>`;
    default:
      return typeText(type).toUpperCase();
  }
}
