// Spark adds doubles in an order of its own. Where terms cancel, that shows in more digits than a comparison forgives.
// The query is then run with each of several values that Spark could reach, and its answer must be the same.

/** Well inside the one part in 10^12 that a comparison forgives. */
const HARMLESS = 3e-13;

/** Which of the values one run of a query takes, and whether it had to choose. */
export interface Rounding {
  readonly choice: number;
  chose: boolean;
}

let current: Rounding = { choice: 0, chose: false };

export function roundAs(rounding: Rounding): void {
  current = rounding;
}

/** The shortest decimal that is about as near as the noise, since `total = 0` may hold on Spark alone. */
function tidied(value: number, noise: number): number {
  const step = 10 ** Math.ceil(Math.log10(2 * noise));
  return Number((Math.round(value / step) * step).toPrecision(15));
}

/** A result that Spark's may differ from by `noise`. */
export function giveOrTake(value: number, noise: number): number {
  if (!(noise > HARMLESS * Math.abs(value))) return value;
  current.chose = true;
  return [value, tidied(value, noise), value - noise, value + noise][current.choice % 4] ?? value;
}
