import { BOOLEAN, INT, STRING } from "../../../../types/data-types.js";
import { constantValue } from "../../expressions/evaluate.js";
import type { Expr } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { constant, strict } from "../../expressions/operations.js";
import { bigint, string, uncast } from "../../expressions/parameters.js";
import { take, withDefaults } from "../arguments.js";
import { type Call, type FunctionDefinition, simple } from "../definition.js";
import { characterCount, checkCategoriesSettled, checkLength, isAscii, wellFormed } from "./characters.js";
import { showing, showingVoidsAsNull, voidsAsNull } from "./signatures.js";

function replace(text: string, sought: string, replacement: string): string {
  if (sought === "") return text;
  const parts = text.split(sought);
  checkLength((parts.length - 1) * replacement.length);
  return parts.join(replacement);
}

function translate(text: string, from: string, to: string): string {
  const [sources, targets] = [[...from], [...to]];
  const change = (character: string): string => {
    const at = sources.indexOf(character);
    // To Spark, a NUL among the replacements means "delete".
    return at < 0 ? character : (targets[at] ?? "").replace("\0", "");
  };
  return [...text].map(change).join("");
}

function mask(call: Call): Expr {
  if (call.args.length === 0) raise("REQUIRED_PARAMETER_NOT_FOUND", "mask needs a string to mask.");
  const defaults = ["X", "x", "n", null].map((text) => constant(STRING, text));
  const text = uncast(string);
  const [input, ...rest] = take(withDefaults(call, 1, ...defaults), text, text, text, text, text);
  const [upper, lower, digit, other] = rest.map((arg, i) => {
    const character = call.args[i + 1]?.type.kind === "void" ? null : constantValue(arg);
    if (character === undefined) raise("DATATYPE_MISMATCH.NON_FOLDABLE_INPUT", "mask's characters must be constants.");
    if (character === null || characterCount(character) === 1) return character?.[0];
    return raise("DATATYPE_MISMATCH.INPUT_SIZE_NOT_ONE", "Each of mask's replacements must be one character.");
  });
  const hide = (unit: string): string =>
    (/\p{Lu}/u.test(unit) ? upper : /\p{Ll}/u.test(unit) ? lower : /\p{Nd}/u.test(unit) ? digit : other) ?? unit;
  const run = (value: string): string => {
    checkCategoriesSettled(value);
    // Spark masks UTF-16 units, so an emoji counts twice.
    return wellFormed(value.split("").map(hide).join(""));
  };
  return strict(STRING, [input], run);
}

const SOUND_GROUPS = ["AEIOUY", "BFPV", "CGJKQSXZ", "DT", "L", "MN", "R"];

function soundex(text: string): string {
  if (!/^[a-z]/i.test(text)) return text;
  const letters = text.replace(/[^a-z]/gi, "A").toUpperCase();
  const groupOf = (letter: string): number => SOUND_GROUPS.findIndex((group) => group.includes(letter));
  // H and W, which are in no group, do not keep equal sounds apart as vowels do.
  const sounds = [...letters].map(groupOf).filter((group, i) => i === 0 || group >= 0);
  const digits = sounds.filter((group, i) => i > 0 && group > 0 && group !== sounds[i - 1]);
  return `${letters[0]}${digits.join("")}000`.slice(0, 4);
}

function passesLuhn(text: string): boolean {
  if (!isAscii(text) && /^\p{Nd}+$/u.test(text)) refuse("luhn_check on digits of another script");
  if (!/^\d+$/.test(text)) return false;
  const weighted = [...text].reverse().map((digit, i) => Number(digit) * (1 + (i % 2)));
  return weighted.reduce((sum, value) => sum + (value > 9 ? value - 9 : value), 0) % 10 === 0;
}

export const REWRITING: readonly FunctionDefinition[] = [
  {
    kind: "scalar",
    names: ["replace"],
    examples: ["replace('a-b-c', '-', '$&')", "replace('aaa', 'aa')", "replace('abc', '', 'x')"],
    resolve(call) {
      const args = take(withDefaults(call, 2, constant(STRING, "")), string, string, string);
      return strict(STRING, args, replace, { duckdb: (...all) => `replace(${all.join(", ")})` });
    },
    display: showing(2, ""),
  },
  simple({
    names: ["translate"],
    examples: ["translate('a😀bcab', 'a😀ab', '1é3')"],
    takes: [string, string, string],
    returns: STRING,
    run: translate,
  }),
  {
    kind: "scalar",
    names: ["mask"],
    examples: ["mask('Éa-12 😀')", "mask('Ab-1', NULL, 'q', '#', '*')"],
    resolve: mask,
    display: (args, call) => showing(1, "X", "x", "n", "NULL")(voidsAsNull(args, call), call),
  },
  simple({
    names: ["quote"],
    examples: ["quote('it\\'s')"],
    takes: [string],
    returns: STRING,
    run: (text) => `'${text.replaceAll("'", "\\'")}'`,
  }),
  simple({
    names: ["soundex"],
    examples: ["soundex('Ashcraft')", "soundex('pf-fé ister')", "soundex('Hb')"],
    takes: [uncast(string)],
    returns: STRING,
    run: soundex,
    display: showingVoidsAsNull,
  }),
  simple({
    names: ["luhn_check"],
    neverConstant: true,
    examples: ["luhn_check('4111111111111111')", "luhn_check('4111111111111112')"],
    takes: [string],
    returns: BOOLEAN,
    run: passesLuhn,
  }),
  simple({
    names: ["ascii"],
    examples: ["ascii('😀a')"],
    takes: [string],
    returns: INT,
    run: (text) => text.codePointAt(0) ?? 0,
  }),
  simple({
    names: ["chr", "char"],
    examples: ["chr(65)", "chr(489)"],
    takes: [bigint],
    returns: STRING,
    run: (code) => (code < 0n ? "" : String.fromCharCode(Number(code & 0xffn))),
  }),
];
