import type { Row, Value } from "../../../types/values.js";
import type { SortKey } from "../expressions/expression.js";
import { compareValues, valueKey } from "../expressions/ordering.js";
import type { Column } from "../plan/plan.js";
import type { Evaluation } from "./evaluation.js";

/** The items that have equal keys, in the order in which each key first comes. */
export function groupsOf<T>(items: readonly T[], keyOf: (item: T) => Value): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = valueKey(keyOf(item));
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** The places of the rows in sorted order, with those that tie in one run. */
export function runsOfPeers(
  rows: readonly Row[],
  keys: readonly SortKey[],
  columns: readonly Column[],
  evaluation: Evaluation,
): number[][] {
  evaluation.spend(rows.length * (keys.length + 1));
  const readers = keys.map(({ expr }) => evaluation.reader(expr, columns));
  const values = rows.map((row) => readers.map((read) => read(row)));
  const compare = ([a = 0]: readonly number[], [b = 0]: readonly number[]): number => {
    for (const [i, { descending, nullsFirst }] of keys.entries()) {
      const [x, y] = [values[a]?.[i] ?? null, values[b]?.[i] ?? null];
      const order = compareValues(x, y);
      if (order !== 0) return (x === null || y === null ? !nullsFirst : descending) ? -order : order;
    }
    return 0;
  };
  return groupsOf([...rows.keys()], (at) => values[at] ?? null).sort(compare);
}
