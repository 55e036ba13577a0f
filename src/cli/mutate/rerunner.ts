import { randomUUID } from "node:crypto";
import { EventEmitter } from "node:events";
// @ts-expect-error: the module has no types under this name. The bundle resolves it, and the tests run it.
import { Worker } from "@cucumber/cucumber/lib/runtime/worker";
import type { Envelope } from "../../report/run-observer.js";
import type { RunSql } from "../../session/instruments.js";
import { type FeatureRunner, RUNTIME } from "../feature-runner.js";
import type { AssembledTestCase } from "./baseline.js";
import type { SqlSwitch } from "./sql-switch.js";

export interface StepFailure {
  /** The name of the error's class. */
  readonly type: string | undefined;
  readonly message: string;
}

interface ScenarioWorker {
  runBeforeAllHooks(): Promise<unknown>;
  runAfterAllHooks(): Promise<unknown>;
  runTestCase(scenario: AssembledTestCase, failing: boolean): Promise<boolean>;
}

/** Runs single scenarios again. cucumber-js's own way in would read and match every feature each time. */
export class Rerunner {
  readonly #worker: ScenarioWorker;
  #failure: StepFailure | undefined;

  constructor(
    library: FeatureRunner["library"],
    private readonly jobs: SqlSwitch,
  ) {
    const events = new EventEmitter().on("envelope", ({ testStepFinished }: Envelope) => {
      const { status = "PASSED", exception, message = "" } = testStepFinished?.testStepResult ?? {};
      if (status !== "PASSED" && status !== "SKIPPED") this.#failure ??= { type: exception?.type, message };
    });
    this.#worker = new Worker(randomUUID(), undefined, events, randomUUID, RUNTIME, library);
  }

  /** Does the work between the project's BeforeAll and AfterAll hooks. */
  async betweenHooks(work: () => Promise<void>): Promise<void> {
    await this.#worker.runBeforeAllHooks();
    await work();
    await this.#worker.runAfterAllHooks();
  }

  /** Resolves to the first failure, if there is one. */
  async run(scenario: AssembledTestCase, runSql: RunSql): Promise<StepFailure | undefined> {
    this.jobs.current = runSql;
    this.#failure = undefined;
    await this.#worker.runTestCase(scenario, false);
    return this.#failure;
  }
}
