import { inspect } from "node:util";
import { SparkError, SparkinError } from "../errors.js";
import { projectFrames, showPath } from "../session/caller.js";
import { addPlace } from "../session/query.js";
import { JobError } from "./job.js";

const FRAMES_SHOWN = 5;

export function describeThrown(thrown: unknown): string {
  if (!(thrown instanceof Error)) return typeof thrown === "string" ? thrown : inspect(thrown);
  return thrown.name === "Error" ? thrown.message : `${thrown.name}: ${thrown.message}`;
}

/** The lines of the project's own code that the error passed through. */
export function placeThrown(thrown: unknown): string | undefined {
  const frames = thrown instanceof Error ? projectFrames(thrown).slice(0, FRAMES_SHOWN) : [];
  return frames.length === 0 ? undefined : frames.map(({ file, line }) => `at ${showPath(file)}:${line}`).join("\n");
}

/** What the project's code threw, as its own error. One of sparkin's that passed through it stays what it is. */
export function asJobError(thrown: unknown): SparkinError {
  if (thrown instanceof SparkinError) return thrown;
  for (let cause = thrown, depth = 0; cause instanceof Error && depth < 10; cause = cause.cause, depth++) {
    if (cause instanceof SparkinError && !isExpectable(cause)) return cause;
  }
  const error = new JobError(describeThrown(thrown));
  addPlace(error, placeThrown(thrown));
  return error;
}

/** Whether `it fails` takes the error: it must be one that the job would raise on any Spark. */
export const isExpectable = (error: unknown): error is Error =>
  error instanceof SparkError || error instanceof JobError;
