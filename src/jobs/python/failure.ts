import { dirname, sep } from "node:path";
import type { Joining } from "../../engine/engine.js";
import { setUpFaultIn } from "../../engine/set-up-faults.js";
import { SparkError, SparkinError, SparkUnavailable } from "../../errors.js";
import { showPath } from "../../session/caller.js";
import { addPlace } from "../../session/query.js";
import { type Job, JobError } from "../job.js";
import { secretsOf, withoutSecrets } from "../process-output.js";
import { slipIn } from "../slips.js";
import type { Failure, Finished } from "./messages.js";

/** Files as other messages name them: a scenario's folder is gone by the time that they are read. */
function shorten(text: string, { path, label, temporary }: Job): string {
  const name = label.replaceAll("/", sep);
  const folder = path.endsWith(sep + name) ? path.slice(0, -name.length) : dirname(path) + sep;
  return text.replace(/File "(.+?)"/g, (_, file: string) => {
    return `File "${temporary && file.startsWith(folder) ? file.slice(folder.length) : showPath(file)}"`;
  });
}

/** Why the step fails, if it does. */
export function failureOf({ error, fault, sparkErrors }: Finished, job: Job, joining: Joining): Error | undefined {
  const secrets = secretsOf(joining.url);
  const clean = (text: string): string => shorten(withoutSecrets(text, secrets), job);
  const placed = (made: Error, failure: Failure | null): Error => {
    // The traceback quotes the job's source, which `it fails with` must not match.
    if (failure?.traceback) addPlace(made, clean(failure.traceback));
    return made;
  };

  if (fault?.kind === "lost") {
    return new SparkUnavailable(`${job.label} lost its connection to Spark. (${clean(fault.message)})`);
  }
  const notSparks = sparkErrors.map((text) => joining.explain(clean(text))).find((e) => !(e instanceof SparkError));
  if (notSparks !== undefined) return placed(notSparks, error);
  if (fault !== null) return placed(new SparkinError(clean(fault.message)), fault);
  if (error === null) return undefined;
  const explained = joining.explain(clean(error.message));
  const message = sparkErrors.length > 0 && explained instanceof SparkError ? explained.message : clean(error.message);
  const trace = [error.trace, ...sparkErrors].join("\n");
  const setUpFault = setUpFaultIn(trace);
  if (setUpFault !== undefined) return placed(new SparkUnavailable(`${setUpFault}\n\n${message}`), error);
  return placed(error.kind === "job" ? new JobError(message, slipIn(trace)) : new SparkinError(message), error);
}
