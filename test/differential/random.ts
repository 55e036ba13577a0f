import { createHash } from "node:crypto";

export const digest = (text: string): string => createHash("sha256").update(text).digest("hex");

/** Up to `count` items, chosen by the seed and their own text, so that a new item leaves the other choices alone. */
export function sample<T>(items: readonly T[], count: number, seed: number): T[] {
  return items
    .map((item) => ({ item, rank: digest(`${seed} ${JSON.stringify(item)}`) }))
    .sort((a, b) => (a.rank < b.rank ? -1 : 1))
    .slice(0, count)
    .map(({ item }) => item);
}
