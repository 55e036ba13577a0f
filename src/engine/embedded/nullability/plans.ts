import type { Nullability } from "../../engine.js";
import type { Expr } from "../expressions/expression.js";
import type { Column, Native, Plan, Rows, SetOperation } from "../plan/plan.js";
import { widened } from "./casts.js";
import { Expressions } from "./expressions.js";
import {
  agreed,
  every,
  fitted,
  type Maybe,
  merged,
  nullableThroughout,
  partOf,
  UNKNOWN,
  withNullable,
} from "./nullable.js";

/** By the column's id. */
type Columns = ReadonlyMap<number, Nullability>;

const NO_COLUMNS: Columns = new Map();

const byId = (columns: readonly Column[], of: (column: Column, place: number) => Nullability): Columns =>
  new Map(columns.map((column, i) => [column.id, of(column, i)]));

const padded = (columns: Columns): Columns => new Map([...columns].map(([id, each]) => [id, withNullable(each, true)]));

function combined({ operator }: SetOperation, sides: readonly Nullability[]): Nullability {
  const all = merged(sides);
  if (operator === "union") return all;
  // The parts are the left side's, unless Spark widens the type of some column.
  const [left = UNKNOWN] = sides;
  const nullable = operator === "except" ? left.nullable : every(sides.map((side) => side.nullable));
  return withNullable(agreed(left, all), nullable);
}

class Plans {
  private readonly known = new Map<Plan, Columns>();
  /** The columns of the queries around the current one, innermost last. */
  private readonly outer: Columns[] = [];

  constructor(private readonly ansi: Maybe) {}

  outputOf(plan: Plan): Nullability[] {
    const columns = this.columnsOf(plan);
    return plan.output.map(({ id, type }) => columns.get(id) ?? fitted(UNKNOWN, type));
  }

  private columnsOf(plan: Plan): Columns {
    const columns = this.known.get(plan) ?? this.compute(plan);
    this.known.set(plan, columns);
    return columns;
  }

  private inside<T>(columns: Columns, work: () => T): T {
    this.outer.push(columns);
    const result = work();
    this.outer.pop();
    return result;
  }

  private expressionsOver(columns: Columns): Expressions {
    return new Expressions({
      ansi: this.ansi,
      column: (id) => columns.get(id) ?? this.outer.findLast((around) => around.has(id))?.get(id),
      subquery: (plan) => this.inside(columns, () => this.outputOf(plan)),
    });
  }

  private compute(plan: Plan): Columns {
    switch (plan.kind) {
      case "rows":
      case "native":
        return this.ofLeaf(plan);
      case "filter":
      case "sort":
      case "limit":
        return this.columnsOf(plan.input);
      case "project":
      case "aggregate":
      case "windows": {
        const input = this.columnsOf(plan.input);
        const expressions = this.expressionsOver(input);
        const added = plan.items.map(({ column, expr }) => [column.id, expressions.of(expr)] as const);
        return new Map(plan.kind === "project" ? added : [...input, ...added]);
      }
      case "unnest": {
        const input = this.columnsOf(plan.input);
        const element = partOf(input.get(plan.array.id) ?? UNKNOWN);
        return new Map(input).set(plan.element.id, fitted(element, plan.element.type));
      }
      case "join": {
        const { type } = plan;
        const left = this.columnsOf(plan.left);
        if (type === "semi" || type === "anti") return left;
        const right = this.inside(left, () => this.columnsOf(plan.right));
        return new Map([
          ...(type === "right" || type === "full" ? padded(left) : left),
          ...(type === "left" || type === "full" ? padded(right) : right),
        ]);
      }
      case "setOperation": {
        const inputs = plan.inputs.map((input) => this.outputOf(input));
        const sides = (i: number): Nullability[] => inputs.map((input) => input[i] ?? UNKNOWN);
        return byId(plan.output, ({ type }, i) => fitted(combined(plan, sides(i)), type));
      }
    }
  }

  /** That of each kind of row in a leaf that is no table. */
  private rowsOf(leaf: Rows | Native): Nullability[][] {
    const { recursion, levelOf }: Partial<Native> = leaf.kind === "native" ? leaf : {};
    if (recursion) return [this.outputOf(recursion.first), this.outputOf(recursion.next)];
    if (levelOf) return [this.outputOf(levelOf).map((column) => withNullable(column, true))];
    const expressions = this.expressionsOver(NO_COLUMNS);
    const ofCell = (cell: Expr, i: number): Nullability => {
      const written = expressions.of(cell);
      // Spark's ResolveInlineTables heeds what a cast does to the parts, but not to the cell.
      return withNullable(widened(written, cell.type, leaf.output[i]?.type ?? cell.type), written.nullable);
    };
    return leaf.cells?.map((row) => row.map(ofCell)) ?? [[]];
  }

  private ofLeaf(leaf: Rows | Native): Columns {
    const { output, notNull } = leaf;
    if (notNull || leaf.given || leaf.files)
      return byId(output, ({ type }, i) => nullableThroughout(type, !notNull?.[i]));
    const rows = this.rowsOf(leaf);
    return byId(output, ({ type }, i) => fitted(merged(rows.map((row) => row[i] ?? fitted(UNKNOWN, type))), type));
  }
}

/** That of each column in Spark's analyzed plan, which is what a DataFrame's schema shows. */
export function nullabilityOf(plan: Plan, ansi: Maybe): Nullability[] {
  try {
    return new Plans(ansi).outputOf(plan);
  } catch (error) {
    // A plan too deep for the stack still has its rows.
    if (error instanceof RangeError) return plan.output.map(({ type }) => fitted(UNKNOWN, type));
    throw error;
  }
}
