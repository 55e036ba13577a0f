import { NeedsSpark, SparkError, SparkinError, SparkUnavailable } from "../../errors.js";
import type { MutantResult } from "../../report/mutation/results.js";
import type { RunSql } from "../../session/instruments.js";
import { runScript } from "../../session/script.js";
import type { Mutant } from "../../sql/mutation/mutants.js";
import { liveScenarios } from "../../steps/scenario.js";
import type { Witness } from "./baseline.js";
import type { Rerunner } from "./rerunner.js";

/** Errors that a row causes. Any other would come on any data, and so says nothing of the scenarios. */
const CAUSED_BY_A_ROW =
  /OVERFLOW|BY_ZERO|OUT_OF_RANGE|OUT_OF_BOUNDS|TOO_MANY_ROWS|MULTIPLE_SOURCE_ROW|^(CAST_INVALID_INPUT|USER_RAISED_EXCEPTION|INVALID_ARRAY_INDEX|INVALID_INDEX_OF_ZERO|CANNOT_PARSE_|DUPLICATED_MAP_KEY|NULL_MAP_KEY|MALFORMED_|NOT_NULL_|DELTA_NOT_NULL)/;

/** A mutant may recurse or join without end. It gets this many times the scenario's own time, and some seconds. */
const PATIENCE = { times: 10, milliseconds: 10_000 };

type Verdict = Pick<MutantResult, "outcome" | "reason">;

async function tryOn(witness: Witness, path: string, text: string, rerunner: Rerunner): Promise<Verdict> {
  const errors: unknown[] = [];
  let timedOut = false;
  const giveUp = () => {
    timedOut = true;
    for (const { running } of liveScenarios) running?.abort(new SparkinError("the changed job does not end"));
  };
  const timer = setTimeout(giveUp, PATIENCE.milliseconds + PATIENCE.times * witness.milliseconds);
  const changed: RunSql = ({ connection, source, bindings, path: running }) => {
    // One mutant must not cost the start of a Spark that the scenario itself does without.
    if (connection.auto) connection.auto.staysEmbedded = !witness.movedToSpark;
    if (running !== path) return runScript(connection, source, bindings);
    connection.onError = (error) => errors.push(error);
    return runScript(connection, { ...source, text }, bindings);
  };
  const failure = await rerunner.run(witness.assembled, changed).finally(() => clearTimeout(timer));
  if (failure === undefined) return { outcome: "survived" };
  const reason = failure.message.replace(/^Error: /, "");
  if (failure.type === SparkUnavailable.name) throw new SparkUnavailable(reason);
  if (failure.type === NeedsSpark.name) return { outcome: "refused", reason };
  if (timedOut) return { outcome: "timedOut" };
  const error = errors.at(-1);
  if (error === undefined) return { outcome: "caught", reason };
  // Such as a lost connection, which would otherwise catch every mutant from here on.
  if (!(error instanceof SparkError)) return { outcome: "refused", reason };
  return { outcome: CAUSED_BY_A_ROW.test(error.condition ?? "") ? "caught" : "invalid", reason };
}

/** Runs the scenarios on the changed job, until one notices. */
export async function tryMutant(mutant: Mutant, path: string, reachedBy: readonly Witness[], rerunner: Rerunner) {
  const text = mutant.text();
  let result: MutantResult = { mutant, reachedBy, outcome: reachedBy.length === 0 ? "unreached" : "survived" };
  for (const witness of reachedBy) {
    const verdict = await tryOn(witness, path, text, rerunner);
    if (verdict.outcome === "survived") continue;
    result = { ...result, ...verdict };
    if (verdict.outcome === "caught" || verdict.outcome === "timedOut") return { ...result, caughtBy: witness };
    if (verdict.outcome === "invalid") break;
  }
  return result;
}
