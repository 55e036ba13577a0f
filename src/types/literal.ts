import { dateText, MICROS_PER_HOUR, wallClockText } from "./calendar.js";
import { type DataType, type DecimalType, isNested, typeText } from "./data-types.js";
import { absolute, decimalText } from "./decimal.js";
import { intervalText } from "./interval.js";
import type { Value } from "./values.js";

/** Text as a Spark SQL string. `${` is broken up, because Spark substitutes variables even inside quotes. */
export function stringLiteral(text: string): string {
  const escaped = text
    .replace(/[\\']/g, "\\$&")
    .replace(/\p{Cc}|(?<=\$)\{/gu, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return `'${escaped}'`;
}

/** Spark SQL for exactly this value and type, in any position of an expression, whatever the session's settings. */
export function sqlLiteral(value: Value, type: DataType): string {
  if (value === null) return nullLiteral(type);
  switch (type.kind) {
    case "void":
      return "NULL";
    case "boolean":
      return value ? "TRUE" : "FALSE";
    case "tinyint":
      return signed(`${value}Y`);
    case "smallint":
      return signed(`${value}S`);
    case "int":
      return signed(`${value}`);
    case "bigint":
      return signed(`${value}L`);
    case "float":
    case "double":
      return floatingLiteral(value as number, type.kind);
    case "decimal":
      return decimalLiteral(value as bigint, type);
    case "string":
      return stringLiteral(value as string);
    case "binary":
      return `X'${Buffer.from(value as Uint8Array).toString("hex")}'`;
    case "date":
      return `DATE '${dateText(value as number)}'`;
    case "timestamp":
      return `TIMESTAMP '${wallClockText(value as bigint)}Z'`;
    case "timestamp_ntz":
      return `TIMESTAMP_NTZ '${wallClockText(value as bigint)}'`;
    case "yearMonthInterval":
    case "dayTimeInterval":
      // In brackets, so that a number or a string after it is not read as more of the interval.
      return `(${intervalText(value, type)})`;
    case "calendarInterval": {
      const [months, days, micros] = value as readonly [number, number, bigint];
      const seconds = decimalText(micros % MICROS_PER_HOUR, 6);
      return `make_interval(0, ${months}, 0, ${days}, ${micros / MICROS_PER_HOUR}, 0, ${seconds})`;
    }
    case "other": {
      const text = stringLiteral(value as string);
      const cast = `CAST(${text} AS ${type.name})`;
      // Spark's text for a variant is JSON, except that a string has no quotes.
      return type.name === "variant" ? `coalesce(try_parse_json(${text}), ${cast})` : cast;
    }
    default:
      return nestedLiteral(value as readonly Value[], type);
  }
}

/** In brackets if negative: after a minus sign it would otherwise start a comment. */
const signed = (literal: string): string => (literal.startsWith("-") ? `(${literal})` : literal);

function floatingLiteral(value: number, kind: "float" | "double"): string {
  if (!Number.isFinite(value)) return `CAST('${value}' AS ${kind})`;
  // The digits of the double are used for a float too, as Spark refuses the largest float in its shortest form.
  const digits = Object.is(value, -0) ? "-0.0" : String(value).replace("e+", "e").toUpperCase();
  return signed(`${digits}${kind === "float" ? "F" : "D"}`);
}

function decimalLiteral(unscaled: bigint, type: DecimalType): string {
  const literal = `${decimalText(unscaled, type.scale)}BD`;
  const ownPrecision = Math.max(String(absolute(unscaled)).length, type.scale);
  return ownPrecision === type.precision ? signed(literal) : `CAST(${literal} AS ${typeText(type)})`;
}

/** A name in backticks has no escapes, so a type that holds `${` cannot be written in a cast. */
const isWritable = (type: DataType): boolean => !typeText(type).includes("${");

function nullLiteral(type: DataType): string {
  if (type.kind === "void") return "NULL";
  if (isWritable(type) || !isNested(type)) return `CAST(NULL AS ${typeText(type)})`;
  return `IF(FALSE, ${nestedLiteral([], type)}, NULL)`;
}

function nestedLiteral(items: readonly Value[], type: DataType): string {
  if (type.kind === "struct") {
    const fields = type.fields.map(
      (field, at) => `${stringLiteral(field.name)}, ${sqlLiteral(items[at] ?? null, field.type)}`,
    );
    return `named_struct(${fields.join(", ")})`;
  }
  if (items.length === 0 && isWritable(type)) return `CAST(${type.kind}() AS ${typeText(type)})`;
  if (type.kind === "array") {
    if (items.length === 0) return emptyArray(type.element);
    return `array(${items.map((item) => sqlLiteral(item, type.element)).join(", ")})`;
  }
  if (type.kind !== "map") throw new Error(`${typeText(type)} is not nested`);
  if (items.length === 0) return `map_from_arrays(${emptyArray(type.key)}, ${emptyArray(type.value)})`;
  const entries = (items as readonly (readonly [Value, Value])[]).map(
    ([key, value]) => `${sqlLiteral(key, type.key)}, ${sqlLiteral(value, type.value)}`,
  );
  return `map(${entries.join(", ")})`;
}

const emptyArray = (element: DataType): string => `array_repeat(${nullLiteral(element)}, 0)`;
