import { BOOLEAN, INT } from "../../../../types/data-types.js";
import type { Expr } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { constant, eager, lazy, neverConstant, strict } from "../../expressions/operations.js";
import { binary, int, string } from "../../expressions/parameters.js";
import { checkArity, take, withDefaults } from "../arguments.js";
import { type Call, type FunctionDefinition, simple } from "../definition.js";
import { characterCount, sliceCharacters } from "./characters.js";
import { isBinary, latin, showing, stringOrBinary } from "./signatures.js";

function lengthIn(unit: "characters" | "bytes" | "bits", names: readonly string[]): FunctionDefinition {
  const factor = unit === "bits" ? 8 : 1;
  return {
    kind: "scalar",
    names,
    examples: [`${names[0]}('añ😀 ')`, `${names[0]}(X'00FF')`],
    resolve(call) {
      const [arg] = take(call, stringOrBinary);
      const measure = isBinary(arg) ? "octet_length" : unit === "characters" ? "length" : "strlen";
      const run = (value: string | Uint8Array): number =>
        unit === "characters" && typeof value === "string" ? characterCount(value) : factor * Buffer.byteLength(value);
      return strict(INT, [arg], run, { duckdb: (a) => `CAST(${measure}(${a}) * ${factor} AS INTEGER)` });
    },
  };
}

function searching(name: string, method: "includes" | "startsWith" | "endsWith", inDuckdb: string): FunctionDefinition {
  return {
    kind: "scalar",
    names: [name],
    examples: [`${name}('banana', 'ba')`, `${name}('banana', 'na')`, `${name}(X'01FF01', X'01')`],
    resolve: (call) =>
      call.args.every(isBinary)
        ? neverConstant(strict(BOOLEAN, take(call, binary, binary), (whole, part) => latin(whole)[method](latin(part))))
        : strict(BOOLEAN, take(call, string, string), (whole, part) => whole[method](part), {
            duckdb: (whole, part) => `${inDuckdb}(${whole}, ${part})`,
          }),
  };
}

/** Spark finds the empty string at 1, wherever it starts to look. */
function positionOf(part: string, whole: string, start: number): number {
  if (start < 1) return 0;
  if (part === "") return 1;
  const at = whole.indexOf(part, sliceCharacters(whole, 0, start - 1).length);
  return at < 0 ? 0 : characterCount(whole.slice(0, at)) + 1;
}

function locate(call: Call): Expr {
  const [part, whole, start] = take(withDefaults(call, 2, constant(INT, 1)), string, string, int);
  if (call.args.length === 2) {
    const duckdb = (a: string, b: string): string => `CAST(instr(${b}, ${a}) AS INTEGER)`;
    return strict(INT, [part, whole], (a, b) => positionOf(a, b, 1), { duckdb });
  }
  return lazy(INT, [start, part, whole], ([startOf, partOf, wholeOf]) => {
    const from = startOf();
    if (from === null) return 0;
    const sought = partOf();
    const text = sought === null ? null : wholeOf();
    return sought === null || text === null ? null : positionOf(sought, text, from);
  });
}

function editDistance(a: string, b: string): number {
  if (a.length * b.length > 1e8) refuse("the edit distance of strings whose lengths multiply to over 100 million");
  const others = [...b];
  let row = Array.from({ length: others.length + 1 }, (_, j) => j);
  for (const character of a) {
    const next = [(row[0] ?? 0) + 1];
    others.forEach((other, j) => {
      next.push(Math.min((row[j] ?? 0) + Number(character !== other), (row[j + 1] ?? 0) + 1, (next[j] ?? 0) + 1));
    });
    row = next;
  }
  return row.at(-1) ?? 0;
}

function levenshtein(call: Call): Expr {
  checkArity(call, 2, 3);
  if (call.args.length === 2) return strict(INT, take(call, string, string), editDistance);
  const run = (a: string | null, b: string | null, threshold: number | null): number | null => {
    if (a === null || b === null) return null;
    // Spark gives null where it generates code, and takes it for 0 where it does not.
    if (threshold === null) refuse("levenshtein with a null threshold");
    const distance = editDistance(a, b);
    return distance > threshold ? -1 : distance;
  };
  return eager(INT, take(call, string, string, int), run, { evaluates: "none" });
}

export const MEASURING: readonly FunctionDefinition[] = [
  lengthIn("characters", ["length", "len", "char_length", "character_length"]),
  lengthIn("bytes", ["octet_length"]),
  lengthIn("bits", ["bit_length"]),
  searching("contains", "includes", "contains"),
  searching("startswith", "startsWith", "starts_with"),
  searching("endswith", "endsWith", "ends_with"),
  simple({
    names: ["instr"],
    examples: ["instr('😀banana', 'na')", "instr('', '')"],
    takes: [string, string],
    returns: INT,
    run: (whole, part) => positionOf(part, whole, 1),
    duckdb: (whole, part) => `CAST(instr(${whole}, ${part}) AS INTEGER)`,
  }),
  {
    kind: "scalar",
    names: ["locate", "position"],
    examples: ["locate('na', 'banana')", "locate('na', '😀banana', 5)", "position('n' IN 'banana')"],
    resolve: locate,
    display: (args, call) => showing(2, "1")(args, call.keywordForm ? { name: "locate" } : call),
  },
  simple({
    names: ["find_in_set"],
    examples: ["find_in_set('b', 'a,b,c')", "find_in_set('', 'a,,c')"],
    takes: [string, string],
    returns: INT,
    run: (word, list) => list.split(",").indexOf(word) + 1,
  }),
  {
    kind: "scalar",
    names: ["levenshtein"],
    examples: ["levenshtein('flaw😀', 'lawn')", "levenshtein('flaw', 'lawn', 2)"],
    resolve: levenshtein,
  },
];
