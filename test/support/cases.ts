import { expect } from "vitest";
import { feature, project } from "./project.js";

/** A scenario's steps, and what its failure must say. With nothing to say, it must pass. */
export type Case = [steps: string, ...says: (string | RegExp)[]];

/** Runs the cases as one feature, since a process for each would be slow. */
export async function expectCases(cases: Record<string, Case>, files: Record<string, string> = {}, ...args: string[]) {
  const steps = Object.fromEntries(Object.entries(cases).map(([name, [text]]) => [name, text]));
  const scratch = project({ "features/a.feature": feature(steps), ...files });
  const verdicts = await scratch.verdicts(...args);
  for (const [name, [, ...says]] of Object.entries(cases)) {
    if (says.length === 0) expect.soft(verdicts[name], name).toBe("passed");
    for (const words of says) expect.soft(verdicts[name], name).toMatch(words);
  }
  expect(scratch.leftovers()).toEqual([]);
  return scratch;
}
