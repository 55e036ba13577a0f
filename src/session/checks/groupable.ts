import { type DataType, holdsType, quoteName } from "../../types/data-types.js";
import { stringLiteral } from "../../types/literal.js";

const isUngroupable = (type: DataType): boolean => type.kind === "map" || type.kind === "other";

/**
 * SQL for a value in a form that can be grouped and sorted. A map becomes its entries in order, and a type that
 * sparkin knows only by name becomes its text. Both reach Node just as the original would, so its type still fits.
 * With `byName`, each struct is built anew, so the value's fields may be in another order than the type's.
 */
export function groupable(value: string, type: DataType, byName = false, depth = 0): string {
  if (!holdsType(type, (part) => isUngroupable(part) || (byName && part.kind === "struct"))) return value;
  const item = `item${depth}`;
  const inner = (sql: string, innerType: DataType) => groupable(sql, innerType, byName, depth + 1);
  switch (type.kind) {
    case "array":
      return `transform(${value}, ${item} -> ${inner(item, type.element)})`;
    case "map": {
      const entry = `named_struct('key', ${inner(`${item}.key`, type.key)}, 'value', ${inner(`${item}.value`, type.value)})`;
      return `sort_array(transform(map_entries(${value}), ${item} -> ${entry}))`;
    }
    case "struct": {
      const fields = type.fields.map(
        ({ name, type }) => `${stringLiteral(name)}, ${inner(`${value}.${quoteName(name)}`, type)}`,
      );
      return `CASE WHEN ${value} IS NOT NULL THEN named_struct(${fields.join(", ")}) END`;
    }
    default:
      return `CAST(${value} AS STRING)`;
  }
}
