import { setImmediate, setTimeout as sleep } from "node:timers/promises";
import { overseers } from "../engine/long-work.js";
import { SparkinError } from "../errors.js";
import { addPlace } from "../session/query.js";
import { sawInterrupt, startWatchdog, watch } from "./typescript/watchdog.js";

/** Node's timers go no further. */
const LONGEST_WAIT = 2 ** 31 - 1;

const WIND_DOWN_MS = 250;

/** `subject` is a noun phrase: "the step". */
export function timedOut(subject: string, timeoutMs: number, place?: string): SparkinError {
  const advice = "raise the limit with --timeout SECONDS";
  const error = new SparkinError(`${subject} was cancelled after ${timeoutMs / 1000} s: if it needs longer, ${advice}`);
  addPlace(error, place && `at ${place}`);
  return error;
}

/** Waits with the clock stopped, and then starts it afresh. */
export type Untimed = <T>(wait: () => Promise<T>) => Promise<T>;

/** Runs work until it ends, the controller aborts it, or the time is up, which aborts it too. 0 is no limit. */
export async function withinTimeLimit<T>(
  subject: string,
  timeoutMs: number,
  controller: AbortController,
  work: (untimed: Untimed) => Promise<T>,
): Promise<T> {
  const { signal } = controller;
  const cancel = (place?: string) => controller.abort(timedOut(subject, timeoutMs, place));
  let timer: NodeJS.Timeout | undefined;
  let endWatch = (): void => undefined;
  let deadline = Infinity;
  let hasEnded = false;
  function startClock(): void {
    // After a loop is stopped, the timer is overdue. It lets the watchdog speak first, which knows the place.
    if (timeoutMs > 0) timer = setTimeout(() => setImmediate().then(() => cancel()), Math.min(timeoutMs, LONGEST_WAIT));
    endWatch = watch(timeoutMs, cancel);
    deadline = performance.now() + timeoutMs;
  }
  const untimed: Untimed = (wait) => {
    clearTimeout(timer);
    endWatch();
    deadline = Infinity;
    return wait().finally(() => hasEnded || startClock());
  };
  startClock();
  const oversee = (): void => {
    startWatchdog();
    if (sawInterrupt()) throw new SparkinError("interrupted");
    if (timeoutMs > 0 && performance.now() > deadline) cancel();
    signal.throwIfAborted();
  };
  overseers.add(oversee);
  const aborted = new Promise<never>((_, reject) => signal.addEventListener("abort", () => reject(signal.reason)));
  // Stopping a loop drops the promise callbacks that are queued, so those of our callers must have run by then.
  const working = setImmediate().then(() => work(untimed));
  try {
    return await Promise.race([aborted, working]);
  } finally {
    hasEnded = true;
    clearTimeout(timer);
    // Code that catches the cancellation and tries again for ever is stopped too.
    if (signal.aborted) await Promise.race([working.catch(() => undefined), sleep(WIND_DOWN_MS)]);
    endWatch();
    overseers.delete(oversee);
  }
}
