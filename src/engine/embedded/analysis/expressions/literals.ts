import type { Literal } from "../../../../logical/expressions.js";
import * as types from "../../../../types/data-types.js";
import { absolute, parseDecimal } from "../../../../types/decimal.js";
import type { Value } from "../../../../types/values.js";
import type { Context } from "../../expressions/context.js";
import { evaluate } from "../../expressions/evaluate.js";
import type { Expr } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { constant } from "../../expressions/operations.js";
import { typeSql } from "../../expressions/spelling.js";
import { cast } from "../../functions/cast/cast.js";
import { datetimeLiteral } from "../../functions/datetime/literals.js";
import { checkSupported } from "./types.js";

const WHOLE: Readonly<Record<string, readonly (readonly [types.DataType, number])[]>> = {
  "": [
    [types.INT, 32],
    [types.BIGINT, 64],
  ],
  Y: [[types.TINYINT, 8]],
  S: [[types.SMALLINT, 16]],
  L: [[types.BIGINT, 64]],
};

const spelled = (type: types.DataType, value: Value, text: string | undefined): Expr => ({
  ...constant(type, value),
  text,
});

function textOf(expr: Expr, context: Context): string | undefined {
  try {
    return evaluate(cast(expr, types.STRING, context, "legacy")) as string;
  } catch {
    return undefined;
  }
}

function decimalLiteral(digits: string, context: Context): Expr {
  const parsed = parseDecimal(digits);
  if (!parsed || Math.abs(parsed.scale) > 38) return refuse(`the number ${digits}`);
  const scale = Math.max(parsed.scale, 0);
  const unscaled = parsed.unscaled * 10n ** BigInt(scale - parsed.scale);
  const precision = Math.max(String(absolute(unscaled)).length, scale);
  if (precision > 38 || (unscaled === 0n && parsed.scale < 0)) refuse(`the number ${digits}`);
  const value = constant(types.decimal(precision, scale), unscaled);
  return { ...value, text: textOf(value, context) };
}

function numberLiteral({ digits, suffix }: Extract<Literal, { kind: "number" }>, context: Context): Expr {
  if (suffix === "F" || suffix === "D" || (suffix === "" && /e/i.test(digits))) {
    const type = suffix === "F" ? types.FLOAT : types.DOUBLE;
    const value = evaluate(cast(constant(types.STRING, digits), type, context, "legacy")) as number;
    // Spark checks the range before it rounds.
    const largest = suffix === "F" ? 3.4028234663852886e38 : Number.MAX_VALUE;
    if (!(Math.abs(Number(digits)) <= largest)) refuse(`the number ${digits}`);
    return spelled(type, value, textOf(constant(type, value), context));
  }
  if (suffix === "BD" || digits.includes(".")) return decimalLiteral(digits, context);
  const value = BigInt(digits);
  const [type] = WHOLE[suffix]?.find(([, bits]) => BigInt.asIntN(bits, value) === value) ?? [];
  if (type) return spelled(type, type.kind === "bigint" ? value : Number(value), String(value));
  if (suffix !== "") raise("INVALID_NUMERIC_LITERAL_RANGE", `${digits} is out of range for the suffix ${suffix}.`);
  return decimalLiteral(digits, context);
}

function binaryLiteral(hex: string): Expr {
  if (!/^[0-9a-f]*$/i.test(hex)) raise("INVALID_TYPED_LITERAL", `'${hex}' is not hexadecimal.`);
  const even = hex.length % 2 === 0 ? hex : `0${hex}`;
  return spelled(types.BINARY, new Uint8Array(Buffer.from(even, "hex")), `X'${even.toUpperCase()}'`);
}

const SUFFIXES: Readonly<Record<string, string>> = { tinyint: "Y", smallint: "S", bigint: "L", double: "D" };

/** Spark's Literal.sql, for the elements of an array. */
function elementText(type: types.DataType, value: Value, context: Context): string | undefined {
  if (typeof value === "string") return `'${value.replace(/[\\']/g, "\\$&")}'`;
  if (value === null || type.kind === "decimal") return undefined;
  const text = valueText(type, value, context);
  const isCast = type.kind === "float" || (type.kind === "double" && !Number.isFinite(value));
  return isCast ? `CAST('${text}' AS ${typeSql(type)})` : text && text + (SUFFIXES[type.kind] ?? "");
}

function valueText(type: types.DataType, value: Value, context: Context): string | undefined {
  if (value === null) return "NULL";
  if (value instanceof Uint8Array) return `X'${Buffer.from(value).toString("hex").toUpperCase()}'`;
  if (type.kind === "array") {
    const elements = (value as Value[]).map((element) => elementText(type.element, element, context));
    return elements.includes(undefined) ? undefined : `ARRAY(${elements.join(", ")})`;
  }
  const text = types.isNested(type) ? undefined : textOf(constant(type, value), context);
  if (text === undefined) return undefined;
  if (type.kind === "calendarInterval") return `INTERVAL '${text}'`;
  return /^(date|timestamp)/.test(type.kind) ? `${typeSql(type)} '${text}'` : text;
}

const valueLiteral = ({ type, value }: Extract<Literal, { kind: "value" }>, context: Context): Expr =>
  spelled(checkSupported(type), value, valueText(type, value, context));

export function resolveLiteral(node: Literal, context: Context): Expr {
  switch (node.kind) {
    case "null":
      return spelled(types.VOID, null, "NULL");
    case "boolean":
      return spelled(types.BOOLEAN, node.value, String(node.value));
    case "string":
      return node.value.isWellFormed()
        ? spelled(types.STRING, node.value, node.value)
        : refuse("text that is not valid Unicode");
    case "value":
      return valueLiteral(node, context);
    case "number":
      return numberLiteral(node, context);
    default:
      return node.kind === "typedLiteral" && node.type === "x"
        ? binaryLiteral(node.value)
        : datetimeLiteral(node, context);
  }
}
