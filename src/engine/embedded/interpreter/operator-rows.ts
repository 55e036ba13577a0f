import type { Row, Value } from "../../../types/values.js";
import type { Expr } from "../expressions/expression.js";
import { valueKey } from "../expressions/ordering.js";
import {
  type Aggregate,
  type Column,
  type Join,
  type Limit,
  type Plan,
  reference,
  type SetOperation,
  type Unnest,
} from "../plan/plan.js";
import { isOrdered } from "../plan/properties.js";
import { aggregator } from "./aggregations.js";
import { groupsOf, runsOfPeers } from "./arranging.js";
import type { Evaluation } from "./evaluation.js";
import { giveUp, requireAlike } from "./give-up.js";
import { windowValues } from "./windows.js";

/** Rows that have these columns, as the plan's output has them. */
function asOutput(plan: Plan, columns: readonly Column[], rows: readonly Row[], evaluation: Evaluation) {
  if (plan.output === columns) return rows;
  return computedRows(
    plan.output.map((column) => ({ column, expr: reference(column) })),
    columns,
    rows,
    evaluation,
  );
}

function computedRows(
  items: readonly { column: Column; expr: Expr }[],
  columns: readonly Column[],
  rows: readonly Row[],
  evaluation: Evaluation,
): Row[] {
  evaluation.spend((rows.length + 1) * items.length);
  const readers = items.map(({ column, expr }) => evaluation.reader(expr, columns, column.id));
  return rows.map((row) => readers.map((read) => read(row)));
}

/** No condition shields another, so that any error that Spark's order could meet is met. */
function allHold(conditions: readonly Expr[], columns: readonly Column[], evaluation: Evaluation) {
  const readers = conditions.map((condition) => evaluation.reader(condition, columns));
  return (row: Row): boolean => readers.reduce((holds, read) => read(row) === true && holds, true);
}

function joinRows(plan: Join, evaluation: Evaluation): readonly Row[] {
  const { type, left, right, conditions } = plan;
  const [lefts, rights] = [evaluation.rowsOf(left), evaluation.rowsOf(right)];
  const columns = [...left.output, ...right.output];
  evaluation.spend(lefts.length * rights.length * (conditions.length + 1));
  const matches = allHold(conditions, columns, evaluation);
  const nulls = (side: Plan): Row => side.output.map(() => null);
  const matched = new Set<Row>();
  const rows = lefts.flatMap((row): Row[] => {
    const pairs: Row[] = [];
    for (const other of rights) {
      const pair = row.concat(other);
      if (!matches(pair)) continue;
      pairs.push(pair);
      matched.add(other);
    }
    if (type === "semi") return pairs.slice(0, 1);
    if (pairs.length > 0) return type === "anti" ? [] : pairs;
    return type === "inner" || type === "right" ? [] : [[...row, ...nulls(right)]];
  });
  const unmatched = type === "right" || type === "full" ? rights.filter((row) => !matched.has(row)) : [];
  return asOutput(plan, columns, [...rows, ...unmatched.map((row) => [...nulls(left), ...row])], evaluation);
}

function aggregateRows(plan: Aggregate, evaluation: Evaluation): readonly Row[] {
  const { input, keys, items } = plan;
  const rows = evaluation.rowsOf(input);
  const readers = keys.map((key) => evaluation.reader(reference(key), input.output));
  const keyOf = (row: Row): Row => readers.map((read) => read(row));
  const aggregators = items.map(({ expr }) => aggregator(expr, input.output, evaluation));
  const groups = keys.length === 0 ? [rows] : groupsOf(rows, keyOf);
  const found = groups.map((group) => [...keyOf(group[0] ?? []), ...aggregators.map((of) => of(group))]);
  return asOutput(plan, [...keys, ...items.map(({ column }) => column)], found, evaluation);
}

function unnestRows(plan: Unnest, evaluation: Evaluation): readonly Row[] {
  const { input, array, element } = plan;
  const read = evaluation.reader(reference(array), input.output);
  const rows = evaluation.rowsOf(input).flatMap((row) => {
    const values = (read(row) ?? []) as readonly Value[];
    evaluation.spend(values.length);
    return values.map((value) => [...row, value]);
  });
  return asOutput(plan, [...input.output, element], rows, evaluation);
}

function setOperationRows({ operator, all, inputs }: SetOperation, evaluation: Evaluation): readonly Row[] {
  const sides = inputs.map((input) => evaluation.rowsOf(input));
  evaluation.spend(sides.reduce((sum, rows) => sum + rows.length, 0));
  if (operator === "union" && all) return sides.flat();
  if (operator === "union") return groupsOf(sides.flat(), (row) => row).flatMap((group) => group.slice(0, 1));
  const [first = [], second = [], third] = sides;
  if (third) giveUp();
  const counts = new Map(groupsOf(second, (row) => row).map((group) => [valueKey(group[0] ?? null), group.length]));
  return groupsOf(first, (row) => row).flatMap((group) => {
    const kept = all ? group : group.slice(0, 1);
    const others = counts.get(valueKey(group[0] ?? null)) ?? 0;
    return operator === "intersect" ? kept.slice(0, others) : kept.slice(others);
  });
}

function limitRows({ input, count = Infinity, offset }: Limit, evaluation: Evaluation): readonly Row[] {
  const rows = evaluation.rowsOf(input);
  if (!isOrdered(input)) requireAlike(rows);
  return rows.slice(offset, offset + count);
}

/** The rows of one node of a plan. */
export function operatorRows(plan: Plan, evaluation: Evaluation): readonly Row[] {
  switch (plan.kind) {
    case "rows":
      return evaluation.leafRows(plan);
    case "native":
      return giveUp();
    case "project":
      return computedRows(plan.items, plan.input.output, evaluation.rowsOf(plan.input), evaluation);
    case "filter": {
      const [rows, columns] = [evaluation.rowsOf(plan.input), plan.input.output];
      evaluation.spend(rows.length * plan.conditions.length);
      return asOutput(plan, columns, rows.filter(allHold(plan.conditions, columns, evaluation)), evaluation);
    }
    case "join":
      return joinRows(plan, evaluation);
    case "aggregate":
      return aggregateRows(plan, evaluation);
    case "windows": {
      const [rows, columns] = [evaluation.rowsOf(plan.input), plan.input.output];
      const added = plan.items.map(({ expr }) => windowValues(expr, rows, columns, evaluation));
      const longer = rows.map((row, at) => [...row, ...added.map((values) => values[at] ?? null)]);
      return asOutput(plan, [...columns, ...plan.items.map(({ column }) => column)], longer, evaluation);
    }
    case "unnest":
      return unnestRows(plan, evaluation);
    case "setOperation":
      return setOperationRows(plan, evaluation);
    case "sort": {
      const [rows, columns] = [evaluation.rowsOf(plan.input), plan.input.output];
      const runs = runsOfPeers(rows, plan.keys, columns, evaluation).map((run) => run.map((at) => rows[at] as Row));
      runs.forEach(requireAlike);
      return asOutput(plan, columns, runs.flat(), evaluation);
    }
    case "limit":
      return asOutput(plan, plan.input.output, limitRows(plan, evaluation), evaluation);
  }
}
