import { nearest } from "../nearest.js";
import {
  type DataType,
  isFloating,
  isNested,
  isNumeric,
  type MapType,
  type StructType,
  typeText,
} from "../types/data-types.js";
import type { Value } from "../types/values.js";
import { valueText } from "./cell-text.js";
import { foldName } from "./heading.js";
import { type Json, JsonNumber, JsonObject, jsonText, parseJson } from "./json.js";
import { type Reading, readScalar, Unfit } from "./read-scalar.js";

export interface JsonReading extends Reading {
  /** For a JSON file, whose schema may leave fields out, and may ask for a number as text or text as a number. */
  readonly fromFile?: boolean;
}

export function readJson(json: Json, type: DataType, reading: JsonReading): Value {
  if (json === null) return null;
  if (type.kind === "array") {
    if (!Array.isArray(json)) throw new Unfit("write an array in square brackets, like [1, 2]");
    return json.map((item) => readJson(item, type.element, reading));
  }
  if (type.kind === "struct" || type.kind === "map") {
    if (!(json instanceof JsonObject)) throw new Unfit(`write a ${type.kind} in braces, like {"name": 1}`);
    return type.kind === "struct" ? readStruct(json, type, reading) : readMap(json, type, reading);
  }
  if (reading.fromFile && typeText(type) === "variant") return jsonText(json);
  if (!reading.fromFile && !isWrittenAs(json, type)) {
    const hint = typeof json === "string" ? "quotes make it text" : "text, dates and binary go in double quotes";
    throw new Unfit(`${jsonText(json)} is not ${typeText(type)} (${hint})`);
  }
  return readPart(typeof json === "string" ? json : jsonText(json), type, reading);
}

function isWrittenAs(json: Json, type: DataType): boolean {
  if (type.kind === "boolean") return typeof json === "boolean";
  if (!isNumeric(type)) return typeof json === "string";
  return json instanceof JsonNumber || (isFloating(type) && /^"(NaN|[+-]?Infinity)"$/.test(jsonText(json)));
}

function readPart(text: string, type: DataType, reading: JsonReading): Value {
  try {
    return readScalar(text, type, reading);
  } catch (error) {
    if (error instanceof Unfit) throw new Unfit(`${text || '""'} is not ${typeText(type)} (${error.message})`);
    throw error;
  }
}

/** A field that is left out is null. */
function readStruct(json: JsonObject, { fields }: StructType, reading: JsonReading): Value[] {
  const values: (Value | undefined)[] = fields.map(() => undefined);
  const firstUnread = (matches: (name: string) => boolean): number =>
    fields.findIndex((field, at) => values[at] === undefined && matches(field.name));
  for (const [key, item] of json.entries) {
    const matches = (name: string): boolean => foldName(name) === foldName(key);
    const exact = firstUnread((name) => name === key);
    const at = exact >= 0 ? exact : firstUnread(matches);
    const field = fields[at];
    if (field) values[at] = readJson(item, field.type, reading);
    else if (fields.some(({ name }) => matches(name))) throw new Unfit(`the field "${key}" is repeated`);
    else if (!reading.fromFile) {
      const offer = nearest(
        key,
        fields.map(({ name }) => name),
      );
      throw new Unfit(`there is no field "${key}"${offer === undefined ? "" : `; did you mean "${offer}"?`}`);
    }
  }
  const empty = fields.find(({ notNull }, at) => notNull && (values[at] ?? null) === null);
  if (empty) throw new Unfit(`the field "${empty.name}" is NOT NULL, but has no value`);
  return values.map((value) => value ?? null);
}

function readMap(json: JsonObject, type: MapType, reading: JsonReading): Value[] {
  const seen = new Set<string>();
  return json.entries.map(([text, item]) => {
    const key = isNested(type.key) ? readJson(parseJson(text), type.key, reading) : readPart(text, type.key, reading);
    if (key === null) throw new Unfit("a key cannot be null");
    const spelling = valueText(key, type.key, reading.zone);
    if (seen.has(spelling)) throw new Unfit(`the key "${text}" is repeated`);
    seen.add(spelling);
    return [key, readJson(item, type.value, reading)];
  });
}
