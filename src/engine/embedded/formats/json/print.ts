import { type DataType, isFloating, isIntegral, isNumeric, typeText } from "../../../../types/data-types.js";
import type { Row, Value } from "../../../../types/values.js";
import { refuse } from "../../expressions/failures.js";
import { unpack } from "../../expressions/variant.js";
import { doubleText } from "../../functions/cast/float-text.js";
import { variantJson } from "../../functions/variant/json.js";
import { plainText } from "../plain-text.js";
import type { JsonSettings } from "./settings.js";
import { jsonString } from "./strings.js";
import type { Tokens } from "./tokens.js";

export const specialNumber = (word: string): number => Number(word.replace("INF", "Infinity"));

/** The current value written afresh: with no blanks, and with each fraction as a double. */
export function copyValue(tokens: Tokens, asBytes: boolean): string {
  const parts: string[] = [];
  switch (tokens.current) {
    case "{":
      while (tokens.nextBefore("}")) {
        const name = jsonString(tokens.name ?? "", asBytes);
        tokens.next();
        parts.push(`${name}:${copyValue(tokens, asBytes)}`);
      }
      return `{${parts.join(",")}}`;
    case "[":
      while (tokens.nextBefore("]")) parts.push(copyValue(tokens, asBytes));
      return `[${parts.join(",")}]`;
    case "string":
      return jsonString(tokens.text(), asBytes);
    case "whole":
      return String(BigInt(tokens.text()));
    case "fraction":
    case "special": {
      const value = specialNumber(tokens.text());
      return Number.isFinite(value) ? doubleText(value) : `"${value}"`;
    }
    default:
      return tokens.text();
  }
}

/** Spark writes a key as its internal value prints, so a date is a count of days. */
function keyText(key: Value, type: DataType, { datetimes }: JsonSettings): string {
  if (isNumeric(type) || type.kind === "boolean") return plainText(key, type, datetimes);
  const asItIs = isIntegral(type) || ["string", "date", "timestamp", "timestamp_ntz"].includes(type.kind);
  return asItIs ? String(key) : refuse(`writing JSON for a map with ${typeText(type)} keys`);
}

export function jsonText(value: Value, type: DataType, settings: JsonSettings, indent = ""): string {
  if (value === null) return "null";
  const { pretty } = settings;
  const items = value as readonly Value[];
  const member = (name: string, item: Value | undefined, of: DataType): string =>
    `${jsonString(name)}${pretty ? " : " : ":"}${jsonText(item ?? null, of, settings, pretty ? `${indent}  ` : "")}`;
  const object = (members: string[]): string => {
    if (!pretty) return `{${members.join(",")}}`;
    return members.length === 0 ? "{ }" : `{${members.map((text) => `\n${indent}  ${text}`).join(",")}\n${indent}}`;
  };
  switch (type.kind) {
    case "struct": {
      const written = (i: number): boolean => items[i] !== null || !settings.ignoreNullFields;
      return object(type.fields.flatMap((field, i) => (written(i) ? [member(field.name, items[i], field.type)] : [])));
    }
    case "map":
      return object(
        (items as readonly Row[]).map(([key, item]) =>
          member(keyText(key ?? null, type.key, settings), item, type.value),
        ),
      );
    case "array": {
      const texts = items.map((item) => jsonText(item, type.element, settings, indent));
      return pretty ? `[${texts.map((text) => ` ${text}`).join(",")} ]` : `[${texts.join(",")}]`;
    }
    case "other":
      return variantJson(unpack(value as string), settings.datetimes.zone);
    case "binary":
      return `"${Buffer.from(value as Uint8Array).toString("base64")}"`;
    default: {
      const text = plainText(value, type, settings.datetimes);
      const bare = isFloating(type) ? Number.isFinite(value) : isNumeric(type) || type.kind === "boolean";
      return bare ? text : jsonString(text);
    }
  }
}
