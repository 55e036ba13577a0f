import { PredictedError } from "../../../../errors.js";
import type { ExpressionOf } from "../../../../logical/expressions.js";
import { uncertain } from "../../expressions/failures.js";
import { resolveColumn } from "./frame-columns.js";
import type { Scope } from "./scope.js";

/** Spark meets an ambiguous name as it resolves, then an ambiguous self-join, and most other errors last. */
const EARLY = ["AMBIGUOUS_REFERENCE", "_LEGACY_ERROR_TEMP_1182"];

function rankOf(error: unknown): number {
  const condition = error instanceof PredictedError ? (error.condition ?? error.thrown?.condition) : undefined;
  return condition && EARLY.includes(condition) ? EARLY.indexOf(condition) : EARLY.length;
}

function rankOfColumn(node: ExpressionOf<"column">, scope: Scope): number {
  try {
    resolveColumn(node, scope);
    return EARLY.length;
  } catch (error) {
    return rankOf(error);
  }
}

/** Does a DataFrame's step, whose error is refused if one of its columns has another that Spark may meet first. */
export function withFirstError<T>(columns: () => readonly ExpressionOf<"column">[], scope: Scope, step: () => T): T {
  try {
    return step();
  } catch (error) {
    const mayBeSecond =
      error instanceof PredictedError && columns().some((node) => rankOfColumn(node, scope) < rankOf(error));
    throw mayBeSecond ? uncertain(error) : error;
  }
}
