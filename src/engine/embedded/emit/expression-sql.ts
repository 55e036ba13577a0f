import { type DataType, holdsType, isFloating, isNested } from "../../../types/data-types.js";
import type { Value } from "../../../types/values.js";
import { duckdbLiteral } from "../duckdb/literals.js";
import { storedType } from "../duckdb/stored-types.js";
import { runsInJavaScript } from "../expressions/can-fail.js";
import { compile } from "../expressions/evaluate.js";
import {
  contains,
  type Expr,
  isRandom,
  type Operation,
  type SortKey,
  type Subquery,
} from "../expressions/expression.js";
import { refuse } from "../expressions/failures.js";
import { becomesConstant, failingConstant, literalOf } from "../expressions/folding.js";
import type { Plan } from "../plan/plan.js";
import type { Placement, Runtime } from "./runtime.js";

export const columnName = ({ id }: { readonly id: number }): string => `c${id}`;

/** DuckDB reads a sorted column back from its key, which makes 0.0 of -0.0, so the key must not be the column itself. */
export const sortedAs = (sql: string, type: DataType): string =>
  isFloating(type)
    ? `(${sql} + 0.0)`
    : holdsType(type, isFloating)
      ? `CASE WHEN ${sql} IS NOT NULL THEN [${sql}] END`
      : sql;

/** Writes the expressions that stand at one placement in DuckDB's SQL. */
export class ExpressionWriter {
  private readonly runtime: Runtime;
  private readonly placement: Placement;
  private readonly subquerySql: (plan: Plan) => string;

  constructor(runtime: Runtime, placement: Placement, subquerySql: (plan: Plan) => string) {
    this.runtime = runtime;
    this.placement = placement;
    this.subquerySql = subquerySql;
  }

  write(expr: Expr): string {
    switch (expr.kind) {
      case "column":
        return columnName(expr);
      case "constant":
        return this.constant(expr.value, expr.type);
      case "subquery":
        return this.subquery(expr);
      case "operation": {
        const literal = literalOf(expr);
        if (literal) return this.constant(literal.value, expr.type);
        const isJavaScript = runsInJavaScript(expr);
        const failure = (isJavaScript || becomesConstant(expr)) && failingConstant(expr);
        if (failure) this.runtime.suspect(failure, this.placement);
        return isJavaScript ? this.javaScript(expr) : this.native(expr);
      }
      default:
        return refuse("an aggregate or window function outside a select list, HAVING or ORDER BY");
    }
  }

  /** The operation's DuckDB form, whatever its arguments are written in. */
  native({ duckdb, args, type }: Operation): string {
    const sql = duckdb?.(...args.map((arg) => this.write(arg)));
    // Values are read from memory by their Spark type, so DuckDB's own idea of the type must not survive.
    return type.kind === "boolean" ? `(${sql})` : `CAST(${sql} AS ${storedType(type)})`;
  }

  sortKey({ expr, descending, nullsFirst }: SortKey): string {
    return `${sortedAs(this.write(expr), expr.type)} ${descending ? "DESC" : "ASC"} NULLS ${nullsFirst ? "FIRST" : "LAST"}`;
  }

  private constant(value: Value, type: DataType): string {
    const wellFormed = typeof value !== "string" || value.isWellFormed();
    const literal = wellFormed ? duckdbLiteral(value, type) : undefined;
    return literal ?? this.runtime.call({ type, inputs: [], volatile: false, run: () => value }, [], this.placement);
  }

  private subquery({ form, args, plan, type }: Subquery): string {
    const sql = this.subquerySql(plan);
    if (form === "exists") return `EXISTS (${sql})`;
    const only = `(SELECT ${plan.output.map(columnName).join()} FROM (${sql}))`;
    if (form === "value") return isNested(type) ? `CAST(${only} AS ${storedType(type)})` : only;
    // Spark never computes what is looked for when the subquery is empty, or when NOT IN finds a null there.
    const unsure = new ExpressionWriter(this.runtime, { ...this.placement, sure: false }, this.subquerySql);
    return `(${args.map((arg) => unsure.write(arg)).join()} IN ${only})`;
  }

  private javaScript(expr: Operation): string {
    const inputs = new Map<number | Expr, { expr: Expr; index: number }>();
    let row: readonly Value[] = [];
    const thunk = compile(expr, (input) => {
      const key = input.kind === "column" ? input.id : input;
      const { index } = inputs.get(key) ?? { index: inputs.size };
      inputs.set(key, { expr: input, index });
      return () => row[index] ?? null;
    });
    const args = [...inputs.values()].map((input) => input.expr);
    const run = (values: readonly Value[]): Value => {
      row = values;
      return thunk();
    };
    const volatile = args.length === 0 || contains(expr, isRandom);
    const callback = { type: expr.type, inputs: args.map((arg) => arg.type), volatile, run };
    return this.runtime.call(
      callback,
      args.map((arg) => this.write(arg)),
      this.placement,
    );
  }
}
