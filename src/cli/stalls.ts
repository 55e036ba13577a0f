import { timedOut } from "../jobs/time-limit.js";
import { watchOutsideSteps } from "../jobs/typescript/watchdog.js";
import { exit, NOT_JUDGED } from "./exit.js";

/** A short time-out is meant for steps, not for loading them. */
const LEAST_SECONDS = 5;

/** A loop outside any step has no step to fail, so it ends the run. */
export function endRunOnStall(timeoutSeconds: number): void {
  if (timeoutSeconds === 0) return;
  const timeoutMs = Math.max(timeoutSeconds, LEAST_SECONDS) * 1000;
  watchOutsideSteps(timeoutMs, (place) => {
    console.error(`sparkin: ${timedOut("code outside any step", timeoutMs, place).message}`);
    void exit(NOT_JUDGED);
  });
}
