import { SparkinError } from "../errors.js";
import { describeThrown, placeThrown } from "../jobs/thrown.js";
import { hookFailed } from "../report/run-record.js";

/** cucumber-js wraps what the hook threw in these words, for an AfterAll hook too. */
const HOOK_ERROR = /^a BeforeAll hook errored.*?, process exiting: (.*)/;

export const isHookError = (error: unknown): boolean => error instanceof Error && HOOK_ERROR.test(error.message);

/** A hook around the whole run, or a formatter, threw: the mistake is in the project's code, and has its place there. */
export function explainProjectError(error: unknown): unknown {
  if (!(error instanceof Error) || error instanceof SparkinError) return error;
  const hook = HOOK_ERROR.exec(error.message)?.[1];
  const place = placeThrown(error.cause ?? error) ?? (hook && `at ${hook}`);
  const cause = error.cause === undefined ? "" : describeThrown(error.cause);
  const what = hook === undefined ? [error.message, cause].filter(Boolean).join(": ") : hookFailed(cause);
  return place === undefined ? error : new SparkinError(`${what}\n\n${place}`);
}
