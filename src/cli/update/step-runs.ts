import type { Envelope, Message } from "../../report/run-observer.js";
import { OutdatedTable, PROPOSAL, type Proposal } from "../../steps/outdated-table.js";

/** How one step went in one scenario. */
export interface StepRun {
  readonly status: string;
  /** The name of its error's class. */
  readonly error: string | undefined;
  readonly proposal: Proposal | undefined;
}

export const hasFailed = ({ status }: { status: string }): boolean => status !== "PASSED" && status !== "SKIPPED";

/** Follows a run's messages, and keeps what became of each step as its feature has it. */
export class StepRuns {
  readonly sources = new Map<string, string>();
  readonly documents: Message<"gherkinDocument">[] = [];

  /** By the id of a written step, its ids in the scenarios that share it, even in those that the run leaves out. */
  readonly #uses = new Map<string, string[]>();
  readonly #useOf = new Map<string, string>();
  readonly #runs = new Map<string, StepRun>();
  readonly #proposals = new Map<string, Proposal>();
  #unfinished = 0;
  #hookFailed = false;

  add({ source, gherkinDocument, pickle, testCase, attachment, ...rest }: Envelope): void {
    if (source) this.sources.set(source.uri, source.data);
    if (gherkinDocument) this.documents.push(gherkinDocument);
    for (const { id, astNodeIds } of pickle?.steps ?? []) {
      const [written = ""] = astNodeIds;
      if (this.#uses.get(written)?.push(id) === undefined) this.#uses.set(written, [id]);
    }
    for (const { id, pickleStepId } of testCase?.testSteps ?? []) if (pickleStepId) this.#useOf.set(id, pickleStepId);
    if (testCase) this.#unfinished++;
    if (rest.testCaseFinished) this.#unfinished--;
    if (attachment?.mediaType === PROPOSAL)
      this.#proposals.set(attachment.testStepId ?? "", JSON.parse(attachment.body));
    if (rest.testStepFinished) this.#finished(rest.testStepFinished);
    if (rest.testRunHookFinished && hasFailed(rest.testRunHookFinished.result)) this.#hookFailed = true;
  }

  /** One for each scenario that has the step: undefined if that scenario did not run. */
  of(stepId: string): (StepRun | undefined)[] {
    return (this.#uses.get(stepId) ?? []).map((use) => this.#runs.get(use));
  }

  get failedOutsideSteps(): boolean {
    return this.#hookFailed || this.#unfinished > 0;
  }

  #finished({ testStepId, testStepResult: result }: Message<"testStepFinished">): void {
    const use = this.#useOf.get(testStepId);
    const error = result.exception?.type;
    const attached = this.#proposals.get(testStepId);
    // A fault or a time-out may have overtaken the step after it attached its rows.
    const proposal = attached && ("declined" in attached || error === OutdatedTable.name) ? attached : undefined;
    if (use !== undefined) this.#runs.set(use, { status: result.status, error, proposal });
    else if (hasFailed(result)) this.#hookFailed = true;
  }
}
