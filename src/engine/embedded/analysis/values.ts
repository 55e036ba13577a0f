import { PredictedError } from "../../../errors.js";
import type * as ast from "../../../sql/ast.js";
import { BIGINT, isIntegral } from "../../../table/types.js";
import { widerType } from "../expressions/common-type.js";
import { evaluate } from "../expressions/evaluate.js";
import { type Expr, isFoldable } from "../expressions/expression.js";
import { raise, refuse, uncertain } from "../expressions/failures.js";
import { cast } from "../functions/cast/cast.js";
import { rowsPlan } from "../plan/build.js";
import { newColumn, type Plan } from "../plan/plan.js";
import { resolveExpression } from "./expressions.js";
import { type Environment, type Source, sourceOf, unbracketed } from "./scope.js";

export const oneRow = (): Plan => rowsPlan([], [[]]);

/** An expression that Spark must be able to evaluate before the query runs. */
export function resolveConstant(node: ast.Expression, environment: Environment, place: string): Expr {
  const notConstant = (): never => refuse(`anything but a constant in ${place}`);
  try {
    const expr = resolveExpression(node, { environment, columns: [] });
    return isFoldable(expr) ? expr : notConstant();
  } catch (error) {
    // Spark may find the column, and then fail for another reason.
    if (error instanceof PredictedError && error.condition?.startsWith("UNRESOLVED_COLUMN")) notConstant();
    throw error;
  }
}

export function resolveValues(node: ast.Values, environment: Environment): Source {
  const { context } = environment;
  const rows = node.rows.map((written) => {
    const row = unbracketed(written);
    const cells = row.kind === "struct" ? row.items.map((item) => item.expression) : [row];
    return cells.map((cell) => resolveConstant(cell, environment, "VALUES"));
  });
  const names = node.alias?.columns ?? (rows[0] ?? []).map((_, i) => `col${i + 1}`);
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
  const evaluated = rows.map((row) => fields.map(({ type }, i) => evaluateCell(cast(row[i] as Expr, type, context))));
  return sourceOf(rowsPlan(fields, evaluated), node.alias && [node.alias.name]);
}

/** Spark wraps some of these errors and not others. */
function evaluateCell(cell: Expr): ReturnType<typeof evaluate> {
  try {
    return evaluate(cell);
  } catch (error) {
    throw uncertain(error);
  }
}

export function resolveRange(args: readonly ast.Expression[], environment: Environment): Plan {
  const bounds = args.map((arg) => {
    const expr = resolveConstant(arg, environment, "range");
    const value = isIntegral(expr.type) ? evaluate(expr) : null;
    return value === null ? refuse("this argument of range") : BigInt(value as number | bigint);
  });
  const [start, end, step = 1n, partitions = 1n] = bounds.length === 1 ? [0n, ...bounds] : bounds;
  if (end === undefined || bounds.length > 4 || step === 0n || partitions < 1n) refuse("range with these arguments");
  const sql = `SELECT range FROM range(${start}, ${end}, ${step})`;
  return { kind: "native", output: [newColumn("id", BIGINT)], sql: () => sql, ordered: true };
}
