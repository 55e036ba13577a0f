import { After, Before, type ITestCaseHookParameter, setDefaultTimeout, setWorldConstructor } from "@cucumber/cucumber";
import { SparkUnavailable } from "../errors.js";
import { isPythonJob } from "../jobs/run-job.js";
import type { Instruments } from "../session/instruments.js";
import { foreseeReads } from "../session/later-reads.js";
import { engineOf, openSession, type SessionOptions } from "../session/open-session.js";
import type { Session } from "../session/session.js";
import { ENGINE, sendAttachments } from "./attachments.js";
import { forReport } from "./run-step.js";
import { liveScenarios, Scenario, type ScenarioOptions } from "./scenario.js";
import { ScenarioText } from "./scenario-text.js";
import { THEN_STEPS } from "./then-steps.js";
import { RUN_JOB, RUN_PYTHON, unquote } from "./wording.js";
import { bindScenario, findScenario, World } from "./world.js";

const SPARK_TAGS = ["@spark", "@ApacheSpark"];

/** Once Spark could not be had, the remaining scenarios fail at once instead of each waiting for it. */
let unavailable: SparkUnavailable | undefined;
let stopping = false;

type Pickle = ITestCaseHookParameter["pickle"];

export const needsRealSpark = ({ tags }: Pickle): boolean => tags.some((tag) => SPARK_TAGS.includes(tag.name));

const runsPython = ({ steps }: Pickle): boolean =>
  steps.some((step) => RUN_PYTHON.test(step.text) || isPythonJob(unquote(RUN_JOB.exec(step.text)?.[1] ?? '""')));

/** A built-in check reads only the tables that it names. */
const mayRead = (step: string, name: string): boolean =>
  step.toLowerCase().includes(name.toLowerCase()) || !THEN_STEPS.some(({ pattern }) => pattern.test(step));

function optionsFor(pickle: Pickle, options: ScenarioOptions): ScenarioOptions {
  if (needsRealSpark(pickle)) return { ...options, engine: "spark" };
  // A Python job gets Spark when it needs it, whatever the engine.
  return options.engine === "embedded" && runsPython(pickle) ? { ...options, engine: "auto" } : options;
}

async function open(options: SessionOptions): Promise<Session> {
  if (unavailable !== undefined && ["spark", "both"].includes(engineOf(options))) throw unavailable;
  try {
    return await openSession(options);
  } catch (error) {
    if (error instanceof SparkUnavailable) unavailable = error;
    throw forReport(error);
  }
}

/** Gives each scenario its World, session and folder. Call it first, so that its hooks enclose the project's. */
export function defineHooks(options: ScenarioOptions, instruments: Instruments): void {
  const timeoutMs = options.timeout * 1000;
  setWorldConstructor(World);
  // A timer that is set for longer than Node's can count goes off at once.
  setDefaultTimeout(timeoutMs > 0 && timeoutMs < 2 ** 31 ? timeoutMs : -1);

  // No time-out: the first scenario on Spark may have to install it.
  Before({ name: "open the session", timeout: -1 }, async function (this: World, { gherkinDocument, pickle }) {
    // The process is about to exit, and must not begin another scenario meanwhile.
    if (stopping) await new Promise(() => undefined);
    const own: ScenarioOptions = instruments.embeddedOnly
      ? { ...options, engine: "embedded" }
      : optionsFor(pickle, options);
    if (runsPython(pickle)) (await import("../jobs/python/interpreter.js")).startEarly();
    const spark = await open(own);
    spark.connection.instruments = instruments;
    instruments.onOpen?.(spark.connection);
    const text = new ScenarioText(gherkinDocument, pickle);
    foreseeReads(spark.connection, (name) => text.laterSteps.some((step) => mayRead(step, name)));
    bindScenario(this, new Scenario(spark, text, own));
    if (own.illustrate) this.attach(engineOf(own), ENGINE);
  });

  After({ name: "close the session" }, async function (this: World) {
    const scenario = findScenario(this);
    await scenario
      ?.end()
      .finally(() => sendAttachments(scenario, this))
      .catch((error) => Promise.reject(forReport(error)));
  });
}

/** Cancels the running step, and ends its scenario and the run. */
export async function stopScenarios(): Promise<void> {
  stopping = true;
  await Promise.allSettled([...liveScenarios].map((scenario) => scenario.end()));
}
