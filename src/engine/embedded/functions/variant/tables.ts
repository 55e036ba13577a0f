import { type DataType, STRING, typeText } from "../../../../types/data-types.js";
import type { Row, Table, Value } from "../../../../types/values.js";
import type { Context } from "../../expressions/context.js";
import { refuse } from "../../expressions/failures.js";
import { holdsVariant, isVariant, pack, unpack } from "../../expressions/variant.js";
import { fromVariant } from "./casts.js";
import { parseVariant } from "./json.js";

// Outside the engine, a variant is Spark's text for it: JSON, except that a string has no quotes.

export function packedRows({ columns, rows }: Table): readonly Row[] {
  if (!columns.some(({ type }) => holdsVariant(type))) return rows;
  const nested = columns.find(({ type }) => holdsVariant(type) && !isVariant(type));
  if (nested) refuse(`a given column of ${typeText(nested.type)}`);
  const packed = (text: string): string => pack(parseVariant(text) ?? { kind: "string", text });
  return rows.map((row) =>
    columns.map(({ type }, i) => (isVariant(type) && row[i] !== null ? packed(row[i] as string) : (row[i] ?? null))),
  );
}

function shown(value: Value, type: DataType, context: Context): Value {
  if (value === null || !holdsVariant(type)) return value;
  const parts = value as Row;
  switch (type.kind) {
    case "array":
      return parts.map((element) => shown(element, type.element, context));
    case "map":
      return (parts as Row[]).map(([key, item]) => [key ?? null, shown(item ?? null, type.value, context)]);
    case "struct":
      return type.fields.map((field, i) => shown(parts[i] ?? null, field.type, context));
    default:
      return fromVariant(unpack(value as string), STRING, context, false);
  }
}

export function withVariantsAsText<T extends Table>(table: T, context: Context): T {
  const type: DataType = { kind: "struct", fields: table.columns };
  return holdsVariant(type) ? { ...table, rows: table.rows.map((row) => shown(row, type, context) as Row) } : table;
}
