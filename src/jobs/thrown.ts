import { existsSync, readFileSync } from "node:fs";
import { inspect } from "node:util";
import { SparkError, SparkinError } from "../errors.js";
import { projectFrames, showPath } from "../session/caller.js";
import { addPlace } from "../session/query.js";
import { JobError } from "./job.js";
import { type Slip, slipInSpark, slipThrown } from "./slips.js";

const FRAMES_SHOWN = 5;
const CAUSES_FOLLOWED = 10;

export function describeThrown(thrown: unknown): string {
  if (!(thrown instanceof Error)) return typeof thrown === "string" ? thrown : inspect(thrown);
  return thrown.name === "Error" ? thrown.message : `${thrown.name}: ${thrown.message}`;
}

/** The lines of the project's own code that the error passed through. */
export function placeThrown(thrown: unknown): string | undefined {
  const frames = thrown instanceof Error ? projectFrames(thrown).slice(0, FRAMES_SHOWN) : [];
  return frames.length === 0 ? undefined : frames.map(({ file, line }) => `at ${showPath(file)}:${line}`).join("\n");
}

/** What was thrown, and the errors behind it. */
function chainOf(thrown: unknown, depth = 0): unknown[] {
  if (!(thrown instanceof Error) || depth === CAUSES_FOLLOWED) return [thrown];
  const causes = thrown instanceof AggregateError ? thrown.errors : thrown.cause === undefined ? [] : [thrown.cause];
  return [thrown, ...causes.flatMap((cause) => chainOf(cause, depth + 1))];
}

/** The mistake in the code that an error comes from, if it comes from one. */
export function slipOf(thrown: unknown): Slip | undefined {
  if (thrown instanceof SparkError) return slipInSpark(thrown);
  if (thrown instanceof JobError) return thrown.slip;
  const [frame] = thrown instanceof Error ? projectFrames(thrown) : [];
  const file = frame !== undefined && existsSync(frame.file) ? readFileSync(frame.file, "utf8") : "";
  return slipThrown(describeThrown(thrown), file.split("\n")[(frame?.line ?? 1) - 1] ?? "", file);
}

/** What the project's code threw, as its own error. One of sparkin's that passed through it stays what it is. */
export function asJobError(thrown: unknown): SparkinError {
  if (thrown instanceof SparkinError) return thrown;
  const chain = chainOf(thrown);
  for (const link of chain) if (link instanceof SparkinError && !isExpectable(link)) return link;
  const error = new JobError(describeThrown(thrown), chain.map(slipOf).find(Boolean));
  addPlace(error, placeThrown(thrown));
  return error;
}

/** Whether `it fails` takes the error: it must be one that the job would raise on any Spark. */
export const isExpectable = (error: unknown): error is Error =>
  error instanceof SparkError || error instanceof JobError;
