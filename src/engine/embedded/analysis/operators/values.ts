import type { OperatorOf } from "../../../../logical/operators.js";
import { widerType } from "../../expressions/common-type.js";
import { evaluate } from "../../expressions/evaluate.js";
import type { Expr } from "../../expressions/expression.js";
import { raise } from "../../expressions/failures.js";
import { tentatively } from "../../expressions/tentative.js";
import { cast } from "../../functions/cast/cast.js";
import { rowsPlan } from "../../plan/build.js";
import type { Plan } from "../../plan/plan.js";
import { resolveConstant } from "../expressions/constants.js";
import { type Environment, type Resolved, resolvedAs } from "../names/scope.js";

export const oneRow = (): Plan => rowsPlan([], [[]]);

export function resolveValues(node: OperatorOf<"values">, environment: Environment): Resolved {
  const { context } = environment;
  const rows = node.rows.map((cells) => cells.map((cell) => resolveConstant(cell, environment, "VALUES", true)));
  const names = node.columns ?? (rows[0] ?? []).map((_, i) => `col${i + 1}`);
  const ragged = rows.findIndex((row) => row.length !== names.length);
  if (ragged >= 0) {
    raise(
      "INVALID_INLINE_TABLE.NUM_COLUMNS_MISMATCH",
      `Row ${ragged + 1} has ${rows[ragged]?.length} values for ${names.length} columns.`,
    );
  }
  const fields = names.map((name, i) => {
    // An inline table keeps the rules from before ANSI mode, by which an int beside a float is a float.
    const type = widerType(
      rows.map((row) => (row[i] as Expr).type),
      { ...context, ansi: false },
      false,
    );
    return {
      name,
      type:
        type ??
        raise("INVALID_INLINE_TABLE.INCOMPATIBLE_TYPES_IN_INLINE_TABLE", `The values of ${name} differ in type.`),
    };
  });
  // Spark wraps some of these errors and not others.
  const evaluateCell = (cell: Expr) => tentatively(() => evaluate(cell));
  const evaluated = rows.map((row) => fields.map(({ type }, i) => evaluateCell(cast(row[i] as Expr, type, context))));
  return resolvedAs({ ...rowsPlan(fields, evaluated), cells: rows });
}
