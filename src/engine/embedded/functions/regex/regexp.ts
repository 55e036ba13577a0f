import { arrayOf, BOOLEAN, INT, STRING } from "../../../../types/data-types.js";
import { constantValue } from "../../expressions/evaluate.js";
import { type Expr, isFoldable } from "../../expressions/expression.js";
import { raise } from "../../expressions/failures.js";
import { constant, strict } from "../../expressions/operations.js";
import { int, string } from "../../expressions/parameters.js";
import { take, withDefaults } from "../arguments.js";
import { type Call, type FunctionDefinition, simple } from "../definition.js";
import { checkLength, wellFormed } from "../strings/characters.js";
import { showing } from "../strings/signatures.js";
import { type JavaRegex, javaRegex, type Match } from "./java-regex.js";

const regexOf = (pattern: string): JavaRegex => javaRegex(pattern, "raise");

/** The arguments of a function of text, a pattern and a number that may be left out. */
const withNumber = (call: Call, usual: number) =>
  take(withDefaults(call, 2, constant(INT, usual)), string, string, int);

function groupOf(regex: JavaRegex, match: Match, index: number): string {
  if (index >= 0 && index <= regex.groupCount) return match.group(index);
  const detail = `The regular expression has groups 0 to ${regex.groupCount}, so there is no group ${index}.`;
  return raise("INVALID_PARAMETER_VALUE.REGEX_GROUP_INDEX", detail);
}

/** In a replacement, $1 and ${name} are groups, and a backslash keeps the next character as it is. */
function expand(replacement: string, regex: JavaRegex, match: Match): string {
  const invalid = (): never => raise("INVALID_REGEXP_REPLACE", `The replacement ${replacement} is not valid here.`);
  const piece = (_: string, escaped?: string, digits = "", name = ""): string => {
    if (escaped !== undefined) return escaped;
    if (digits === "") return match.group(regex.groupNamed(name) ?? invalid());
    // As many digits belong to the number as still make a group.
    let length = 1;
    while (length < digits.length && Number(digits.slice(0, length + 1)) <= regex.groupCount) length++;
    const index = Number(digits.slice(0, length));
    return index > regex.groupCount ? invalid() : match.group(index) + digits.slice(length);
  };
  return replacement.replace(/\\(.)|\$(\d+)|\$\{([a-zA-Z\d]+)\}|[\\$]/gs, piece);
}

function replaceMatches(text: string, pattern: string, replacement: string, position: number): string {
  const regex = regexOf(pattern);
  if (position > 1 && position > text.length) return text;
  const region = wellFormed(text.slice(position - 1));
  let [result, from] = [text.slice(0, position - 1), 0];
  for (const match of regex.matches(region)) {
    result += region.slice(from, match.start) + expand(replacement, regex, match);
    from = match.end;
    checkLength(result.length);
  }
  return result + region.slice(from);
}

function regexpReplace(call: Call): Expr {
  const args = take(withDefaults(call, 3, constant(INT, 1)), string, string, string, int);
  const position = constantValue(args[3]);
  if (position === undefined) raise("DATATYPE_MISMATCH.NON_FOLDABLE_INPUT", "The position must be a constant.");
  if (position !== null && position < 1) raise("DATATYPE_MISMATCH.VALUE_OUT_OF_RANGE", "The position counts from 1.");
  return strict(STRING, args, replaceMatches);
}

function rlike(call: Call): Expr {
  const args = take(call, string, string);
  // Spark's generated code compiles a constant pattern before any row, and its error has no condition.
  const ifInvalid = args.every(isFoldable) ? "raise" : "refuse";
  const known = ifInvalid === "refuse" ? constantValue(args[1]) : undefined;
  if (known) javaRegex(known);
  return strict(BOOLEAN, args, (text, pattern) => javaRegex(pattern, ifInvalid).find(text) !== undefined);
}

export const REGEXP: readonly FunctionDefinition[] = [
  {
    kind: "scalar",
    names: ["rlike", "regexp", "regexp_like"],
    examples: ["rlike('ab12', '^[a-z]+\\\\d{2}$')", "'Abc' RLIKE '(?i)^aB'", "'abc' NOT REGEXP 'x|y'"],
    resolve: rlike,
    display: (args, call) => `${call.keywordForm ? "RLIKE" : call.name.toUpperCase()}(${args.join(", ")})`,
  },
  {
    kind: "scalar",
    names: ["split"],
    examples: [
      "split('a, b,,c,', ', *')",
      "split('a1b2c3', '[0-9]', 2)",
      "split('a😀c', '')",
      "split('aBcD', '(?=[A-Z])')",
    ],
    resolve: (call) =>
      strict(arrayOf(STRING), withNumber(call, -1), (text, pattern, limit) => javaRegex(pattern).split(text, limit)),
    display: showing(2, "-1"),
  },
  {
    kind: "scalar",
    names: ["regexp_replace"],
    examples: [
      "regexp_replace('a  b\\tc', '\\\\s+', ' ')",
      "regexp_replace('2024-02', '(\\\\d+)-(\\\\d+)', '$2/$10')",
      "regexp_replace('banana', '^n|a', '*', 3)",
      "regexp_replace('abc', 'b*', '-')",
    ],
    resolve: regexpReplace,
    display: showing(3, "1"),
  },
  {
    kind: "scalar",
    names: ["regexp_extract"],
    examples: [
      "regexp_extract('id=42;', 'id=(\\\\d+)')",
      "regexp_extract('b', '(a)?(b)', 1)",
      "regexp_extract('b', 'b')",
    ],
    resolve: (call) =>
      strict(STRING, withNumber(call, 1), (text, pattern, index) => {
        const regex = regexOf(pattern);
        const match = regex.find(text);
        return match ? groupOf(regex, match, index) : "";
      }),
    display: showing(2, "1"),
  },
  {
    kind: "scalar",
    names: ["regexp_extract_all"],
    examples: ["regexp_extract_all('a1 b22', '([a-z])\\\\d+')", "regexp_extract_all('a1 b22', '\\\\d*', 0)"],
    resolve: (call) =>
      strict(arrayOf(STRING), withNumber(call, 1), (text, pattern, index) => {
        const regex = regexOf(pattern);
        return [...regex.matches(text)].map((match) => groupOf(regex, match, index));
      }),
    display: showing(2, "1"),
  },
  simple({
    names: ["regexp_count"],
    neverConstant: true,
    examples: ["regexp_count('banana', 'an?')"],
    takes: [string, string],
    returns: INT,
    run: (text, pattern) => [...regexOf(pattern).matches(text)].length,
  }),
  simple({
    names: ["regexp_substr"],
    neverConstant: true,
    examples: ["regexp_substr('banana', '(an)+')", "regexp_substr('banana', 'x*')"],
    takes: [string, string],
    returns: STRING,
    run: (text, pattern) => regexOf(pattern).find(text)?.group(0) || null,
  }),
  {
    kind: "scalar",
    names: ["regexp_instr"],
    examples: ["regexp_instr('😀banana', 'n.')", "regexp_instr('banana', 'a(n)', 1)"],
    // Spark ignores the group, and counts UTF-16 units.
    resolve: (call) =>
      strict(INT, withNumber(call, 0), (text, pattern) => (regexOf(pattern).find(text)?.start ?? -1) + 1),
    display: showing(2, "0"),
  },
];
