import type { DataType, Field } from "../../../../types/data-types.js";
import type { Row, Value } from "../../../../types/values.js";
import { refuse } from "../../expressions/failures.js";
import { plainText } from "../plain-text.js";
import type { CsvSettings } from "./settings.js";
import { withoutEndBlanks } from "./split.js";

function textOf(value: Value, type: DataType, settings: CsvSettings): string {
  const items = value as readonly Value[];
  /** A null inside a nested value is left out, unless the options give it a spelling. */
  const spaced = (item: Value | undefined, of: DataType): string => {
    if (item !== null && item !== undefined) return ` ${textOf(item, of, settings)}`;
    return settings.nullValueGiven ? ` ${settings.nullValue}` : "";
  };
  const listed = (typeAt: (index: number) => DataType): string =>
    items.map((item, i) => spaced(item, typeAt(i)).slice(i === 0 && item !== null ? 1 : 0)).join(",");
  switch (type.kind) {
    case "binary":
      return `[${Buffer.from(value as Uint8Array)
        .toString("hex")
        .toUpperCase()
        .replace(/..(?=.)/g, "$& ")}]`;
    case "array":
      return `[${listed(() => type.element)}]`;
    case "struct":
      return `{${listed((i) => (type.fields[i] as Field).type)}}`;
    case "map": {
      const entry = ([key, item]: Row): string =>
        `${textOf(key ?? null, type.key, settings)} ->${spaced(item, type.value)}`;
      return `{${(items as readonly Row[]).map(entry).join(", ")}}`;
    }
    default:
      return plainText(value, type, settings.datetimes);
  }
}

function quotedIfNeeded(text: string, first: boolean, settings: CsvSettings): string {
  const { quote, escape: escapeMark, delimiter, comment, lineSeparator } = settings;
  const needed =
    settings.quoteAll ||
    text.includes(delimiter) ||
    /[\r\n]/.test(text) ||
    (quote !== "" && (settings.escapeQuotes ? text.includes(quote) : text.startsWith(quote))) ||
    (lineSeparator?.length === 1 && text.includes(lineSeparator)) ||
    (first && text.startsWith(comment || "#"));
  const kept = settings.trimEnd ? withoutEndBlanks(text) : text;
  if (!needed) return kept;
  if (!quote || !escapeMark) refuse("writing a CSV field that needs quotes with no quote or escape character");
  if (lineSeparator === "\r\n" && text.includes("\n")) refuse("writing a line break in CSV with this lineSep");
  const escaped = Array.from(kept, (character) =>
    character === quote || character === escapeMark ? escapeMark + character : character,
  );
  return quote + escaped.join("") + quote;
}

/** The spelling of null or of the empty string, which is written as it is when it is already in quotes. */
function marker(text: string, settings: CsvSettings): string {
  const { quote, delimiter } = settings;
  if (text === '""' && quote === '"') return text;
  const plain =
    /^([!-~]([ -~]*[!-~])?)?$/.test(text) && !text.includes(delimiter) && !text.startsWith(settings.comment || "#");
  if (!plain || (quote && text.includes(quote)) || (settings.quoteAll && (!quote || text.includes(settings.escape)))) {
    refuse(`writing '${text}' for a null or empty CSV field`);
  }
  return settings.quoteAll ? quote + text + quote : text;
}

/** One record, without its line ending. */
export function csvLine(texts: readonly (string | null)[], settings: CsvSettings): string {
  const field = (text: string | null, index: number): string => {
    if (text === null) return marker(settings.nullValue, settings);
    if (text === "") return marker(settings.emptyValue, settings);
    if (text.includes("\0")) refuse("CSV that holds a NUL character");
    if (withoutEndBlanks(text) === "" && (settings.trimStart || settings.trimEnd)) {
      const usual = settings.trimStart && !settings.quoteAll && settings.emptyValue === '""' && settings.quote === '"';
      return usual ? '""' : refuse("writing a blank CSV field with these options");
    }
    let start = 0;
    while (settings.trimStart && text.charCodeAt(start) <= 32) start++;
    return quotedIfNeeded(text.slice(start), index === 0 && start === 0, settings);
  };
  return texts.map(field).join(settings.delimiter);
}

export const csvRow = (row: Row, fields: readonly Field[], settings: CsvSettings): string =>
  csvLine(
    fields.map(({ type }, i) => (row[i] === null ? null : textOf(row[i] ?? null, type, settings))),
    settings,
  );
