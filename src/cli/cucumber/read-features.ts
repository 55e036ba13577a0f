// Stands in for cucumber-js's reader of features, which knows only UTF-8 and passes over what it does not recognise.
import type { Envelope } from "../../report/run-observer.js";
import type { ChosenScenario } from "../gherkin/choose-scenarios.js";

/** What sparkin adds to the `sources` of a run. */
export interface OwnSources {
  choose(emit: (envelope: Envelope) => void): ChosenScenario[];
}

export async function getPicklesAndErrors(run: { coordinates: OwnSources; onEnvelope(envelope: Envelope): void }) {
  return { filterablePickles: run.coordinates.choose(run.onEnvelope), parseErrors: [] };
}
