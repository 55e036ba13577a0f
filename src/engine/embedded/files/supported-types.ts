import { type DataType, type Field, holdsType, isNested, typeText } from "../../../types/data-types.js";
import { raise, refuse } from "../expressions/failures.js";

export type Format = "csv" | "json" | "parquet" | "text";

export const TITLES: Readonly<Record<Format, string>> = { csv: "CSV", json: "JSON", parquet: "Parquet", text: "Text" };

export function formatNamed(name: string): Format {
  const format = name.toLowerCase();
  return Object.hasOwn(TITLES, format) ? (format as Format) : refuse(`the format ${name}`);
}

function isSupported(type: DataType, format: Format): boolean {
  if (format === "text") return type.kind === "string";
  if (holdsType(type, ({ kind }) => kind === "calendarInterval")) return false;
  return format !== "csv" || !(isNested(type) || type.kind === "void");
}

export function checkTypes(fields: readonly Field[], format: Format): void {
  for (const { name, type } of fields) {
    if (holdsType(type, ({ kind }) => kind === "other")) refuse(`the type ${typeText(type)} in a file`);
    if (isSupported(type, format)) continue;
    const detail = `${TITLES[format]} files cannot hold the column \`${name}\`, of type ${typeText(type)}.`;
    raise("UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE", detail, `\`${name}\``);
  }
}

export function repeatedName(fields: readonly { readonly name: string }[]): string | undefined {
  const seen = new Set<string>();
  return fields.map(({ name }) => name.toLowerCase()).find((name) => seen.size === seen.add(name).size);
}

export function checkDistinct(fields: readonly { readonly name: string }[]): void {
  const name = repeatedName(fields);
  if (name !== undefined)
    raise("COLUMN_ALREADY_EXISTS", `There is more than one column \`${name}\`.`, "already exists");
}

/** At every depth. */
export function checkDistinctWithin(type: DataType): void {
  holdsType(type, (inner) => {
    if (inner.kind === "struct") checkDistinct(inner.fields);
    return false;
  });
}
