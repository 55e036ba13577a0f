import { type Field, typeText } from "../../types/data-types.js";
import type { Row } from "../../types/values.js";
import type { Zone } from "../../types/zone.js";
import { cellText } from "../cell-text.js";
import { comparerFor, type Leeway, tupleComparer } from "../match/comparer.js";
import { isSubsequence, matchValues } from "../match/match.js";
import { type Diff, type DiffCell, type DiffRow, firstOfEach, MAX_LISTED } from "./diff.js";
import { locate } from "./locate.js";
import { pairRows } from "./pair-rows.js";

/** Two sets of rows with the same columns, and what it takes for them to agree. */
export interface Comparison {
  readonly columns: readonly (Field & { readonly leeway: Leeway })[];
  readonly expected: readonly Row[];
  readonly actual: readonly Row[];
  readonly allowExtraRows: boolean;
  readonly inOrder: boolean;
  readonly zone: Zone;
}

type Marked = Omit<DiffRow, "cells">;

/** Undefined exactly when the rows can be paired one to one. */
export function findDiff(comparison: Comparison): Diff | undefined {
  const { columns, expected, actual, allowExtraRows, inOrder } = comparison;
  const comparers = columns.map(({ type, leeway }) => comparerFor(type, leeway));
  const rowComparer = tupleComparer(comparers);
  const sizeFits = allowExtraRows || expected.length === actual.length;
  if (sizeFits && isSubsequence(expected, actual, rowComparer)) return undefined;
  const partners = matchValues(expected, actual, rowComparer);
  const expectedLeft = [...partners.keys()].filter((index) => partners[index] === -1);
  const sameRows = sizeFits && expectedLeft.length === 0;
  if (sameRows && !inOrder) return undefined;

  const matched = new Set(partners);
  const actualLeft = [...actual.keys()].filter((index) => !matched.has(index));
  const { key, changed } = pairRows(
    { rows: expected, left: expectedLeft },
    { rows: actual, left: actualLeft },
    comparers,
  );
  const accounted = new Set(changed.values());
  const marked: Record<DiffRow["kind"], Marked[]> = { changed: [], missing: [], unexpected: [], moved: [] };
  const mark = (row: Marked) => marked[row.kind].push(row);
  for (const expectedIndex of expectedLeft) {
    const actualIndex = changed.get(expectedIndex);
    mark({ kind: actualIndex === undefined ? "missing" : "changed", expectedIndex, actualIndex });
  }
  for (const actualIndex of allowExtraRows ? [] : actualLeft) {
    if (!accounted.has(actualIndex)) mark({ kind: "unexpected", actualIndex });
  }
  for (const expectedIndex of sameRows ? outOfOrder(partners) : []) {
    mark({ kind: "moved", expectedIndex, actualIndex: partners[expectedIndex] });
  }
  return {
    columns: columns.map(({ name, type }, at) => ({ name, type: typeText(type), identifies: key.includes(at) })),
    rows: firstOfEach(Object.values(marked).flat(), MAX_LISTED).map((row) => ({
      ...row,
      cells: cellsOf(row, comparison),
    })),
    counts: {
      changed: marked.changed.length,
      missing: marked.missing.length,
      unexpected: marked.unexpected.length,
      moved: marked.moved.length,
      matching: expected.length - expectedLeft.length - marked.moved.length,
    },
  };
}

function cellsOf(row: Marked, { columns, expected, actual, zone }: Comparison): DiffCell[] {
  return columns.map(({ type, leeway }, at) => {
    const wanted = expected[row.expectedIndex ?? -1]?.[at];
    const found = actual[row.actualIndex ?? -1]?.[at];
    const differs = wanted !== undefined && found !== undefined && !comparerFor(type, leeway).equal(wanted, found);
    const place = differs && locate(wanted, found, type, leeway, zone);
    return {
      ...(wanted !== undefined && { expected: cellText(wanted, type, zone) }),
      ...(found !== undefined && { actual: cellText(found, type, zone) }),
      differs,
      ...(place && { place }),
    };
  });
}

/** The fewest rows whose moving would put the rest in order: those outside a longest rising run. */
function outOfOrder(positions: readonly number[]): number[] {
  const runEnds: number[] = [];
  const before: number[] = [];
  for (const [index, position] of positions.entries()) {
    let low = 0;
    for (let high = runEnds.length; low < high; ) {
      const middle = (low + high) >> 1;
      if ((positions[runEnds[middle] ?? 0] ?? 0) < position) low = middle + 1;
      else high = middle;
    }
    before[index] = runEnds[low - 1] ?? -1;
    runEnds[low] = index;
  }
  const inRun = new Set<number>();
  for (let index = runEnds.at(-1) ?? -1; index >= 0; index = before[index] ?? -1) inRun.add(index);
  return [...positions.keys()].filter((index) => !inRun.has(index));
}
