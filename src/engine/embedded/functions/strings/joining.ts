import { arrayOf, BINARY, STRING } from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import type { Expr } from "../../expressions/expression.js";
import { raise } from "../../expressions/failures.js";
import { eager, lazy, strict, valuesAre } from "../../expressions/operations.js";
import { array, exactly, int, oneOf, string } from "../../expressions/parameters.js";
import { checkArity, coerce, take, unify } from "../arguments.js";
import { type Call, type FunctionDefinition, simple } from "../definition.js";
import { checkLength } from "./characters.js";
import { isBinary } from "./signatures.js";

const isArray = (arg: Expr): boolean => arg.type.kind === "array";

/** Brackets that pair up, so that a thousand operands are only ten deep. */
function chained(...args: string[]): string {
  const half = Math.ceil(args.length / 2);
  return args.length < 2
    ? (args[0] ?? "''")
    : `(${chained(...args.slice(0, half))} || ${chained(...args.slice(half))})`;
}

function concat(call: Call): Expr {
  const { args } = call;
  if (args.length > 0 && args.every(isBinary)) {
    return strict(BINARY, args.map(valuesAre<Uint8Array>), (...parts) => Buffer.concat(parts), { duckdb: chained });
  }
  if (!args.some(isArray)) {
    const texts = args.map((arg) => coerce(call, arg, string));
    return strict(STRING, texts, (...parts) => parts.join(""), { duckdb: chained });
  }
  if (!args.every(isArray)) {
    for (const arg of args) if (!isArray(arg)) coerce(call, arg, string);
    raise("DATATYPE_MISMATCH.DATA_DIFF_TYPES", "concat joins arrays only to other arrays.");
  }
  const arrays = unify(call, args);
  return strict(arrays.type, arrays.args.map(valuesAre<readonly Value[]>), (...parts) =>
    ([] as Value[]).concat(...parts),
  );
}

function concatWithSeparator(call: Call): Expr {
  checkArity(call, 1, Infinity);
  const partOf = (arg: Expr): Expr => {
    if (arg.type.kind !== "array") return coerce(call, arg, string);
    if (arg.type.element.kind === "string") return arg;
    return coerce(call, arg, exactly(arrayOf(STRING)));
  };
  const args = call.args.map((arg, i) => (i === 0 ? coerce(call, arg, string) : partOf(arg)));
  const join = (separator: Value, ...parts: Value[]): string | null => {
    const present = (parts as unknown[]).flat().filter((part) => part !== null);
    return separator === null ? null : present.join(separator as string);
  };
  const [separator] = args;
  const isPlain = separator?.kind === "constant" && separator.value !== null && args.length > 1 && !args.some(isArray);
  return eager(STRING, args, join, { duckdb: isPlain ? (...all) => `concat_ws(${all.join(", ")})` : undefined });
}

function pick(call: Call): Expr {
  checkArity(call, 2, Infinity);
  const [position, ...rest] = call.args as [Expr, ...Expr[]];
  const index = coerce(call, position, int);
  const allBinary = rest.every(isBinary);
  const choices: readonly Expr[] = allBinary ? rest : rest.map((arg) => coerce(call, arg, string));
  return lazy(allBinary ? BINARY : STRING, [index, ...choices], ([indexOf, ...thunks]) => {
    const at = indexOf();
    if (at === null) return null;
    const chosen = thunks[at - 1];
    if (chosen || !call.context.ansi) return chosen?.() ?? null;
    return raise("INVALID_ARRAY_INDEX", `elt has ${thunks.length} values to pick from, and was asked for ${at}.`);
  });
}

function repeat(text: string, times: number): string {
  checkLength(text.length * times);
  return text.repeat(Math.max(times, 0));
}

export const JOINING: readonly FunctionDefinition[] = [
  {
    kind: "scalar",
    names: ["concat"],
    examples: [
      "concat('a', 'b', 'c')",
      "'row ' || 7",
      "concat()",
      "concat(X'01', X'FF')",
      "concat(array(1, 2), array(3L))",
    ],
    resolve: concat,
  },
  {
    kind: "scalar",
    names: ["concat_ws"],
    examples: [
      "concat_ws('-', 'a', CAST(NULL AS string), 3)",
      "concat_ws(', ', array('a', NULL), 'b')",
      "concat_ws('-')",
    ],
    resolve: concatWithSeparator,
  },
  {
    kind: "scalar",
    names: ["elt"],
    neverConstant: true,
    examples: ["elt(2, 'a', 'b')", "elt(1, X'01', X'02')"],
    resolve: pick,
  },
  simple({ names: ["repeat"], examples: ["repeat('ab', 3)"], takes: [string, int], returns: STRING, run: repeat }),
  simple({ names: ["space"], examples: ["space(3)"], takes: [int], returns: STRING, run: (n) => repeat(" ", n) }),
  {
    kind: "scalar",
    names: ["reverse"],
    examples: ["reverse('añ😀b')", "reverse(array(1, NULL, 3))"],
    resolve(call) {
      const [arg] = take(call, oneOf(string, array));
      return strict(arg.type, [arg], (value) =>
        typeof value === "string" ? [...value].reverse().join("") : value.toReversed(),
      );
    },
  },
];
