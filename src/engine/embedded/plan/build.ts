import type { Field } from "../../../types/data-types.js";
import type { Row } from "../../../types/values.js";
import type { Aggregation, Expr } from "../expressions/expression.js";
import { remembered } from "../expressions/remembered.js";
import {
  type Column,
  type Computed,
  newColumn,
  newColumns,
  type Plan,
  type Project,
  type Rows,
  reference,
} from "./plan.js";

export const rowsPlan = (fields: readonly Field[], rows: readonly Row[]): Rows => ({
  kind: "rows",
  output: newColumns(fields),
  rows: () => rows,
  ordered: true,
});

export const computed = <E extends Expr>(expr: E, name = ""): Computed<E> => ({
  column: newColumn(name, expr.type),
  expr,
});

/** A long chain of projections shares these. */
export const kept: (column: Column) => Computed = remembered((column) => ({ column, expr: reference(column) }));

export const project = (input: Plan, items: readonly Computed[]): Project => ({
  kind: "project",
  input,
  items,
  output: items.map((item) => item.column),
});

export const only = (input: Plan, columns: readonly Column[]): Project => project(input, columns.map(kept));

/** The plan with more columns. */
export const extend = (input: Plan, items: readonly Computed[]): Plan =>
  items.length === 0 ? input : project(input, [...input.output.map(kept), ...items]);

/** These columns of the plan under new ids, so that it can be joined to itself. */
export const relabel = (input: Plan, columns: readonly Column[] = input.output): Project =>
  project(
    input,
    columns.map((column) => computed(reference(column), column.name)),
  );

/** The parts of a chain of ANDs. */
export function conjuncts(condition: Expr): Expr[] {
  const parts: Expr[] = [];
  const pending = [condition];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (next.kind === "operation" && next.role === "and") pending.push(...next.args.toReversed());
    else parts.push(next);
  }
  return parts;
}

export const filter = (input: Plan, conditions: readonly Expr[]): Plan =>
  conditions.length === 0
    ? input
    : { kind: "filter", input, conditions: conditions.flatMap(conjuncts), output: input.output };

export const aggregate = (input: Plan, keys: readonly Column[], items: readonly Computed<Aggregation>[]): Plan => ({
  kind: "aggregate",
  input,
  keys,
  items,
  output: [...keys, ...items.map((item) => item.column)],
});

export const unionAll = (inputs: readonly Plan[], output: readonly Column[]): Plan => ({
  kind: "setOperation",
  operator: "union",
  all: true,
  inputs,
  output,
});

/** The same rows, in an order that Spark leaves open. */
export const shuffled = (input: Plan): Plan => ({ ...only(input, input.output), shuffles: true });
