import { resolveExpression } from "../../../src/engine/embedded/analysis/expressions/resolve-expression.js";
import { qualified } from "../../../src/engine/embedded/analysis/names/scope.js";
import { topEnvironment } from "../../../src/engine/embedded/analysis/operators/resolve-operator.js";
import { compile } from "../../../src/engine/embedded/expressions/evaluate.js";
import { refuse } from "../../../src/engine/embedded/expressions/failures.js";
import { newColumns } from "../../../src/engine/embedded/plan/plan.js";
import { SparkError } from "../../../src/errors.js";
import { plain } from "../../../src/sql/lower/queries.js";
import { parseExpression } from "../../../src/sql/parse.js";
import type { DataType } from "../../../src/types/data-types.js";
import type { Row, Table, Value } from "../../../src/types/values.js";
import { UTC } from "../../../src/types/zone.js";

export type Trial =
  | { readonly kind: "works" | "fails" | "huge"; readonly type: DataType }
  | { readonly kind: "ill-typed" | "unanswered" };

export type Try = (expression: string, ansi: boolean) => Trial;

const MAX_LENGTH = 2000;

const isHuge = (value: Value): boolean =>
  (typeof value === "string" || Array.isArray(value) || value instanceof Uint8Array) &&
  (value.length > MAX_LENGTH || (Array.isArray(value) && value.some(isHuge)));

/** A quick look at an expression over the table, without DuckDB. It steers the generator and judges nothing. */
export function trialsOn(table: Table): Try {
  const columns = qualified(newColumns(table.columns));
  return (expression, ansi) => {
    const context = { ansi, zone: UTC, now: () => 0n };
    const environment = topEnvironment(context, () => refuse("a table"));
    let type: DataType | undefined;
    try {
      const expr = resolveExpression(plain.expression(parseExpression(expression)), { environment, columns });
      type = expr.type;
      let row: Row = [];
      const run = compile(expr, (input) => {
        const index = columns.findIndex(({ id }) => input.kind === "column" && id === input.id);
        return () => row[index] ?? null;
      });
      for (row of table.rows) if (isHuge(run())) return { kind: "huge", type };
      return { kind: "works", type };
    } catch (error) {
      if (!(error instanceof SparkError)) return { kind: "unanswered" };
      return type ? { kind: "fails", type } : { kind: "ill-typed" };
    }
  };
}
