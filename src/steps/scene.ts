import type { Remarks, Scene } from "../jobs/job.js";
import { declarationOf, givenTables, tablesOf } from "./given-tables.js";
import type { Scenario } from "./scenario.js";

const kept = new WeakMap<Scenario, { readonly remarks: Remarks; readonly returnedTables: Set<string> }>();

function keptBy(scenario: Scenario) {
  const own = kept.get(scenario) ?? { remarks: {}, returnedTables: new Set() };
  kept.set(scenario, own);
  return own;
}

export const remarksOf = (scenario: Scenario): Remarks => keptBy(scenario).remarks;

/** What a job is told of the scenario so far. */
export const sceneOf = (scenario: Scenario): Scene => ({
  ...keptBy(scenario),
  result: scenario.result,
  givenTables: givenTables(scenario).map(({ name }) => name),
  isStream: (name) => tablesOf(scenario).find(name)?.isStream === true,
  isOnlyDeclared: (name) => declarationOf(scenario, name) !== undefined && !tablesOf(scenario).find(name),
});
