import type { Measurement } from "./measure.js";

/** One line of a table of times: a measurement for each of the first few sizes. */
export interface SuiteFigures {
  readonly title: string;
  readonly runs: readonly Measurement[];
}

export interface Target {
  readonly work: string;
  readonly wanted: string;
  readonly measured: string;
  readonly met: boolean;
}

/** Measures, and gives either times for the tables or targets that it judges by itself. */
export type Part = (small: boolean) => Promise<SuiteFigures | Target[]>;

export const figure = (value: number): string =>
  value.toLocaleString("en-US", { maximumFractionDigits: value >= 100 ? 0 : value >= 10 ? 1 : 2 });

export const duration = (seconds: number): string => `${figure(seconds)} s`;

type Timed = Pick<Measurement, "seconds">;

const against = (ours: Timed, theirs: Timed): string =>
  `(${duration(ours.seconds)} against ${duration(theirs.seconds)})`;

export function faster(work: string, times: number, ours: Timed, theirs: Timed): Target {
  const ratio = theirs.seconds / ours.seconds;
  const wanted = times === 1 ? "faster" : `${times} times faster`;
  return { work, wanted, measured: `${figure(ratio)} times as fast ${against(ours, theirs)}`, met: ratio > times };
}

export function atMost(work: string, times: number, ours: Timed, base: Timed): Target {
  const ratio = ours.seconds / base.seconds;
  const measured = `${figure(ratio)} times the time ${against(ours, base)}`;
  return { work, wanted: `at most ${times} times the time`, measured, met: ratio <= times };
}
