// Stands in for the worker of a parallel run, which prints its own stack when a BeforeAll or AfterAll hook fails.
// @ts-expect-error: cucumber-js exports no types for its inner modules
import { ChildProcessWorker as CucumberWorker } from "@cucumber/cucumber/lib/runtime/parallel/worker";
import { isHookError } from "../hook-error.js";

interface Worker {
  exit(code: number): void;
  receiveMessage(command: unknown): Promise<void>;
}

export class ChildProcessWorker extends (CucumberWorker as new () => Worker) {
  override async receiveMessage(command: unknown): Promise<void> {
    try {
      await super.receiveMessage(command);
    } catch (error) {
      if (!isHookError(error)) throw error;
      // The main process has been sent the hook's result, and says it once for all workers.
      this.exit(1);
    }
  }
}
