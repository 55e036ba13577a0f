import { counted } from "../../table/diff/text.js";
import { type DataType, type Field, quoteName } from "../../types/data-types.js";
import type { DataFrame } from "../data-frame.js";
import { failWithRows, ROWS_SHOWN } from "./sample.js";
import { type Subject, select } from "./subject.js";

type Stated = Omit<Field, "type"> & { readonly type?: DataType };

/** A field that is said to be NOT NULL, and SQL that is true of a row in which it is null. */
interface Rule {
  readonly path: string;
  readonly broken: string;
}

function rulesOfField({ type, notNull }: Stated, value: string, path: string, depth: number): Rule[] {
  return [...(notNull ? [{ path, broken: `${value} IS NULL` }] : []), ...rulesInside(type, value, path, depth)];
}

function rulesInside(type: DataType | undefined, value: string, path: string, depth: number): Rule[] {
  const item = `item${depth}`;
  const inAny = (array: string, element: DataType): Rule[] =>
    rulesInside(element, item, path, depth + 1).map((rule) => ({
      ...rule,
      broken: `exists(${array}, ${item} -> ${rule.broken})`,
    }));
  if (type?.kind === "array") return inAny(value, type.element);
  if (type?.kind === "map")
    return [...inAny(`map_keys(${value})`, type.key), ...inAny(`map_values(${value})`, type.value)];
  if (type?.kind !== "struct") return [];
  // A struct that is itself null has no fields to break the rule.
  return type.fields
    .flatMap((field) => rulesOfField(field, `${value}.${quoteName(field.name)}`, `${path}.${field.name}`, depth))
    .map((rule) => ({ ...rule, broken: `${value} IS NOT NULL AND ${rule.broken}` }));
}

/** NOT NULL is judged by the rows, since no engine tells sparkin whether a column could hold a null. */
export async function checkNotNull(
  { connection, name }: Pick<Subject, "connection" | "name">,
  frame: DataFrame,
  stated: readonly Stated[],
): Promise<void> {
  const rules = stated.flatMap((column) => rulesOfField(column, quoteName(column.name), column.name, 0));
  for (const { path, broken } of rules) {
    const rows = await connection.rows(await select(connection, frame, "*", `WHERE ${broken}`), ROWS_SHOWN);
    if (rows.rowCount === 0) continue;
    const cause = `"${path}" is NOT NULL, but ${name} has a null there in ${counted(rows.rowCount, "row")}`;
    await failWithRows(connection, cause, rows);
  }
}
