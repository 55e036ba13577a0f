import { BINARY, INT, STRING } from "../../../../types/data-types.js";
import type { Expr } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { constant, strict } from "../../expressions/operations.js";
import { int, string } from "../../expressions/parameters.js";
import { take, withDefaults } from "../arguments.js";
import { MAX_INT } from "../cast/numbers.js";
import { type Call, type FunctionDefinition, simple } from "../definition.js";
import { characterCount, sliceCharacters } from "./characters.js";
import { isBinary, showing, stringOrBinary } from "./signatures.js";

type Sequence = string | Uint8Array;

const sizeOf = (value: Sequence): number => (typeof value === "string" ? characterCount(value) : value.length);

/** Positions count from 1, or back from the end if negative. Any part that lies before the start is lost. */
function cut(value: Sequence, position: number, length: number): Sequence {
  const start = position < 0 ? sizeOf(value) + position : Math.max(position - 1, 0);
  const [from, to] = [Math.max(start, 0), Math.max(start + length, 0)];
  if (typeof value === "string") return sliceCharacters(value, from, to);
  // Spark's arithmetic on bytes wraps around here.
  if (value.length - start > MAX_INT || start + length < -MAX_INT)
    refuse("a cut of a binary value whose bounds overflow an int");
  return value.slice(from, to);
}

const isAtLeast = (arg: Expr, least: number): boolean =>
  arg.kind === "constant" && typeof arg.value === "number" && arg.value >= least;

function substring(value: Expr<Sequence>, position: Expr<number>, length: Expr<number>): Expr {
  const isPlain = !isBinary(value) && isAtLeast(position, 1) && isAtLeast(length, 0);
  const duckdb = isPlain ? (...args: string[]) => `substring(${args.join(", ")})` : undefined;
  return strict(value.type, [value, position, length], cut, { duckdb });
}

function overlay(call: Call): Expr {
  const args = take(withDefaults(call, 3, constant(INT, -1)), stringOrBinary, stringOrBinary, int, int);
  if (isBinary(args[0]) !== isBinary(args[1])) {
    raise("DATATYPE_MISMATCH.DATA_DIFF_TYPES", "overlay needs two strings or two binary values.");
  }
  return strict(isBinary(args[0]) ? BINARY : STRING, args, (value, patch, position, length) => {
    const resume = (position + (length < 0 ? sizeOf(patch) : length)) | 0;
    const parts = [cut(value, 1, (position - 1) | 0), patch, cut(value, resume, MAX_INT)];
    return typeof value === "string" ? parts.join("") : Buffer.concat(parts as Uint8Array[]);
  });
}

/** Occurrences of the delimiter may overlap. */
function upToDelimiter(text: string, delimiter: string, count: number): string {
  if (delimiter === "" || count === 0) return "";
  if (count < -MAX_INT) refuse("substring_index with the smallest int");
  const found: number[] = [];
  for (let at = text.indexOf(delimiter); at >= 0; at = text.indexOf(delimiter, at + 1)) found.push(at);
  const at = found.at(count > 0 ? count - 1 : count);
  if (at === undefined) return text;
  return count > 0 ? text.slice(0, at) : text.slice(at + delimiter.length);
}

function part(text: string, delimiter: string, index: number): string {
  if (index === 0) raise("INVALID_INDEX_OF_ZERO", "split_part counts from 1, or back from -1.");
  if (index < -MAX_INT) refuse("split_part with the smallest int");
  return (delimiter === "" ? [text] : text.split(delimiter)).at(index > 0 ? index - 1 : index) ?? "";
}

export const CUTTING: readonly FunctionDefinition[] = [
  {
    kind: "scalar",
    names: ["substring", "substr"],
    examples: [
      "substring('añ😀bcd', 2, 3)",
      "substring('abcdef', -2)",
      "substring('abc', -5, 3)",
      "substr('abcdef' FROM 2 FOR 2)",
      "substring(X'010203', 2, 1)",
    ],
    resolve: (call) => substring(...take(withDefaults(call, 2, constant(INT, MAX_INT)), stringOrBinary, int, int)),
    display: (args, call) => showing(2, `${MAX_INT}`)(args, call.keywordForm ? { name: "substring" } : call),
  },
  {
    kind: "scalar",
    names: ["left"],
    neverConstant: true,
    examples: ["left('a😀cd', 2)", "left(X'010203', 2)"],
    resolve(call) {
      const [value, length] = take(call, stringOrBinary, int);
      return substring(value, constant(INT, 1), length);
    },
  },
  {
    kind: "scalar",
    names: ["right"],
    neverConstant: true,
    examples: ["right('ab😀d', 2)"],
    resolve(call) {
      const args = take(call, string, int);
      const run = (text: string, length: number): Sequence => (length <= 0 ? "" : cut(text, -length, MAX_INT));
      // For no characters, Spark may skip the text.
      return strict(STRING, args, run, isAtLeast(args[1], 1) ? {} : { evaluates: "none" });
    },
  },
  {
    kind: "scalar",
    names: ["overlay"],
    examples: [
      "overlay('abcdef', '😀', 2)",
      "overlay('abcdef' PLACING 'XY' FROM 3 FOR 0)",
      "overlay(X'010203', X'FF', 2, 2)",
    ],
    resolve: overlay,
    display: showing(3, "-1"),
  },
  simple({
    names: ["substring_index"],
    examples: ["substring_index('a.b.c', '.', 2)", "substring_index('aaaa', 'aa', -2)"],
    takes: [string, string, int],
    returns: STRING,
    run: upToDelimiter,
  }),
  simple({
    names: ["split_part"],
    neverConstant: true,
    examples: ["split_part('a.b.c', '.', 2)", "split_part('a||b', '||', -1)"],
    takes: [string, string, int],
    returns: STRING,
    run: part,
  }),
];
