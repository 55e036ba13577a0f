import { PredictedError } from "../../../../errors.js";
import { BOOLEAN, type DataType, holdsType, isNested, typeText, VOID } from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import { widerType } from "../../expressions/common-type.js";
import type { Expr, Thunk } from "../../expressions/expression.js";
import { raise, refuse, uncertain } from "../../expressions/failures.js";
import { constant, lazy } from "../../expressions/operations.js";
import { valueKey } from "../../expressions/ordering.js";
import * as p from "../../expressions/parameters.js";
import { checkArity, take, unify } from "../arguments.js";
import { cast } from "../cast/cast.js";
import type { Call, ScalarFunction } from "../definition.js";
import { attempt } from "../operators/operands.js";

/** In `when, then, …, else`, whether the position holds a result. */
const isResult = (index: number, all: readonly unknown[]): boolean => index % 2 === 1 || index === all.length - 1;

function choose(thunks: readonly Thunk[]): Value {
  for (let i = 0; i + 1 < thunks.length; i += 2) {
    const test = attempt(thunks[i] as Thunk);
    if (test === true) return thunks[i + 1]?.() ?? null;
    if (!(test instanceof PredictedError)) continue;
    // Spark drops a condition that makes no difference to the result.
    const outcomes = thunks.filter((_, j) => j > i && isResult(j, thunks)).map(attempt);
    const keys = outcomes.map((outcome) => (outcome instanceof PredictedError ? "error" : valueKey(outcome)));
    throw new Set(keys).size === 1 ? uncertain(test) : test;
  }
  return thunks.at(-1)?.() ?? null;
}

function caseText(parts: readonly string[]): string {
  const word = (i: number): string => (i % 2 === 1 ? "THEN" : i === parts.length - 1 ? "ELSE" : "WHEN");
  return `CASE ${parts.map((part, i) => `${word(i)} ${part}`).join(" ")} END`;
}

/** Whether DuckDB's CASE and COALESCE can give a value of the type. */
export const duckdbChooses = (type: DataType): boolean => !holdsType(type, isNested);

/** CASE, given `when, then, …` and perhaps an `else`. */
function caseWhen(call: Call, parts: readonly Expr[]): Expr {
  const all = parts.length % 2 === 1 ? parts : [...parts, constant(VOID, null)];
  const results = all.filter((_, i) => isResult(i, all));
  const checkConditions = (): void => {
    const wrong = all.find((part, i) => !isResult(i, all) && part.type.kind !== "boolean");
    if (!wrong) return;
    raise("DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE", `A condition must be boolean, not ${typeText(wrong.type)}.`);
  };
  // IF checks its condition before its results, and CASE after them.
  if (call.name === "if") checkConditions();
  const { type } = unify(call, results);
  checkConditions();
  const args = all.map((part, i) => (isResult(i, all) ? cast(part, type, call.context) : part));
  const duckdb = duckdbChooses(type) ? (...texts: string[]) => `(${caseText(texts)})` : undefined;
  return lazy(type, args, choose, { branches: true, duckdb });
}

export const BRANCHES: readonly ScalarFunction[] = [
  {
    kind: "scalar",
    names: ["case", "when"],
    examples: [
      "CASE WHEN false THEN 1 WHEN true THEN 2.5 END",
      "CASE WHEN true THEN '1' ELSE 2 END",
      "CASE 2 WHEN 1 THEN array(1) ELSE array(2L) END",
      "CASE WHEN true THEN 1 ELSE 1 div 0 END",
    ],
    resolve(call) {
      checkArity(call, 2, Infinity);
      return caseWhen(call, call.args);
    },
    display: caseText,
  },
  {
    kind: "scalar",
    names: ["if"],
    examples: ["if(true, 1, 2.5)", "if(NULL, 'a', 'b')", "if(false, 1 div 0, 2)", "if(1 < 2, '1', 2)"],
    resolve(call) {
      const [test, yes, no] = take(call, p.any, p.any, p.any);
      if (test.type.kind !== "void") return caseWhen(call, [test, yes, no]);
      // Spark types the null only once the results agree, so it may complain of either.
      if (!widerType([yes.type, no.type], call.context)) refuse("IF on an untyped null, with results of two types,");
      return caseWhen(call, [cast(test, BOOLEAN, call.context), yes, no]);
    },
    display: (args) => `(IF(${args.join(", ")}))`,
  },
];
