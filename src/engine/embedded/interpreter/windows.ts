import type { Row, Value } from "../../../types/values.js";
import type { Aggregation } from "../expressions/expression.js";
import type { Column } from "../plan/plan.js";
import { aggregator } from "./aggregations.js";
import { groupsOf, runsOfPeers } from "./arranging.js";
import type { Evaluation } from "./evaluation.js";
import { giveUp, requireAlike } from "./give-up.js";

/** Where a row stands in its sorted partition. Its peers are the rows from `first` to just before `end`. */
interface Position {
  readonly rows: readonly Row[];
  readonly at: number;
  readonly first: number;
  readonly end: number;
  /** How many runs of peers come before its own. */
  readonly run: number;
}

type WindowFunction = (position: Position) => Value;

const RANKINGS: Readonly<Record<string, WindowFunction>> = {
  row_number: ({ at }) => at + 1,
  rank: ({ first }) => first + 1,
  dense_rank: ({ run }) => run + 1,
};

const FRAME_ENDS: Readonly<Record<string, (position: Position) => number>> = {
  "ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING": ({ rows }) => rows.length,
  "ROWS BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW": ({ at }) => at + 1,
  "RANGE BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW": ({ end }) => end,
};

function windowFunction(aggregation: Aggregation, columns: readonly Column[], evaluation: Evaluation): WindowFunction {
  const { name, args, window, ignoreNulls } = aggregation;
  if (ignoreNulls) giveUp();
  if (window?.frame !== undefined) {
    const endOf = FRAME_ENDS[window.frame] ?? giveUp();
    const aggregate = aggregator(aggregation, columns, evaluation);
    return (position) => aggregate(position.rows.slice(0, endOf(position)));
  }
  if (name !== "lag" && name !== "lead") return RANKINGS[name] ?? giveUp();
  const [value = giveUp(), offset = giveUp(), otherwise = giveUp()] = args.map((arg) =>
    evaluation.reader(arg, columns),
  );
  return ({ rows, at }) => {
    const row = rows[at] as Row;
    const neighbour = rows[at + (offset(row) as number) * (name === "lag" ? -1 : 1)];
    return neighbour ? value(neighbour) : otherwise(row);
  };
}

/** A window function's value for each of the rows. */
export function windowValues(
  aggregation: Aggregation,
  all: readonly Row[],
  columns: readonly Column[],
  evaluation: Evaluation,
): Value[] {
  const { partitionBy, orderBy, splitsTies } = aggregation.window ?? giveUp();
  const valueAt = windowFunction(aggregation, columns, evaluation);
  const readers = partitionBy.map((key) => evaluation.reader(key, columns));
  const rowAt = (place: number): Row => all[place] as Row;
  const values: Value[] = [];
  const runs = runsOfPeers(
    all,
    [...partitionBy.map((expr) => ({ expr, descending: false, nullsFirst: true })), ...orderBy],
    columns,
    evaluation,
  );
  for (const partition of groupsOf(runs, ([place = 0]) => readers.map((read) => read(rowAt(place))))) {
    const rows = partition.flat().map(rowAt);
    let first = 0;
    for (const [run, places] of partition.entries()) {
      if (splitsTies) requireAlike(places.map(rowAt));
      const end = first + places.length;
      for (const [i, place] of places.entries()) values[place] = valueAt({ rows, at: first + i, first, end, run });
      first = end;
    }
  }
  return values;
}
