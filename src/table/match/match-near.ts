import { type Point, PointIndex } from "./point-index.js";

/** For each expected item, the index of its partner among the actual ones, or -1. */
export type Partners = number[];

type Fits = (expected: number, actual: number) => boolean;

/**
 * Pairs as many items as can be paired, where nearness is not transitive and so the first fit may be the wrong one.
 * Two quick guesses settle most data, and augmenting paths make the better guess a maximum matching.
 */
export function matchNear(expected: readonly Point[], actual: readonly Point[], fits: Fits): Partners {
  const order = ascending(expected);
  if (expected.length === actual.length) {
    const partners: Partners = new Array(expected.length).fill(-1);
    for (const [rank, index] of ascending(actual).entries()) partners[order[rank] ?? 0] = index;
    if (partners.every((partner, index) => fits(index, partner))) return partners;
  }
  const index = new PointIndex(actual);
  const complete = (partners: Partners, prefer: "near" | "low"): Partners => {
    index.putAllBack();
    for (const partner of partners) if (partner >= 0) index.remove(partner);
    for (const item of order) {
      const from = expected[item];
      if (from && partners[item] === -1) partners[item] = index.take(from, prefer, (other) => fits(item, other));
    }
    return partners;
  };
  // The closest partners make the best report. A sweep from low to high is never beaten on a single number.
  const closest = complete(samePlace(expected, actual, fits), "near");
  const most = Math.min(expected.length, actual.length);
  if (paired(closest) === most) return closest;
  const swept = complete(new Array(expected.length).fill(-1), "low");
  const best = paired(swept) > paired(closest) ? swept : closest;
  if (paired(best) < most) augment(best, expected, index, new PointIndex(actual), fits);
  return best;
}

const paired = (partners: Partners): number => partners.reduce((sum, partner) => sum + (partner < 0 ? 0 : 1), 0);

function ascending(points: readonly Point[]): number[] {
  return [...points.keys()].sort((a, b) => {
    const left = points[a]?.at ?? [];
    const right = points[b]?.at ?? [];
    let axis = 0;
    while (axis < left.length && left[axis] === right[axis]) axis++;
    return (left[axis] ?? 0) - (right[axis] ?? 0);
  });
}

function samePlace(expected: readonly Point[], actual: readonly Point[], fits: Fits): Partners {
  const waiting = groupIndexes(actual.map((point) => point.at.join()));
  for (const group of waiting.values()) group.reverse();
  return expected.map((point, index) => {
    const group = waiting.get(point.at.join()) ?? [];
    const other = group.at(-1);
    return other !== undefined && fits(index, other) ? (group.pop() ?? -1) : -1;
  });
}

/** The indexes at which each key stands, in order. */
export function groupIndexes<Key>(keys: readonly Key[]): Map<Key, number[]> {
  const groups = new Map<Key, number[]>();
  for (const [index, key] of keys.entries()) {
    const group = groups.get(key);
    if (group) group.push(index);
    else groups.set(key, [index]);
  }
  return groups;
}

/** Pothen and Fan's method: rounds of depth-first searches that share no item, until a round gains nothing. */
function augment(partners: Partners, expected: readonly Point[], unseen: PointIndex, free: PointIndex, fits: Fits) {
  const owners = new Map<number, number>();
  for (const [item, partner] of partners.entries()) {
    if (partner < 0) continue;
    owners.set(partner, item);
    free.remove(partner);
  }
  const noneFreeNear = new Uint8Array(expected.length);

  const extend = (start: number, prefer: "low" | "high"): boolean => {
    const path = [start];
    for (let item = path.at(-1); item !== undefined; item = path.at(-1)) {
      const current = item;
      const from = expected[item] as Point;
      let partner = noneFreeNear[item] ? -1 : free.take(from, "near", (other) => fits(current, other));
      if (partner >= 0) {
        unseen.remove(partner);
        for (const member of path.reverse()) {
          owners.set(partner, member);
          [partners[member], partner] = [partner, partners[member] ?? -1];
        }
        return true;
      }
      noneFreeNear[item] = 1;
      const owner = owners.get(unseen.take(from, prefer, (other) => fits(current, other)));
      if (owner === undefined) path.pop();
      else path.push(owner);
    }
    return false;
  };

  for (let round = 0, gained = true; gained; round++) {
    gained = false;
    unseen.putAllBack();
    for (let item = 0; item < partners.length; item++) {
      if (partners[item] === -1 && extend(item, round % 2 === 0 ? "low" : "high")) gained = true;
    }
  }
}
