import { decimal as decimalOf, STRING, VOID } from "../../../../types/data-types.js";
import { decimalFor, isDatetime } from "../../expressions/common-type.js";
import { constantValue } from "../../expressions/evaluate.js";
import type { Expr } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { constant, eager, strict } from "../../expressions/operations.js";
import { decimal, int, numeric, oneOf, string, uncast } from "../../expressions/parameters.js";
import { checkArity, coerce, take } from "../arguments.js";
import type { Call, FunctionDefinition } from "../definition.js";
import { showingVoidsAsNull } from "../strings/signatures.js";
import { formatNumber } from "./decimal-format.js";
import { printf } from "./printf.js";
import { readNumber } from "./read-number.js";
import { parseTemplate, type Template } from "./template.js";
import { writeNumber } from "./write-number.js";

function templateOf(call: Call, format: Expr<string>): Template | undefined {
  const text = constantValue(format);
  if (text === undefined) raise("DATATYPE_MISMATCH.NON_FOLDABLE_INPUT", `${call.name}'s format must be a constant.`);
  return text === null ? undefined : parseTemplate(text);
}

function toNumber(call: Call): Expr {
  const args = take(call, string, string);
  const template = templateOf(call, args[1]);
  if (!template) return strict(decimalOf(10, 0), args, () => null);
  if (template.precision > 38) refuse("a number format of more than 38 digits");
  const mismatch = (text: string): null =>
    call.name === "try_to_number"
      ? null
      : raise("INVALID_FORMAT.MISMATCH_INPUT", `'${text}' does not follow the format '${template.text}'.`);
  const type = decimalOf(template.precision, template.scale);
  return strict(type, args, (text) => readNumber(text, template) ?? mismatch(text));
}

/** The function that Spark puts in the place of to_char on a binary value. */
function binaryWriter({ name, args: [, format] }: Call): string {
  const text = format?.type.kind === "string" ? constantValue(format) : undefined;
  if (text === undefined) raise("NON_FOLDABLE_ARGUMENT", `${name}'s format must be a constant string.`);
  if (text === null) raise("INVALID_PARAMETER_VALUE.NULL", `${name}'s format must not be null.`);
  const word = /^[\0- ]*(base64|hex|utf-8)[\0- ]*$/i.exec(String(text))?.[1]?.toLowerCase();
  if (!word) raise("INVALID_PARAMETER_VALUE.BINARY_FORMAT", `Bytes are written as base64, hex or utf-8, not ${text}.`);
  return word === "utf-8" ? "decode" : word;
}

/** Spark makes to_char of a date or of bytes into another call, whose name shows. */
function delegate<T>(call: Call, args: readonly T[]): { name: string; args: readonly T[] } | undefined {
  const type = call.args[0]?.type ?? VOID;
  if (isDatetime(type)) return { name: "date_format", args };
  if (type.kind !== "binary") return undefined;
  const name = binaryWriter(call);
  return { name, args: name === "decode" ? args : args.slice(0, 1) };
}

function toChar(call: Call): Expr {
  checkArity(call, 2);
  const other = delegate(call, call.args);
  if (other) return call.invoke(other.name, ...other.args);
  const args = take(call, decimal, string);
  const template = templateOf(call, args[1]);
  const { scale } = decimalFor(args[0].type);
  return strict(STRING, args, (value) => (template ? writeNumber(value, scale, template) : null));
}

function formatString(call: Call): Expr {
  checkArity(call, 1, Infinity);
  const [first = constant(STRING, null), ...rest] = call.args;
  if (first.kind === "constant" && first.type.kind === "string" && String(first.value).includes("%0$")) {
    raise("INVALID_PARAMETER_VALUE.ZERO_INDEX", "The arguments of a format count from 1.");
  }
  return eager(
    STRING,
    [coerce(call, first, string), ...rest],
    (format, ...values) => {
      const args = rest.map(({ type }, i) => ({ type, value: values[i] ?? null }));
      return format === null ? null : printf(format, args, call.context);
    },
    // With a null format, Spark skips the rest.
    first.kind === "constant" && first.value !== null ? {} : { evaluates: "none" },
  );
}

export const FORMATTING: readonly FunctionDefinition[] = [
  {
    kind: "scalar",
    names: ["to_char", "to_varchar"],
    examples: [
      "to_char(-1234.5, 'S$9,999.00')",
      "to_char(7, '0999PR')",
      "to_char(0.25D, '9D9MI')",
      "to_char(X'C3B1', 'base64')",
      "to_char(X'C3B1', 'utf-8')",
      "to_char(DATE'2024-02-29', 'dd/MM/yyyy')",
    ],
    resolve: toChar,
    display(args, call) {
      const shown = delegate(call, args) ?? { name: "to_char", args };
      const keepsName = call.name === "to_varchar" && call.args[0]?.type.kind === "binary";
      return `${keepsName ? call.name : shown.name}(${shown.args.join(", ")})`;
    },
  },
  ...["to_number", "try_to_number"].map(
    (name): FunctionDefinition => ({
      kind: "scalar",
      names: [name],
      examples: [`${name}('-$1,234.5', 'S$9,999.99')`, `${name}('<007>', '000PR')`, `${name}('12', '9')`],
      resolve: toNumber,
    }),
  ),
  {
    kind: "scalar",
    names: ["format_number"],
    examples: [
      "format_number(1234567.125, 2)",
      "format_number(-0.285D, 2)",
      "format_number(1234, '$#,##0.0#')",
      "format_number(0.256D, '0.0%')",
    ],
    resolve(call) {
      const args = take(call, uncast(numeric), uncast(oneOf(int, string)));
      return strict(STRING, args, (value, format) => formatNumber(value, args[0].type, format));
    },
    display: showingVoidsAsNull,
  },
  {
    kind: "scalar",
    names: ["format_string", "printf"],
    examples: [
      "format_string('%s has %03d%%', 'Ann', 7)",
      "format_string('%2$-4s|%1$,.2f|%<e', 1234.565D, 'a')",
      "format_string('%x %b', -1, NULL)",
    ],
    resolve: formatString,
  },
];
