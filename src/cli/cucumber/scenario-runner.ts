// Stands in for cucumber-js's runner of one scenario, so that one run of --update reaches every table in it, and a
// failure has the hints for the tables before it.
// @ts-expect-error: cucumber-js exports no types for its inner modules
import CucumberRunner from "@cucumber/cucumber/lib/runtime/test_case_runner";
import type { Message } from "../../report/run-observer.js";
import { OutdatedTable } from "../../steps/outdated-table.js";
import type { PickleStep } from "../../steps/scenario-text.js";
import { tableHints } from "../gherkin/table-hints.js";

type Result = Message<"testStepFinished">["testStepResult"];

interface Runner {
  readonly gherkinDocument: Message<"gherkinDocument">;
  readonly pickle: Message<"pickle">;
  readonly testStepResults: readonly Result[];
  runStep(step: PickleStep, testStep: unknown): Promise<{ result: Result }>;
}

export default class ScenarioRunner extends (CucumberRunner as new () => Runner) {
  isSkippingSteps(): boolean {
    return this.testStepResults.some(
      ({ status, exception }) => status !== "PASSED" && exception?.type !== OutdatedTable.name,
    );
  }

  override async runStep(step: PickleStep, testStep: unknown): Promise<{ result: Result }> {
    const outcome = await super.runStep(step, testStep);
    const { result } = outcome;
    if (result.status !== "FAILED") return outcome;
    const { steps } = this.pickle;
    for (const { text } of tableHints(this.gherkinDocument, steps.slice(0, steps.indexOf(step) + 1))) {
      result.message = `${result.message?.trimEnd()}\n\nHint: ${text}`;
      if (result.exception) result.exception.message = `${result.exception.message?.trimEnd()}\n\nHint: ${text}`;
    }
    return outcome;
  }
}
