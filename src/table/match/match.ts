import type { Value } from "../../types/values.js";
import { groupIndexes, matchNear, type Partners } from "./match-near.js";
import type { Point, Points } from "./point-index.js";

/** How values of one type are compared. */
export interface Comparer {
  /** Whether values with one shape may still differ, because they hold numbers that need only be near. */
  readonly approximate: boolean;
  /** All of a value that must agree exactly. Equal values have the same shape. */
  shape(value: Value): string;
  /** Adds the value's approximate numbers to a point: as many for each value of a shape, and within reach if equal. */
  place(value: Value, point: Point): void;
  equal(expected: Value, actual: Value): boolean;
}

/** Pairs equal values one to one, as many as can be. */
export function matchValues(expected: readonly Value[], actual: readonly Value[], comparer: Comparer): Partners {
  const partners: Partners = new Array(expected.length).fill(-1);
  const actualGroups = groupIndexes(actual.map(comparer.shape));
  const pointsOf = (values: readonly Value[]): Points => {
    const all: Point = { at: [], reach: [] };
    for (const value of values) comparer.place(value, all);
    return { ...all, count: values.length, axes: all.at.length / values.length };
  };
  for (const [shape, group] of groupIndexes(expected.map(comparer.shape))) {
    const others = actualGroups.get(shape);
    if (!others) continue;
    const left = group.map((index) => expected[index] ?? null);
    const right = others.map((index) => actual[index] ?? null);
    const fits = (a: number, b: number): boolean => comparer.equal(left[a] ?? null, right[b] ?? null);
    let inGroup: Partners;
    if (!comparer.approximate) inGroup = [...group.keys()];
    else if (left.length === 1 && right.length === 1) inGroup = [fits(0, 0) ? 0 : -1];
    else inGroup = matchNear(pointsOf(left), pointsOf(right), fits);
    for (const [at, index] of group.entries()) partners[index] = others[inGroup[at] ?? -1] ?? -1;
  }
  return partners;
}

/** Whether the expected values come among the actual ones in this order. The first fit is always the best here. */
export function isSubsequence(expected: readonly Value[], actual: readonly Value[], comparer: Comparer): boolean {
  let found = 0;
  for (const value of actual) {
    if (found < expected.length && comparer.equal(expected[found] ?? null, value)) found++;
  }
  return found === expected.length;
}
