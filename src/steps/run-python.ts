import { resolve } from "node:path";
import type { Scenario } from "./scenario.js";
import { sceneOf } from "./scene.js";
import { THEN_STEPS } from "./then-steps.js";

/** `I run the Python:` */
export async function runSnippet(scenario: Scenario): Promise<void> {
  const { runPythonTask } = await import("../jobs/python/python-task.js");
  const { text, file, firstLine, indent } = scenario.text.docString();
  const job = { path: resolve(file), label: file, entry: undefined, temporary: false, scene: sceneOf(scenario) };
  const work = { kind: "snippet", text: scenario.expand(text), firstLine, indent, folders: [scenario.places.scratch] };
  // Code that no later step can build on may be run again, with rows in another order.
  const lasts = !scenario.text.laterSteps.every((step) => THEN_STEPS.some(({ pattern }) => pattern.test(step)));
  scenario.result = await runPythonTask(scenario.spark.connection, { job, parameters: [], work, lasts });
}
