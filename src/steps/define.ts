import * as cucumber from "@cucumber/cucumber";
import { SparkinError } from "../errors.js";
import { asJobError } from "../jobs/thrown.js";
import { sendAttachments } from "./attachments.js";
import { watchCommonTables } from "./common-tables.js";
import { rememberFiles } from "./earlier-files.js";
import { noteCheck } from "./expected-error.js";
import { forReport, runGuarded, runStep } from "./run-step.js";
import type { Scenario } from "./scenario.js";
import { type BuiltInStep, groupText, IT_FAILS } from "./wording.js";
import { scenarioOf, type World } from "./world.js";

export interface StepOptions {
  /** In milliseconds; -1 is no limit. */
  readonly timeout?: number;
}

export interface HookOptions extends StepOptions {
  readonly name?: string;
  readonly tags?: string;
}

// biome-ignore lint/suspicious/noExplicitAny: the pattern decides the arguments, and the step declares their types
export type StepCode<This> = (this: This, ...args: any[]) => unknown;
export type HookCode<This> = (this: This, scenario: cucumber.ITestCaseHookParameter) => unknown;

export interface DefineStep {
  <This = World>(pattern: string | RegExp, code: StepCode<This>): void;
  <This = World>(pattern: string | RegExp, options: StepOptions, code: StepCode<This>): void;
}

export interface DefineHook {
  <This = World>(code: HookCode<This>): void;
  <This = World>(tagsOrOptions: string | HookOptions, code: HookCode<This>): void;
}

type Callback = (error: unknown, value?: unknown) => void;

/** cucumber-js's own time-out leaves the work running, so ours takes its place. */
const NO_TIMEOUT = { timeout: -1 };

/**
 * A function for cucumber-js, which reads its `length`: one more than there are arguments means that it wants a callback.
 * `run` is told which case it is, and gives a promise either way.
 */
function forCucumber(length: number, run: (world: World, args: unknown[], callback: boolean) => Promise<unknown>) {
  function code(this: World, ...args: unknown[]) {
    const done = args.pop() as Callback;
    const callback = length > args.length;
    const outcome = run(this, args, callback)
      .finally(() => sendAttachments(scenarioOf(this), this))
      .catch((error) => Promise.reject(forReport(error)));
    return callback ? void outcome.then((value) => done(null, value), done) : outcome;
  }
  return Object.defineProperty(code, "length", { value: length });
}

async function callProject(code: StepCode<World>, world: World, args: unknown[], callback: boolean): Promise<unknown> {
  try {
    if (!callback) return await code.apply(world, args);
    return await new Promise((resolve, reject) => {
      const done: Callback = (error, value) => (error ? reject(error) : resolve(value));
      if (code.call(world, ...args, done) instanceof Promise) {
        reject(
          new SparkinError(`the step's function takes ${code.length} arguments, but the step gives ${args.length}`),
        );
      }
    });
  } catch (error) {
    throw asJobError(error);
  }
}

/** A held error belongs to the built-in `it fails`. Any other step drops it once checked, and fails with it if not. */
function beginStep(scenario: Scenario, checksError: boolean): void {
  scenario.text.advance();
  watchCommonTables(scenario);
  if (checksError) return;
  const { heldError, errorChecked } = scenario;
  scenario.heldError = undefined;
  scenario.errorChecked = false;
  if (heldError !== undefined && !errorChecked) throw heldError;
}

function requireFunction(code: unknown): StepCode<World> {
  if (typeof code === "function") return code as StepCode<World>;
  throw new SparkinError("the last argument of a step or a hook must be a function");
}

const projectStep =
  (define: typeof cucumber.Given, checks = false): DefineStep =>
  (pattern: string | RegExp, ...rest: unknown[]) => {
    const code = requireFunction(rest.pop());
    const options = (rest[0] ?? {}) as StepOptions;
    const step = forCucumber(code.length, async (world, args, callback) => {
      const scenario = scenarioOf(world);
      beginStep(scenario, false);
      if (!checks) rememberFiles(scenario);
      const timeoutMs = options.timeout ?? scenario.timeoutMs;
      const returned = await runStep(scenario, timeoutMs, () => callProject(code, world, args, callback));
      if (checks) noteCheck(scenario);
      return returned;
    });
    define(pattern, { ...options, ...NO_TIMEOUT }, step);
  };

const projectHook =
  (define: typeof cucumber.Before): DefineHook =>
  (...rest: unknown[]) => {
    const code = requireFunction(rest.pop());
    const options = (typeof rest[0] === "string" ? { tags: rest[0] } : (rest[0] ?? {})) as HookOptions;
    const hook = forCucumber(code.length, async (world, args, callback) => {
      const scenario = scenarioOf(world);
      return runGuarded(scenario, options.timeout ?? scenario.timeoutMs, () =>
        callProject(code, world, args, callback),
      );
    });
    define({ ...options, ...NO_TIMEOUT }, hook);
  };

export const Given = projectStep(cucumber.Given);
export const When = projectStep(cucumber.When);
export const Then = projectStep(cucumber.Then, true);
export const defineStep = projectStep(cucumber.defineStep);
export const Before = projectHook(cucumber.Before);
export const After = projectHook(cucumber.After);

/** @internal */
export function defineBuiltIn({ keyword, pattern, takesArgument, run }: BuiltInStep): void {
  const groupCount = (new RegExp(`${pattern.source}|`).exec("")?.length ?? 1) - 1;
  // One more than the groups suits a step both with and without a table, so that we can word the mistake.
  const step = forCucumber(groupCount + 1, async (world, args) => {
    const scenario = scenarioOf(world);
    beginStep(scenario, pattern === IT_FAILS);
    if (scenario.text.hasArgument && !takesArgument)
      throw new SparkinError("this step takes no table or text under it");
    const texts = args.slice(0, groupCount).map((group) => groupText(String(group ?? "")));
    const code = async () => run(scenario, ...texts);
    const judged = () => scenario.spark.connection.judge(code);
    const returned = await runStep(scenario, scenario.timeoutMs, keyword === "Then" ? judged : code);
    if (keyword === "Then" && pattern !== IT_FAILS) noteCheck(scenario);
    return returned;
  });
  ({ Given: cucumber.Given, When: cucumber.When, Then: cucumber.Then })[keyword](pattern, NO_TIMEOUT, step);
}
