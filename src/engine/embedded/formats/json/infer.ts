import * as types from "../../../../types/data-types.js";
import { arrayOf, type DataType, type Field, STRING, structOf, VOID } from "../../../../types/data-types.js";
import { refuse } from "../../expressions/failures.js";
import { mergePlain } from "../inferred-types.js";
import { javaDecimal, javaWhole, precisionOf } from "../java-numbers.js";
import type { JsonSettings } from "./settings.js";
import type { Tokens } from "./tokens.js";

const byName = (a: Field, b: Field): number => (a.name < b.name ? -1 : Number(a.name > b.name));

/** Spark first tries to match the fields of two objects one for one, and then ignores the case of their names. */
function differOnlyInCase(a: readonly Field[], b: readonly Field[]): boolean {
  if (a.length !== b.length || a.every(({ name }, i) => name === b[i]?.name)) return false;
  return a.every(({ name }, i) => name.toLowerCase() === b[i]?.name.toLowerCase());
}

export function mergeJsonTypes(a: DataType, b: DataType): DataType {
  if (a.kind === "array" && b.kind === "array") return arrayOf(mergeJsonTypes(a.element, b.element));
  if (a.kind !== "struct" || b.kind !== "struct") return mergePlain(a, b) ?? STRING;
  if (differOnlyInCase(a.fields, b.fields)) refuse("inferring a schema from JSON names that differ only in case");
  const merged = new Map(a.fields.map(({ name, type }) => [name, type]));
  const repeats = (fields: readonly Field[]): boolean => fields.some(({ name }, i) => name === fields[i + 1]?.name);
  if (repeats(a.fields) || repeats(b.fields)) refuse("inferring a schema from JSON objects that repeat a name");
  for (const { name, type } of b.fields) merged.set(name, mergeJsonTypes(merged.get(name) ?? VOID, type));
  const fields = Array.from(merged, ([name, type]) => ({ name, type }));
  return structOf(merged.size === a.fields.length ? fields : fields.sort(byName));
}

function stringType(text: string, { prefersDecimal, inferTimestamp, datetimes }: JsonSettings): DataType {
  if (text === "") return VOID;
  const exact = prefersDecimal ? javaDecimal(text.replaceAll(",", "")) : undefined;
  if (exact && exact.scale >= 0 && exact.scale <= precisionOf(exact) && precisionOf(exact) <= 38) {
    return types.decimal(precisionOf(exact), exact.scale);
  }
  return inferTimestamp && datetimes.looksLikeTimestamp(text) ? types.TIMESTAMP : STRING;
}

function exactType(text: string): DataType {
  const exact = javaDecimal(text);
  if (!exact || exact.scale < 0) return refuse(`inferring a decimal type for ${text}`);
  const precision = Math.max(precisionOf(exact), exact.scale);
  return precision > 38 ? types.DOUBLE : types.decimal(precision, exact.scale);
}

/** The type of the current value, with void where it says nothing. */
export function inferValue(tokens: Tokens, settings: JsonSettings): DataType {
  const token = tokens.current;
  if (token === undefined || token === "null") return VOID;
  if (token === "string") return stringType(tokens.text(), settings);
  if (token === "{") {
    const fields: Field[] = [];
    while (tokens.nextBefore("}")) {
      const name = tokens.name ?? "";
      tokens.next();
      fields.push({ name, type: inferValue(tokens, settings) });
    }
    return structOf(fields.sort(byName));
  }
  if (token === "[") {
    let element = VOID;
    while (tokens.nextBefore("]")) element = mergeJsonTypes(element, inferValue(tokens, settings));
    return arrayOf(element);
  }
  if (settings.primitivesAsString) return STRING;
  if (token === "boolean") return types.BOOLEAN;
  if (token !== "whole") return settings.prefersDecimal ? exactType(tokens.text()) : types.DOUBLE;
  return javaWhole(tokens.text(), "bigint") === undefined ? exactType(tokens.text()) : types.BIGINT;
}

/** Void becomes string, and empty structs and nameless fields go; undefined if nothing is left. */
export function finishType(type: DataType, settings: JsonSettings): DataType | undefined {
  if (type.kind === "void") return settings.dropFieldIfAllNull ? undefined : STRING;
  if (type.kind === "array") {
    const element = finishType(type.element, settings);
    return element && arrayOf(element);
  }
  if (type.kind !== "struct") return type;
  const fields = type.fields.flatMap((field) => {
    const finished = field.name === "" ? undefined : finishType(field.type, settings);
    return finished ? [{ name: field.name, type: finished }] : [];
  });
  return fields.length > 0 ? structOf(fields) : undefined;
}
