import type { Row, Value } from "../../types/values.js";
import type { Comparer } from "../match/match.js";

export type SideName = "expected" | "actual";

/** A column with a number for each distinct value, and how often each side has it. */
export interface Coded extends Record<SideName, { readonly codes: Int32Array; readonly counts: Int32Array }> {
  readonly distinct: number;
  readonly approximate: boolean;
}

export function codeColumns(expected: readonly Row[], actual: readonly Row[], comparers: readonly Comparer[]): Coded[] {
  return comparers.map((comparer, at) => {
    const known = new Map<Value, number>();
    const codeOf = (row: Row): number => {
      const value = row[at] ?? null;
      const identity = typeof value === "object" && value !== null ? nestedIdentity(value, comparer) : value;
      const code = known.get(identity) ?? known.size;
      if (code === known.size) known.set(identity, code);
      return code;
    };
    const expectedCodes = new Int32Array(expected.map(codeOf));
    const actualCodes = new Int32Array(actual.map(codeOf));
    const side = (codes: Int32Array) => {
      const counts = new Int32Array(known.size);
      for (const code of codes) counts[code] = (counts[code] ?? 0) + 1;
      return { codes, counts };
    };
    const { approximate } = comparer;
    return { expected: side(expectedCodes), actual: side(actualCodes), distinct: known.size, approximate };
  });
}

function nestedIdentity(value: Value, comparer: Comparer): string {
  const point = { at: [], reach: [] };
  comparer.place(value, point);
  return comparer.shape(value) + point.at.join();
}

export const isConstant = (column: Coded): boolean => column.distinct <= 1;

export function keyOf(columns: readonly Coded[], side: SideName, row: number): number | string {
  if (columns.length === 1) return columns[0]?.[side].codes[row] ?? 0;
  return columns.map((column) => column[side].codes[row]).join();
}

function isUnique(columns: readonly Coded[], side: SideName): boolean {
  const [first] = columns;
  if (!first || columns.length === 1) return !!first?.[side].counts.every((count) => count <= 1);
  const seen = new Set<number | string>();
  return first[side].codes.every((_, row) => seen.add(keyOf(columns, side, row)).size > row);
}

const MAX_KEY_COLUMNS = 4;

/**
 * The columns that identify a row. People put them first, so these are the fewest leading columns that tell all rows
 * apart, unless one later column does too and brings more of the leftover rows together.
 */
export function chooseKey(coded: readonly Coded[], expectedLeft: readonly number[], actualLeft: readonly number[]) {
  const columnsOf = (key: readonly number[]): Coded[] => key.flatMap((at) => coded[at] ?? []);
  const leading = coded.slice(1, MAX_KEY_COLUMNS + 1).map((_, last) => [...Array(last + 1).keys()]);
  const single = coded.flatMap((column, at) => (at > 0 && !column.approximate ? [[at]] : []));
  const isKey = (key: readonly number[]) => isUnique(columnsOf(key), "expected") && isUnique(columnsOf(key), "actual");
  // A row that a join has doubled does not stop its id from being the key.
  const first = leading.find(isKey) ?? leading.find((key) => isUnique(columnsOf(key), "expected"));
  let best: number[] = [];
  let mostPaired = first ? -1 : 0;
  for (const key of [...(first ? [first] : []), ...single.filter(isKey)]) {
    const columns = columnsOf(key);
    const present = new Set(actualLeft.map((row) => keyOf(columns, "actual", row)));
    const paired = expectedLeft.filter((row) => present.has(keyOf(columns, "expected", row))).length;
    if (paired > mostPaired) [best, mostPaired] = [key, paired];
  }
  return best;
}
