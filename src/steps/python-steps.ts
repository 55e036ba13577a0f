import { randomUUID } from "node:crypto";
import { SparkinError } from "../errors.js";
import type { Job } from "../jobs/job.js";
import { runPythonOnce, runPythonTask } from "../jobs/python/python-task.js";
import type { Tagged } from "../jobs/python/values.js";
import { showPath } from "../session/caller.js";
import { openSession } from "../session/open-session.js";
import { readGivenTable } from "../table/given.js";
import { Given, Then, When } from "./define.js";
import type { Scenario } from "./scenario.js";
import { sceneOf } from "./scene.js";
import { scenarioOf, type World } from "./world.js";

const DEFINERS = { Given, When, Then };

/** A step of a `*_steps.py` file. */
export interface PythonStep {
  readonly keyword: keyof typeof DEFINERS;
  readonly expression: string;
  readonly file: string;
  readonly line: number;
}

type Question = { want: "path"; path: string } | { want: "pending" | "why there is no result" };

/** How Python reads each of Cucumber's numbers. JSON alone would make an int of 2.0. */
const NUMBERS: Readonly<Record<string, string>> = {
  ...Object.fromEntries(["int", "long", "short", "byte", "biginteger"].map((name) => [name, "int"])),
  float: "float",
  double: "float",
  bigdecimal: "decimal",
};

const typesIn = (expression: string): string[] =>
  [...expression.matchAll(/\\.|\{([^}]*)\}/g)].flatMap(([, name]) => name ?? []);

function taggedArgument(value: unknown, type: string): Tagged {
  const reader = NUMBERS[type];
  if (reader === "int" && typeof value === "number" && !Number.isSafeInteger(value)) {
    throw new SparkinError(`{${type}} cannot hold a number this big without changing it: use {biginteger}`);
  }
  return reader === undefined ? ["plain", value ?? null] : [reader, String(value)];
}

const jobIn = (path: string): Job => ({ path, label: showPath(path), entry: undefined, temporary: false });

/** Imports the files in a session of their own, since a module may ask for one as it loads. */
async function listSteps(files: readonly string[]): Promise<PythonStep[]> {
  const spark = await openSession({ engine: "embedded" });
  const found: PythonStep[] = [];
  const answer = async ({ steps }: { steps: PythonStep[] }) => found.push(...steps);
  const task = {
    job: jobIn(files[0] ?? ""),
    parameters: [],
    work: { kind: "steps", files },
    runsOnlyAPart: true,
    answer,
  };
  spark.connection.print = () => undefined;
  try {
    await runPythonOnce(spark.connection, task, () => undefined);
    return found;
  } catch (error) {
    throw error instanceof SparkinError ? new SparkinError(`cannot load the steps in Python: ${error.message}`) : error;
  } finally {
    await spark.close();
  }
}

async function tableOf({ spark: { connection }, text }: Scenario): Promise<string> {
  const name = connection.privateName();
  await connection.load([name], readGivenTable(text.table(), await connection.zone()));
  return name;
}

function noResult(scenario: Scenario): string | undefined {
  try {
    return void scenario.requireResult();
  } catch (error) {
    return (error as Error).message;
  }
}

async function runStep(scenario: Scenario, step: PythonStep, files: readonly string[], args: readonly unknown[]) {
  const types = typesIn(step.expression);
  const hasTable = typeof args[types.length] === "object";
  const values = (hasTable ? args.slice(0, -1) : args).map((value, at) => taggedArgument(value, types[at] ?? ""));
  const table = hasTable ? await tableOf(scenario) : null;
  const folders = [scenario.places.scratch];
  let isPending = false;
  async function answer(question: Question) {
    isPending ||= question.want === "pending";
    return question.want === "path" ? scenario.path(question.path) : noResult(scenario);
  }
  const result = await runPythonTask(scenario.spark.connection, {
    job: { ...jobIn(step.file), scene: { ...sceneOf(scenario), remarks: {} } },
    parameters: [],
    work: { kind: "steps", id: randomUUID(), files, folders, expression: step.expression, values, table },
    lasts: true,
    runsOnlyAPart: true,
    checks: step.keyword === "Then",
    answer,
  });
  scenario.result = result ?? scenario.result;
  return isPending ? "pending" : undefined;
}

/** Defines the files' steps for cucumber-js, and gives them in that order. */
export async function definePythonSteps(files: readonly string[]): Promise<PythonStep[]> {
  const steps = await listSteps(files);
  for (const step of steps) {
    function code(this: World, ...args: unknown[]) {
      const done = typeof args.at(-1) === "function" && (args.pop() as (error: unknown, value?: unknown) => void);
      const running = runStep(scenarioOf(this), step, files, args);
      return done ? void running.then((value) => done(null, value), done) : running;
    }
    // The place after the parameters takes a table, or else cucumber-js's callback. Python judges what fits.
    DEFINERS[step.keyword](
      step.expression,
      Object.defineProperty(code, "length", { value: typesIn(step.expression).length + 1 }),
    );
  }
  return steps;
}
