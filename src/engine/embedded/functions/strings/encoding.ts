import { BINARY, BOOLEAN, STRING } from "../../../../types/data-types.js";
import { constantValue } from "../../expressions/evaluate.js";
import { type Expr, isFoldable } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { constant, strict } from "../../expressions/operations.js";
import { binary, string } from "../../expressions/parameters.js";
import { checkArity, coerce, take } from "../arguments.js";
import { type Call, type FunctionDefinition, simple } from "../definition.js";
import { isAscii } from "./characters.js";
import { decode, encode } from "./charsets.js";

/** MIME's form, in lines of 76 characters. */
const toBase64 = (bytes: Uint8Array): string =>
  Buffer.from(bytes)
    .toString("base64")
    .replace(/.{76}(?=.)/g, "$&\r\n");

function isBase64(text: string): boolean {
  const [, digits = "", padding = ""] = /^([A-Za-z0-9+/]*)(={0,2})$/.exec(text) ?? [];
  if (digits + padding !== text) return false;
  return padding ? digits.length % 4 === 4 - padding.length : digits.length % 4 !== 1;
}

/** Characters outside the alphabet are skipped. Java's complaints about the rest have no condition. */
function fromBase64(text: string): Uint8Array {
  const kept = text.replace(/[^A-Za-z0-9+/=]/g, "");
  const splitsPadding = kept.endsWith("==") && !text.includes("==");
  if (!isBase64(kept) || splitsPadding) refuse("unbase64 on malformed text");
  return Buffer.from(kept, "base64");
}

/** Each gives undefined for text that is not in the format. */
const BINARY_FORMATS = new Map<string, (text: string) => Uint8Array | undefined>([
  ["hex", (text) => (/^[0-9a-f]*$/i.test(text) ? Buffer.from(text.length % 2 ? `0${text}` : text, "hex") : undefined)],
  ["utf-8", (text) => Buffer.from(text)],
  ["utf8", (text) => Buffer.from(text)],
  [
    "base64",
    (text) => {
      if (!isAscii(text) || /\p{Cc}/u.test(text.replace(/\s/g, ""))) refuse("base64 text with unusual characters");
      return isBase64(text.replace(/\s/g, "")) && !/=\s/.test(text) ? fromBase64(text) : undefined;
    },
  ],
]);

function toBinary(call: Call): Expr {
  checkArity(call, 1, 2);
  const lenient = call.name === "try_to_binary";
  const [input, given = constant(STRING, "hex")] = call.args as [Expr, Expr?];
  if (!isFoldable(given)) raise("DATATYPE_MISMATCH.NON_FOLDABLE_INPUT", `${call.name}'s format must be a constant.`);
  if (given.type.kind !== "string" && given.type.kind !== "void")
    refuse(`${call.name} with a format that is no string`);
  const format = constantValue(coerce(call, given, string)) ?? null;
  const read = BINARY_FORMATS.get(format?.toLowerCase() ?? "");
  if (!read && format !== null && !lenient) {
    raise("DATATYPE_MISMATCH.INVALID_ARG_VALUE", `to_binary's format is hex, utf-8, utf8 or base64, not ${format}.`);
  }
  const text = coerce(call, input, string);
  if (!read) return constant(BINARY, null);
  const run = (value: string): Uint8Array | null =>
    read(value) ?? (lenient ? null : raise("CONVERSION_INVALID_INPUT", `'${value}' is not ${format}.`));
  // try_to_binary also swallows the errors of its argument.
  return strict(BINARY, [text], run, lenient ? { evaluates: "none" } : {});
}

/** With more than two arguments, decode(x, search, result, …, otherwise) is a CASE whose nulls are equal. */
function decodeOrChoose(call: Call): Expr {
  checkArity(call, 2, Infinity);
  if (call.args.length === 2) return strict(STRING, take(call, binary, string), decode);
  const [subject, ...rest] = call.args as [Expr, ...Expr[]];
  const arms = rest.map((arg, i) => (i % 2 === 0 && i + 1 < rest.length ? call.invoke("<=>", subject, arg) : arg));
  return call.invoke("case", ...arms, ...(rest.length % 2 === 0 ? [constant(STRING, null)] : []));
}

export const ENCODING: readonly FunctionDefinition[] = [
  simple({
    names: ["base64"],
    examples: ["base64('añ')", "base64(repeat('abc', 38))"],
    takes: [binary],
    returns: STRING,
    run: toBase64,
  }),
  simple({
    names: ["unbase64"],
    examples: ["unbase64('YcOx')", "unbase64('YW\\r\\nI=')", "unbase64('YQ')"],
    takes: [string],
    returns: BINARY,
    run: fromBase64,
  }),
  simple({
    names: ["encode"],
    neverConstant: true,
    examples: ["UTF-8", "utf-16", "utf-16le", "utf-32", "ISO-8859-1", "us-ascii"].map((to) => `encode('añ', '${to}')`),
    takes: [string, string],
    returns: BINARY,
    run: encode,
  }),
  {
    kind: "scalar",
    names: ["decode"],
    neverConstant: true,
    examples: [
      "decode(X'61C3B1', 'UTF-8')",
      "decode(X'FFFE6100', 'utf-16')",
      "decode(X'F1', 'iso-8859-1')",
      "decode(2, 1, 'one', 2, 'two', 'many')",
      "decode(NULL, 1, 'one', NULL, 'none')",
    ],
    resolve: decodeOrChoose,
  },
  ...["to_binary", "try_to_binary"].map(
    (name): FunctionDefinition => ({
      kind: "scalar",
      names: [name],
      neverConstant: true,
      examples: [`${name}('fA0')`, `${name}('añ', 'UTF-8')`, `${name}('YW I=', 'base64')`, `${name}('YQ=', 'base64')`],
      resolve: toBinary,
    }),
  ),
  // The embedded engine refuses to make a string that is not valid UTF-8, so these have nothing to find.
  simple({
    names: ["is_valid_utf8"],
    neverConstant: true,
    examples: ["is_valid_utf8('añ')"],
    takes: [string],
    returns: BOOLEAN,
    run: (text) => text.isWellFormed(),
  }),
  ...["make_valid_utf8", "validate_utf8", "try_validate_utf8"].map((name) =>
    simple({
      names: [name],
      neverConstant: true,
      examples: [`${name}('añ')`],
      takes: [string],
      returns: STRING,
      run: (text) => text,
    }),
  ),
];
