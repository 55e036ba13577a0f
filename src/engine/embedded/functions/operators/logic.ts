import { PredictedError } from "../../../../errors.js";
import { BOOLEAN } from "../../../../types/data-types.js";
import { skippable } from "../../expressions/evaluate.js";
import type { Operation, Thunk } from "../../expressions/expression.js";
import { uncertain } from "../../expressions/failures.js";
import { eager, lazy } from "../../expressions/operations.js";
import * as p from "../../expressions/parameters.js";
import { take } from "../arguments.js";
import { type Call, type ScalarFunction, simple } from "../definition.js";
import { attempt, duckdbInfix, infix, meetDecimal, type Pair, pairOf, promoteAnsiText, settle } from "./operands.js";

/** `decisive` is the value that settles the result alone: false for AND, true for OR. */
function connect(decisive: boolean, left: Thunk, right: Thunk): boolean | null {
  const a = attempt(left);
  if (a === decisive) return decisive;
  if (a instanceof PredictedError) {
    const b = attempt(right);
    const reached =
      b instanceof PredictedError ? b.condition === a.condition : b === !decisive || (decisive && b === null);
    throw reached ? a : uncertain(a);
  }
  const b = a === null && !decisive ? skippable(right)() : right();
  return b === decisive ? decisive : a === null || b === null ? null : !decisive;
}

export const connective = (word: "AND" | "OR", pair: Pair): Operation<boolean> => ({
  ...lazy(BOOLEAN, pair, ([left, right]) => connect(word === "OR", left, right), {
    role: word === "OR" ? "or" : "and",
    duckdb: duckdbInfix(word),
  }),
  written: { name: word.toLowerCase(), args: pair },
});

function booleanPair(call: Call): Pair {
  const pair = call.context.ansi ? promoteAnsiText(call, pairOf(call)) : pairOf(call);
  return settle(call, meetDecimal(call, pair), ({ kind }) => kind === "boolean", BOOLEAN);
}

const connectiveEntry = (word: "AND" | "OR"): ScalarFunction => ({
  kind: "scalar",
  names: [word.toLowerCase()],
  examples: [`true ${word} false`, `NULL ${word} true`, `false ${word} NULL`, `'true' ${word} true`],
  resolve: (call) => connective(word, booleanPair(call)),
  display: infix(word),
});

const nullTest = (name: string, words: string, whenNull: boolean): ScalarFunction => ({
  kind: "scalar",
  names: [name],
  examples: [`1 ${words}`, `${name}(NULL)`, `named_struct('a', NULL) ${words}`],
  resolve: (call) =>
    eager(BOOLEAN, take(call, p.any), (value) => (value === null) === whenNull, {
      role: whenNull ? "isNull" : "isNotNull",
      evaluates: "none",
      duckdb: (value) => `(${value} ${words})`,
    }),
  display: ([value]) => `(${value} ${words})`,
});

export const LOGIC: readonly ScalarFunction[] = [
  connectiveEntry("AND"),
  connectiveEntry("OR"),
  simple({
    names: ["not", "!"],
    examples: ["NOT true", "NOT 'false'"],
    takes: [p.boolean],
    returns: BOOLEAN,
    role: "not",
    run: (value) => !value,
    duckdb: (value) => `(NOT ${value})`,
    display: ([value]) => `(NOT ${value})`,
  }),
  nullTest("isnull", "IS NULL", true),
  nullTest("isnotnull", "IS NOT NULL", false),
];
