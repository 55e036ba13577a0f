// Stands in for cucumber-js's runner of one scenario, so that one run of --update reaches every table in it.
// @ts-expect-error: cucumber-js exports no types for its inner modules
import CucumberRunner from "@cucumber/cucumber/lib/runtime/test_case_runner";
import { OutdatedTable } from "../../steps/outdated-table.js";

interface Runner {
  readonly testStepResults: readonly { status: string; exception?: { type: string } }[];
}

export default class ScenarioRunner extends (CucumberRunner as new () => Runner) {
  isSkippingSteps(): boolean {
    return this.testStepResults.some(
      ({ status, exception }) => status !== "PASSED" && exception?.type !== OutdatedTable.name,
    );
  }
}
