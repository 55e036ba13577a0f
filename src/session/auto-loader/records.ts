import { type DataType, type Field, quoteName, STRING, sameType } from "../../types/data-types.js";
import { stringLiteral } from "../../types/literal.js";
import { columnsSql } from "../read-files.js";
import type { LoadedFile } from "./find-files.js";
import type { AutoLoader } from "./options.js";

// Which records Spark's readers find bad depends on the columns that a plan needs. So where a value may not fit,
// the file is read as text, and each value is converted by itself.

export const CORRUPT = "_corrupt_record";
const UNFIT = "__sparkin_unfit";

type Options = Readonly<Record<string, string>>;

export interface FileReader {
  readonly loader: AutoLoader & { readonly format: string };
  /** Gives the name of a view of one file. */
  view(file: LoadedFile, format: string, schema: readonly Field[], options: Options): Promise<string>;
}

/** A column that the file has, and the one of the schema that takes its values, if any does. */
export interface Match {
  readonly own: Field;
  readonly wanted: Field | undefined;
}

/** A file's records, as SQL. */
export interface Records {
  readonly from: string;
  /** For each match, its value as the wanted type, and as the file has it on a row where it does not fit. */
  readonly values: readonly { readonly match: Match; readonly value: string; readonly unfit?: string | undefined }[];
  /** The text of a record that cannot be parsed at all, and null for any other. */
  readonly malformed?: string;
}

const ddlOf = (...fields: Field[]): string => stringLiteral(columnsSql(fields));

const mapOf = (options: Options): string => `map(${Object.entries(options).flat().map(stringLiteral).join(", ")})`;

const where = (options: Options, test: (key: string) => boolean): Options =>
  Object.fromEntries(Object.entries(options).filter(([key]) => test(key)));

const mayNotFit = ({ own, wanted }: Match): boolean =>
  wanted !== undefined && wanted.type.kind !== "string" && !sameType(own.type, wanted.type);

async function plainRecords(reader: FileReader, file: LoadedFile, matches: readonly Match[]): Promise<Records> {
  const { format, readerOptions } = reader.loader;
  const converts = format === "json" || format === "csv";
  const schema = matches.map(({ own, wanted }) => ({ name: own.name, type: (converts && wanted?.type) || own.type }));
  const from = await reader.view(file, format, schema, readerOptions);
  return { from, values: matches.map((match) => ({ match, value: quoteName(match.own.name) })) };
}

async function csvRecords(reader: FileReader, file: LoadedFile, matches: readonly Match[]): Promise<Records> {
  const { readerOptions } = reader.loader;
  const surplus = { own: { name: `_c${matches.length}`, type: STRING }, wanted: undefined };
  const all = /^(permissive)?$/i.test(readerOptions.mode ?? "") ? [...matches, surplus] : matches;
  const texts = all.map(({ own }) => ({ name: own.name, type: STRING }));
  const spelling = mapOf({ ...where(readerOptions, (key) => /format|zone|locale|nan|inf$/.test(key)), sep: "\u001f" });
  const values = all.map((match) => {
    const text = quoteName(match.own.name);
    if (match.wanted === undefined || match.wanted.type.kind === "string") return { match, value: text };
    const value = `from_csv(${text}, ${ddlOf({ name: "v", type: match.wanted.type })}, ${spelling}).v`;
    return { match, value, unfit: `CASE WHEN ${value} IS NULL THEN nullif(${text}, '') END` };
  });
  return { from: await reader.view(file, "csv", texts, readerOptions), values };
}

/** Conditions, one of which is true of a value that has a field for which the wanted type has no place. */
function surplusTests(value: string, own: DataType, wanted: DataType, depth = 0): string[] {
  const item = `item${depth}`;
  if (own.kind === "array" && wanted.kind === "array")
    return surplusTests(item, own.element, wanted.element, depth + 1).map(
      (test) => `exists(${value}, ${item} -> ${test})`,
    );
  if (own.kind !== "struct" || wanted.kind !== "struct") return [];
  return own.fields.flatMap(({ name, type }) => {
    const [field, place] = [`${value}.${quoteName(name)}`, wanted.fields.find((other) => other.name === name)];
    return place ? surplusTests(field, type, place.type, depth) : `${field} IS NOT NULL`;
  });
}

async function jsonRecords(reader: FileReader, file: LoadedFile, matches: readonly Match[]): Promise<Records> {
  const { readerOptions } = reader.loader;
  const lines = await reader.view(file, "text", [], { wholetext: readerOptions.multiline ?? "false" });
  const parts = "CASE WHEN value RLIKE '^\\\\s*\\\\[' THEN from_json(value, 'array<string>') END";
  const from = `(SELECT explode(coalesce(${parts}, array(value))) AS record FROM ${lines} WHERE value RLIKE '\\\\S')`;
  const passedOn = where(readerOptions, (key) => !/^(mode|multiline|header|encoding|charset|linesep)$/.test(key));
  const options = mapOf({ ...passedOn, columnNameOfCorruptRecord: UNFIT });
  const parsed = (field: Field) => `from_json(record, ${ddlOf(field, { name: UNFIT, type: STRING })}, ${options})`;
  const values = matches.map((match) => {
    const { own, wanted = own } = match;
    const [typed, name] = [parsed({ name: own.name, type: wanted.type }), quoteName(own.name)];
    const whole = `${parsed(own)}.${name}`;
    const tests = [`${typed}.${UNFIT} IS NOT NULL`, ...surplusTests(whole, own.type, wanted.type)];
    const unfit = mayNotFit(match) ? `CASE WHEN ${tests.join(" OR ")} THEN ${whole} END` : undefined;
    return { match, value: `${typed}.${name}`, unfit };
  });
  return { from, values, malformed: "CASE WHEN json_object_keys(record) IS NULL THEN record END" };
}

/** `isBroken` says that the file has JSON which does not parse. */
export function recordsOf(reader: FileReader, file: LoadedFile, matches: readonly Match[], isBroken: boolean) {
  const { format, rescuedColumn } = reader.loader;
  if (rescuedColumn !== undefined && format === "csv") return csvRecords(reader, file, matches);
  const needsText = isBroken || (rescuedColumn !== undefined && matches.some(mayNotFit));
  return (format === "json" && needsText ? jsonRecords : plainRecords)(reader, file, matches);
}
