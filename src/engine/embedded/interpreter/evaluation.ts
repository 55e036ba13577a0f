import { isNested } from "../../../types/data-types.js";
import type { Row, Value } from "../../../types/values.js";
import { longWork } from "../../long-work.js";
import type { NoiseWatch } from "../certainty/floats/noise-watch.js";
import { storedType } from "../duckdb/stored-types.js";
import { beginRow } from "../duckdb/too-big.js";
import { runsInJavaScript } from "../expressions/can-fail.js";
import { compile } from "../expressions/evaluate.js";
import { contains, type Expr, isRandom, type Subquery, type Thunk } from "../expressions/expression.js";
import { failingConstant } from "../expressions/folding.js";
import { compareValues } from "../expressions/ordering.js";
import { isPythonCall } from "../expressions/python-calls.js";
import { hasSubquery } from "../plan/conditions.js";
import type { Column, Plan, Rows } from "../plan/plan.js";
import { giveUp } from "./give-up.js";

/** In cells. Past about this, DuckDB is the quicker. */
const MOST_WORK = 30_000;
const LETTERS_IN_CELL = 64;

export type Reader = (row: Row) => Value;

/** One interpretation of a plan: the rows of its nodes so far, and the work that they took. */
export class Evaluation {
  private readonly known = new Map<Plan, readonly Row[]>();
  private readonly look = longWork();
  private work = 0;

  constructor(
    private readonly noise: NoiseWatch,
    private readonly operatorRows: (plan: Plan, evaluation: Evaluation) => readonly Row[],
  ) {}

  rowsOf(plan: Plan): readonly Row[] {
    const rows = this.known.get(plan) ?? this.operatorRows(plan, this);
    this.known.set(plan, rows);
    return rows;
  }

  /** Call before the work. */
  spend(cells: number): void {
    this.work += cells;
    if (this.work > MOST_WORK) giveUp();
  }

  leafRows(leaf: Rows): readonly Row[] {
    for (const column of leaf.output) {
      storedType(column.type);
      if (this.noise.recaller(leaf, column)) giveUp();
    }
    const rows = leaf.rows();
    this.spend(rows.length * (leaf.output.length + 1));
    return rows.map((row) => leaf.output.map((_, i) => this.held(row[i] ?? null)));
  }

  /** The expression's value in rows that have these columns. `gives` is the id of the column that it defines. */
  reader(expr: Expr, columns: readonly Column[], gives?: number): Reader {
    if (expr.kind === "column") {
      const index = columns.findIndex(({ id }) => id === expr.id);
      return index < 0 || expr.outer ? giveUp() : (row) => row[index] ?? null;
    }
    const { type } = expr;
    storedType(type);
    if (failingConstant(expr) || contains(expr, (part) => isRandom(part) || isPythonCall(part))) giveUp();
    let current: Row = [];
    const thunk = compile(expr, (input): Thunk => {
      if (input.kind !== "column" && input.kind !== "subquery") giveUp();
      const read = input.kind === "column" ? this.reader(input, columns) : this.subqueryReader(input, columns);
      return () => read(current);
    });
    const run = runsInJavaScript(expr)
      ? this.noise.watching({ run: thunk, type }, hasSubquery(expr) ? undefined : gives)
      : thunk;
    return (row) => {
      current = row;
      beginRow();
      this.look();
      return this.held(run([]));
    };
  }

  private subqueryReader({ form, args, plan }: Subquery, columns: readonly Column[]): Reader {
    const values = this.rowsOf(plan).map(([value = null]) => value);
    if (form === "exists") return () => values.length > 0;
    if (form === "value") return values.length > 1 ? giveUp() : () => values[0] ?? null;
    const [sought, other] = args;
    if (!sought || other || isNested(sought.type)) giveUp();
    const read = this.reader(sought, columns);
    return (row) => {
      this.spend(values.length);
      const value = read(row);
      if (value !== null && values.some((each) => compareValues(each, value) === 0)) return true;
      return values.includes(null) || (value === null && values.length > 0) ? null : false;
    };
  }

  /** A value that a column may hold. Equal values must be the same in every way, which -0.0 and 0.0 are not. */
  private held(value: Value): Value {
    if (typeof value === "number" && Object.is(value, -0)) giveUp();
    if (typeof value === "string" && !value.isWellFormed()) giveUp();
    if (typeof value === "string" || value instanceof Uint8Array) this.spend(value.length / LETTERS_IN_CELL);
    if (value instanceof Uint8Array) return new Uint8Array(value);
    if (value === null || typeof value !== "object") return value;
    this.spend(value.length);
    return value.map((part) => this.held(part));
  }
}
