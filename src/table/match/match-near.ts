import { PointIndex, type Points, type Preference } from "./point-index.js";

/** For each expected item, the index of its partner among the actual ones, or -1. */
export type Partners = number[];

type Fits = (expected: number, actual: number) => boolean;

/**
 * Pairs as many items as can be paired, where nearness is not transitive and so the first fit may be the wrong one.
 * Two quick guesses settle most data, and augmenting paths make the better guess a maximum matching.
 */
export function matchNear(expected: Points, actual: Points, fits: Fits): Partners {
  const unpaired = (): Partners => new Array(expected.count).fill(-1);
  const order = ascending(expected);
  if (expected.count === actual.count) {
    const partners = unpaired();
    ascending(actual).forEach((index, rank) => {
      partners[order[rank] ?? 0] = index;
    });
    if (partners.every((partner, index) => fits(index, partner))) return partners;
  }
  const index = new PointIndex(actual, expected);
  const guess = (...preferences: Preference[]): Partners => {
    const partners = unpaired();
    index.putAllBack();
    for (const prefer of preferences) {
      for (const item of order) if (partners[item] === -1) partners[item] = index.take(item, prefer, fits);
    }
    return partners;
  };
  // The closest partners make the best report. A sweep from low to high is never beaten on a single number.
  const closest = guess("same", "near");
  const most = Math.min(expected.count, actual.count);
  if (paired(closest) === most) return closest;
  const swept = guess("low");
  const best = paired(swept) > paired(closest) ? swept : closest;
  if (paired(best) < most) augment(best, index, new PointIndex(actual, expected), fits);
  return best;
}

const paired = (partners: Partners): number => partners.reduce((sum, partner) => sum + (partner < 0 ? 0 : 1), 0);

function ascending({ at, count, axes }: Points): number[] {
  return Array.from({ length: count }, (_, index) => index).sort((a, b) => {
    for (let axis = 0; axis < axes; axis++) {
      const left = at[a * axes + axis] ?? 0;
      const right = at[b * axes + axis] ?? 0;
      if (left !== right) return left < right ? -1 : 1;
    }
    return 0;
  });
}

/** The indexes at which each key stands, in order. */
export function groupIndexes<Key>(keys: readonly Key[]): Map<Key, number[]> {
  const groups = new Map<Key, number[]>();
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index] as Key;
    const group = groups.get(key);
    if (group) group.push(index);
    else groups.set(key, [index]);
  }
  return groups;
}

/** Pothen and Fan's method: rounds of depth-first searches that share no item, until a round gains nothing. */
function augment(partners: Partners, unseen: PointIndex, free: PointIndex, fits: Fits) {
  const owners = new Map<number, number>();
  for (const [item, partner] of partners.entries()) {
    if (partner < 0) continue;
    owners.set(partner, item);
    free.remove(partner);
  }
  const noneFreeNear = new Uint8Array(partners.length);

  const extend = (start: number, prefer: "low" | "high"): boolean => {
    const path = [start];
    for (let item = path.at(-1); item !== undefined; item = path.at(-1)) {
      let partner = noneFreeNear[item] ? -1 : free.take(item, "near", fits);
      if (partner >= 0) {
        unseen.remove(partner);
        for (const member of path.reverse()) {
          owners.set(partner, member);
          [partners[member], partner] = [partner, partners[member] ?? -1];
        }
        return true;
      }
      noneFreeNear[item] = 1;
      const owner = owners.get(unseen.take(item, prefer, fits));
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
