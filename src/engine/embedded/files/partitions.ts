import * as types from "../../../types/data-types.js";
import { type DataType, type Field, isIntegral, STRING, typeText } from "../../../types/data-types.js";
import type { Row, Value } from "../../../types/values.js";
import type { Zone } from "../../../types/zone.js";
import { raise, refuse } from "../expressions/failures.js";
import { javaBoolean } from "../formats/csv/read.js";
import { mergePlain } from "../formats/inferred-types.js";
import { decimalIn, javaDecimal, javaFloating, javaWhole, precisionOf } from "../formats/java-numbers.js";
import { parseDateText, parseTimestampNtzText, parseTimestampText } from "../functions/cast/datetime-text.js";
import { NULL_PARTITION, nameOf, parentOf, unescapeName } from "./paths.js";

export interface Partitions {
  readonly fields: readonly Field[];
  /** The values of each folder that has any. */
  readonly values: ReadonlyMap<string, Row>;
}

interface Folder {
  readonly path: string;
  /** Where the `name=value` folders start. */
  readonly base: string;
  readonly names: readonly string[];
  readonly texts: readonly string[];
}

function readFolder(path: string, bases: ReadonlySet<string>): Folder {
  const [names, texts]: [string[], string[]] = [[], []];
  let base = path;
  for (; !bases.has(base) && base !== parentOf(base); base = parentOf(base)) {
    const [, name, text] = /^([^=]*)=(.*)$/s.exec(nameOf(base)) ?? [];
    if (name === undefined && names.length > 0) break;
    if (name === "" || text === "") refuse(`the partition folder ${base}`);
    if (name === undefined || text === undefined) continue;
    names.unshift(unescapeName(name));
    texts.unshift(text);
  }
  return { path, base: names.length > 0 ? base : path, names, texts };
}

function inferType(raw: string, zone: Zone): DataType {
  if (raw === NULL_PARTITION) return types.VOID;
  if (javaWhole(raw, "int") !== undefined) return types.INT;
  if (javaWhole(raw, "bigint") !== undefined) return types.BIGINT;
  const exact = javaDecimal(raw);
  if (exact && (exact.scale < 0 || (exact.scale === 0 && /e/i.test(raw)))) refuse(`the partition value ${raw}`);
  if (exact?.scale === 0 && precisionOf(exact) <= 38) return types.decimal(precisionOf(exact), 0);
  if (javaFloating(raw, false) !== undefined) return types.DOUBLE;
  const text = unescapeName(raw);
  if (/^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d(\.\d)?$/.test(text) && parseTimestampText(text, zone) !== undefined) {
    return types.TIMESTAMP;
  }
  if (/^\d{4}-\d\d-\d\d$/.test(raw) && parseDateText(raw) !== undefined) return types.DATE;
  // These may be of the type TIME, or dates far from today.
  return /^\d\d:\d\d:\d\d(\.\d*)?$|^[+-]\d{4,}-\d\d-\d\d/.test(text) ? refuse(`the partition value ${text}`) : STRING;
}

function widen(kinds: readonly DataType[]): DataType {
  const has = (kind: string): boolean => kinds.some((type) => type.kind === kind);
  if (has("double") && (has("bigint") || has("decimal"))) return STRING;
  const wider = (a: DataType, b: DataType): DataType =>
    [a, b].map(typeText).sort().join() === "date,timestamp" ? types.TIMESTAMP : (mergePlain(a, b) ?? STRING);
  return kinds.reduce(wider);
}

function readValue(raw: string, type: DataType, zone: Zone): Value | undefined {
  if (raw === NULL_PARTITION) return null;
  if (isIntegral(type)) return javaWhole(raw, type.kind);
  switch (type.kind) {
    case "string":
      return unescapeName(raw);
    case "double":
      return javaFloating(raw, false);
    case "decimal":
      return javaDecimal(raw)?.scale === type.scale ? decimalIn(raw, type) : undefined;
    case "boolean":
      return javaBoolean(raw);
    case "date":
      return parseDateText(raw);
    case "timestamp":
      return parseTimestampText(unescapeName(raw), zone);
    case "timestamp_ntz":
      return parseTimestampNtzText(unescapeName(raw));
    default:
      return undefined;
  }
}

/** Finds the columns that folders named `column=value` add, between the folders of the files and the bases. */
export function findPartitions(
  paths: readonly string[],
  bases: ReadonlySet<string>,
  schema: readonly Field[] | undefined,
  zone: Zone,
): Partitions {
  const all = paths.map((path) => readFolder(path, bases));
  const folders = all.filter(({ names }) => names.length > 0);
  const differ = (texts: readonly string[]): boolean => new Set(texts.map((text) => text.toLowerCase())).size > 1;
  if (folders.length > 0 && differ(all.map(({ base }) => base))) {
    raise("CONFLICTING_DIRECTORY_STRUCTURES", "The partition folders do not all start in one folder: set basePath.");
  }
  const spellings = folders.map(({ names }) => names.join("/"));
  if (differ(spellings)) raise("CONFLICTING_PARTITION_COLUMN_NAMES", "The partition folders name different columns.");
  if (new Set(spellings).size > 1) refuse("partition folders whose names differ in case");
  const fields = (folders[0]?.names ?? []).map((name, i): Field => {
    const given = schema?.find((field) => field.name.toLowerCase() === name.toLowerCase());
    return given ?? { name, type: widen(folders.map(({ texts }) => inferType(texts[i] ?? "", zone))) };
  });
  const rowOf = ({ texts }: Folder): Row =>
    fields.map(({ type }, i) => {
      const value = readValue(texts[i] ?? "", type, zone);
      return value === undefined ? refuse(`the partition value ${texts[i]} as ${typeText(type)}`) : value;
    });
  return { fields, values: new Map(folders.map((folder) => [folder.path, rowOf(folder)])) };
}
