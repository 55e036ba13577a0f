import { SparkinError, SparkUnavailable } from "../../errors.js";
import type { Connection } from "../../session/connection.js";
import { openSession } from "../../session/open-session.js";
import { BUILT_IN_STEPS } from "../../steps/built-in-steps.js";
import { declareSchemas } from "../../steps/given-tables.js";
import { runGuarded, runStep } from "../../steps/run-step.js";
import { Scenario, type ScenarioOptions } from "../../steps/scenario.js";
import { ScenarioText } from "../../steps/scenario-text.js";
import { groupText } from "../../steps/wording.js";
import { readFeature } from "../gherkin/read-feature.js";
import { featureText, type StepText } from "../scenarios/feature-text.js";

export interface Trial<Found> {
  /** Where the feature is to go, since paths start from there. */
  readonly file: string;
  readonly steps: readonly StepText[];
  readonly options: ScenarioOptions;
  readonly watch?: ((connection: Connection) => void) | undefined;
  /** Looks at what the steps have left. */
  readonly look: (scenario: Scenario) => Promise<Found>;
}

async function runBuiltIn(scenario: Scenario, text: string): Promise<void> {
  const step = BUILT_IN_STEPS.find(({ pattern }) => pattern.test(text));
  if (step === undefined) throw new SparkinError(`no step has this wording: ${text}`);
  const [, ...groups] = step.pattern.exec(text) ?? [];
  const run = async () => step.run(scenario, ...groups.map(groupText));
  scenario.text.advance();
  await runStep(
    scenario,
    scenario.timeoutMs,
    step.keyword === "Then" ? () => scenario.spark.connection.judge(run) : run,
  );
}

/** Runs steps from the very text that a feature would have. Resolves to the error if one fails. */
export async function runTrial<Found>({
  file,
  steps,
  options,
  watch,
  look,
}: Trial<Found>): Promise<Found | SparkinError> {
  const { envelopes, faults } = readFeature(
    featureText({ name: "Trial", scenarios: [{ name: "Trial", steps }] }),
    file,
    () => false,
  );
  const document = envelopes.find((envelope) => envelope.gherkinDocument)?.gherkinDocument;
  const pickle = envelopes.find((envelope) => envelope.pickle)?.pickle;
  if (!document || !pickle) return new SparkinError(`the steps cannot be written in a feature: ${faults[0]?.cause}`);
  const scenario = new Scenario(await openSession(options), new ScenarioText(document, pickle), options);
  try {
    watch?.(scenario.spark.connection);
    if (options.schemas?.length) await declareSchemas(scenario, options.schemas, { others: [process.cwd()] });
    for (const { text } of pickle.steps) await runBuiltIn(scenario, text);
    return await runGuarded(scenario, scenario.timeoutMs, () => look(scenario));
  } catch (error) {
    if (error instanceof SparkinError && !(error instanceof SparkUnavailable)) return error;
    throw error;
  } finally {
    await scenario.end();
  }
}
