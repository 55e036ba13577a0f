import { type DataType, isFloating } from "../../../types/data-types.js";
import { absolute, pow10 } from "../../../types/decimal.js";
import type { Row, Value } from "../../../types/values.js";
import type { Aggregation } from "../expressions/expression.js";
import { compareValues } from "../expressions/ordering.js";
import type { Column } from "../plan/plan.js";
import { groupsOf } from "./arranging.js";
import type { Evaluation } from "./evaluation.js";
import { giveUp, requireAlike } from "./give-up.js";

function sum(values: readonly Value[], from: DataType, to: DataType): Value {
  if (isFloating(from)) return values.reduce((total: number, value) => total + (value as number), 0);
  const total = values.reduce((total: bigint, value) => total + BigInt(value as number | bigint), 0n);
  if (to.kind === "double") return Number(total);
  return absolute(total) < pow10(to.kind === "decimal" ? to.precision : 18) ? total : giveUp();
}

/** These skip nulls, and are null when nothing is left. */
const OF_PRESENT: Readonly<Record<string, (values: readonly Value[], from: DataType, to: DataType) => Value>> = {
  sum,
  min: (values) => values.reduce((a, b) => (compareValues(a, b) <= 0 ? a : b)),
  max: (values) => values.reduce((a, b) => (compareValues(a, b) >= 0 ? a : b)),
  bool_and: (values) => !values.includes(false),
  bool_or: (values) => values.includes(true),
};

function combiner({ name, type }: Aggregation, from: DataType): (values: readonly Value[]) => Value {
  if (name === "count") return (values) => BigInt(values.filter((value) => value !== null).length);
  if (name === "list") return (values) => (values.length > 0 ? values : null);
  if (name === "first" || name === "last") return (values) => values[0] ?? null;
  const combine = OF_PRESENT[name] ?? giveUp();
  return (values) => {
    const present = values.filter((value) => value !== null);
    return present.length > 0 ? combine(present, from, type) : null;
  };
}

/** What one of DuckDB's aggregate functions gives for some rows that have these columns. */
export function aggregator(aggregation: Aggregation, columns: readonly Column[], evaluation: Evaluation) {
  const { args, filter, distinct, order } = aggregation;
  const [arg, other] = args;
  if (!arg || other) giveUp();
  const read = evaluation.reader(arg, columns);
  const passes = filter && evaluation.reader(filter, columns);
  const combine = combiner(aggregation, arg.type);
  return (rows: readonly Row[]): Value => {
    evaluation.spend(rows.length + 1);
    const values = (passes ? rows.filter((row) => passes(row) === true) : rows).map(read);
    if (order !== undefined) requireAlike(values);
    return combine(distinct ? groupsOf(values, (value) => value).map(([value = null]) => value) : values);
  };
}
