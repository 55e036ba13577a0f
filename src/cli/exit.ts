import { constants } from "node:os";

export const PASSED = 0;
export const FAILED = 1;
/** Nothing could be judged. */
export const NOT_JUDGED = 2;

/** How long an interrupted run may take to clean up. */
const GRACE_MS = 10_000;

/** npm passes on a Ctrl-C that the terminal also sent, so a signal this soon after the first is the same one. */
const ECHO_MS = 1000;

let interruptedAt: number | undefined;
let leaving = false;

export const isInterrupted = (): boolean => interruptedAt !== undefined;

/** Exits once the output has drained, whatever timers or sockets the project's code left open. */
export async function exit(code: number): Promise<void> {
  if (isInterrupted()) return;
  leaving = true;
  await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write("", done))));
  process.exit(code);
}

/** On Ctrl-C and the like, cleans up and exits as a shell expects. A second signal does not wait. */
export function onInterrupt(cleanUp: () => Promise<unknown>): (signal: NodeJS.Signals) => void {
  const interrupt = (signal: NodeJS.Signals) => {
    const leave = () => process.exit(128 + constants.signals[signal]);
    if (interruptedAt !== undefined) return performance.now() - interruptedAt > ECHO_MS ? leave() : undefined;
    interruptedAt = performance.now();
    setTimeout(leave, GRACE_MS);
    cleanUp().then(leave, leave);
  };
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) process.on(signal, interrupt);
  return interrupt;
}

/** A job that calls `process.exit(0)` must not turn the run green. */
export function refuseEarlyExit(): void {
  process.on("exit", () => {
    if (leaving || isInterrupted()) return;
    process.stderr.write("\nsparkin: the process ended before the run did: does a step or a job call process.exit?\n");
    process.exitCode = FAILED;
  });
}
