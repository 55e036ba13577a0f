import { type DataType, type Field, isIntegral, typeText } from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import { refuse } from "../../expressions/failures.js";
import { decimalIn, javaFloating, javaWhole } from "../java-numbers.js";
import type { Parsed } from "../records.js";
import type { CsvSettings } from "./settings.js";
import type { CsvRecord } from "./split.js";

/** Gives undefined for a bad value. */
type FieldReader = (text: string) => Value | undefined;

export const javaBoolean = (text: string): boolean | undefined =>
  /^(true|false)$/i.test(text) ? text.length === 4 : undefined;

function fieldReader(type: DataType, { specials, datetimes }: CsvSettings): FieldReader {
  if (isIntegral(type)) return (text) => javaWhole(text, type.kind);
  switch (type.kind) {
    case "string":
      return (text) => text;
    case "boolean":
      return javaBoolean;
    case "float":
    case "double":
      return (text) => specials.get(text) ?? javaFloating(text, type.kind === "float");
    case "decimal":
      return (text) => decimalIn(text, type);
    case "date":
      return (text) => datetimes.readDate(text);
    case "timestamp":
      return (text) => datetimes.readTimestamp(text);
    case "timestamp_ntz":
      return (text) => datetimes.readLocal(text);
    case "binary":
      // Spark encodes it in the platform's character set.
      return (text) => (/^[\0-\x7f]*$/.test(text) ? new TextEncoder().encode(text) : refuse("non-ASCII binary in CSV"));
    default:
      return refuse(`reading ${typeText(type)} from CSV`);
  }
}

/**
 * Reads the chosen columns of a record and leaves the others null. Only when it reads them all does Spark notice a
 * record with too many or too few fields, except in a multiLine file.
 */
export function csvReader(
  schema: readonly Field[],
  columns: readonly number[],
  settings: CsvSettings,
): (record: CsvRecord) => Parsed {
  const inRecord = schema.flatMap(({ name }, index) => (name === settings.corruptColumn ? [] : [index]));
  const chosen = new Set(columns);
  const readers = inRecord.flatMap((index, position) =>
    chosen.has(index) ? [{ index, position, read: fieldReader((schema[index] as Field).type, settings) }] : [],
  );
  const counts = settings.multiLine || readers.length === inRecord.length;
  return ({ fields }) => {
    const row = new Array<Value>(schema.length).fill(null);
    let bad = counts && fields.length !== inRecord.length;
    for (const { index, position, read } of readers) {
      const text = fields[position];
      const value = text === undefined || text === settings.nullValue ? null : read(text);
      if (value === undefined) bad = true;
      else row[index] = value;
    }
    return { rows: [row], problem: bad ? "WITHOUT_SUGGESTION" : undefined };
  };
}
