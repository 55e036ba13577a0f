import { BINARY, STRING } from "../../../../types/data-types.js";
import type { Expr } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { constant, neverConstant, strict } from "../../expressions/operations.js";
import { binary, int, string } from "../../expressions/parameters.js";
import { checkArity, take, withDefaults } from "../arguments.js";
import type { Call, FunctionDefinition } from "../definition.js";
import { characterCount, checkLength, sliceCharacters } from "./characters.js";
import { isBinary, latin, showing } from "./signatures.js";

type Side = "both" | "leading" | "trailing";

const NAME_OF: Readonly<Record<Side, string>> = { both: "trim", leading: "ltrim", trailing: "rtrim" };

function strip(text: string, unwanted: string, side: Side): string {
  const characters = [...text];
  const isKept = (character: string): boolean => !unwanted.includes(character);
  const first = characters.findIndex(isKept);
  if (first < 0) return "";
  const end = side === "leading" ? undefined : characters.findLastIndex(isKept) + 1;
  return characters.slice(side === "trailing" ? 0 : first, end).join("");
}

function trimming(name: string, usualSide: Side, examples: readonly string[]): FunctionDefinition {
  // As a plain call, trim(characters, text) has them the other way round from btrim and from the keyword form.
  const ordered = <T>(args: readonly T[], call: Call): readonly T[] =>
    name === "btrim" || call.keywordForm || call.trimSide ? args : args.toReversed();
  return {
    kind: "scalar",
    names: [name],
    examples: [`${name}('  a b\\t ')`, ...examples],
    neverConstant: name === "btrim",
    resolve(call) {
      const side = call.trimSide ?? usualSide;
      const filled = withDefaults({ ...call, args: ordered(call.args, call) }, 1, constant(STRING, " "));
      return strict(STRING, take(filled, string, string), (text, unwanted) => strip(text, unwanted, side), {
        duckdb: (text, unwanted) => `${NAME_OF[side]}(${text}, ${unwanted})`,
      });
    },
    display(args, call) {
      const side = call.trimSide ?? usualSide;
      const [text, unwanted] = ordered(args, call);
      if (name === "btrim") return `btrim(${args.join(", ")})`;
      return unwanted === undefined
        ? `${NAME_OF[side]}(${text})`
        : `TRIM(${side.toUpperCase()} ${unwanted} FROM ${text})`;
    },
  };
}

function pad(text: string, length: number, filler: string, atStart: boolean): string {
  const missing = length - characterCount(text);
  // Spark's subtraction wraps around here.
  if (missing < -(2 ** 31)) refuse("padding to a negative length that overflows an int");
  if (missing <= 0 || filler === "") return sliceCharacters(text, 0, Math.max(length, 0));
  checkLength(missing);
  const padding = sliceCharacters(filler.repeat(Math.ceil(missing / characterCount(filler))), 0, missing);
  return atStart ? padding + text : text + padding;
}

function padding(name: "lpad" | "rpad"): FunctionDefinition {
  const padsBytes = ({ args }: Call): boolean => isBinary(args[0]) && (args.length === 2 || isBinary(args[2]));
  const resolve = (call: Call): Expr => {
    checkArity(call, 2, 3);
    if (!padsBytes(call)) {
      const args = take(withDefaults(call, 2, constant(STRING, " ")), string, int, string);
      return strict(STRING, args, (text, length, filler) => pad(text, length, filler, name === "lpad"));
    }
    const args = take(withDefaults(call, 2, constant(BINARY, Uint8Array.of(0))), binary, int, binary);
    const padded = strict(BINARY, args, (bytes, length, filler) => {
      if (length < 0) refuse("padding a binary value to a negative length");
      return Buffer.from(pad(latin(bytes), length, latin(filler), name === "lpad"), "latin1");
    });
    return neverConstant(padded);
  };
  return {
    kind: "scalar",
    names: [name],
    examples: [`${name}('7', 4, '0😀')`, `${name}('abc', 5)`, `${name}(X'FF', 3)`, `${name}(X'FF', 4, X'0102')`],
    resolve,
    display: (args, call) => showing(2, padsBytes(call) ? "X'00'" : " ")(args, call),
  };
}

export const TRIMMING: readonly FunctionDefinition[] = [
  trimming("trim", "both", [
    "trim('x😀', '😀xaxbx')",
    "trim(LEADING '0' FROM '00700')",
    "trim(TRAILING FROM ' a ')",
    "trim('ab' FROM 'abcba')",
  ]),
  trimming("ltrim", "leading", ["ltrim('0', '00700')"]),
  trimming("rtrim", "trailing", ["rtrim('0', '00700')"]),
  trimming("btrim", "both", ["btrim('00700', '0')"]),
  padding("lpad"),
  padding("rpad"),
];
