import type { runCucumber } from "@cucumber/cucumber/api";

export type Envelope = Parameters<NonNullable<Parameters<typeof runCucumber>[2]>>[0];
export type Message<Kind extends keyof Envelope> = NonNullable<Envelope[Kind]>;

/** Follows a run from the main process. What a step has to tell it arrives as an attachment, from a worker too. */
export interface RunObserver {
  /** Why it made the run fail, if it did. The reports give this. */
  readonly failure?: string;
  add(envelope: Envelope): void;
  /**
   * Takes the exit code so far, and gives the one to go on with. `out` is standard output, unless a format has that.
   * It is not called if the run was interrupted, or ends in an error.
   */
  finish(code: number, out: NodeJS.WriteStream): number | Promise<number>;
}
