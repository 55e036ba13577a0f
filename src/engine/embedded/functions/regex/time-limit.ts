import { type Context, createContext, Script } from "node:vm";

let runner: { readonly script: Script; readonly context: Context } | undefined;

/** The result of the work, or undefined if it had to be stopped. Only a script's time limit can stop a RegExp. */
export function withinTime<T>(milliseconds: number, work: () => T): T | undefined {
  runner ??= { script: new Script("work()"), context: createContext() };
  runner.context.work = work;
  try {
    return runner.script.runInContext(runner.context, { timeout: milliseconds }) as T;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return undefined;
    throw error;
  }
}
