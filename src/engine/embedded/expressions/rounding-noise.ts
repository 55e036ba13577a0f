// Some doubles are Spark's to choose, within bounds: it adds in an order of its own, and Java leaves open the last bit
// of a sine. Such a value goes through `giveOrTake`, so that whatever rests on it can be tried with the others too.

/** The ways to pick among the values that Spark could reach. */
export const NUDGES = ["up", "down", "tidy", "scatter", "scatter again"] as const;

export type Nudge = (typeof NUDGES)[number];

let current: Nudge | undefined;
let count = 0;

/** Rises with each value that is open. A result rests on none if this is the same before and after. */
export const noisyValues = (): number => count;

export function withNudge<T>(nudge: Nudge | undefined, work: () => T): T {
  const outer = current;
  current = nudge;
  try {
    return work();
  } finally {
    current = outer;
  }
}

/** The shortest decimal that is about as near as the noise, since `total = 0` may hold on Spark alone. */
function tidied(value: number, noise: number): number {
  const step = 10 ** Math.ceil(Math.log10(2 * noise));
  return Number((Math.round(value / step) * step).toPrecision(15));
}

const numbers = new Float64Array(3);
const words = new Uint32Array(numbers.buffer);

/** Between -1 and 1. It is the same for one value met twice, and so two sums of different terms move apart. */
function scatter(value: number, noise: number, seed: number): number {
  numbers.set([value, noise, seed]);
  return words.reduce((hash, word) => Math.imul(hash ^ (hash >>> 15) ^ word, 0x9e3779b1), 1) / 2 ** 31;
}

/** A result that Spark's may differ from by `noise`. `source` tells apart equal results of different inputs. */
export function giveOrTake(value: number, noise: number, source = 0): number {
  if (!(noise > 0) || !Number.isFinite(value)) return value;
  count++;
  if (current === undefined) return value;
  if (current === "tidy") return tidied(value, noise);
  if (current === "up" || current === "down") return current === "up" ? value + noise : value - noise;
  return value + noise * scatter(value, noise, current === "scatter" ? source : -1 - source);
}
