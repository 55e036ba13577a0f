import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, vi } from "vitest";
import { feature, type project } from "./project.js";

/** A scenario's steps, and what its failure must say. With nothing to say, it must pass. */
export type Case = string | readonly [steps: string, ...says: (string | RegExp)[]];

const IMPORTS = "from pyspark.sql import SparkSession, functions as F";

export const file = (name: string, text: string) => `Given a file "${name}" containing:\n"""\n${text}\n"""\n`;

/** Steps that run these lines as the body of a function. */
export const job = (body: string, args = "spark") =>
  `${file("job.py", `${IMPORTS}\ndef run(${args}):\n${body.replace(/^/gm, "    ")}`)}When I run "job.py:run"\n`;

export const script = (text: string) => `${file("job.py", `${IMPORTS}\n${text}`)}When I run "job.py"\n`;

export const ids = (what: string, ...values: number[]) =>
  `${what}:\n| id |\n${values.map((id) => `| ${id} |\n`).join("")}`;

/** Runs all the cases in one process, so that they share an interpreter as a user's would. */
export async function expectCases(where: ReturnType<typeof project>, cases: Record<string, Case>, ...flags: string[]) {
  const entries = Object.entries(cases).map(([name, given]) => [name, [given].flat()] as const);
  where.write(
    "features/a.feature",
    feature(Object.fromEntries(entries.map(([name, [steps]]) => [name, String(steps)]))),
  );
  const verdicts = await where.verdicts(...flags);
  for (const [name, [, ...says]] of entries) {
    if (says.length === 0) expect.soft(verdicts[name], name).toBe("passed");
    for (const words of says) expect.soft(verdicts[name], name).toMatch(words);
  }
  expect(where.leftovers()).toEqual([]);
  return verdicts;
}

function isRunning(id: number): boolean {
  try {
    process.kill(id, 0);
    // In a container, nothing may reap an orphan.
    return !(existsSync(`/proc/${id}/stat`) && /\) Z /.test(readFileSync(`/proc/${id}/stat`, "utf8")));
  } catch {
    return false;
  }
}

/** Waits for a job to write its processes' ids into the project. */
export const processesIn = (folder: string, name = "pids"): Promise<number[]> =>
  vi.waitFor(
    () => {
      const text = readFileSync(join(folder, name), "utf8");
      expect(text).toMatch(/^\d+( \d+)*\n$/);
      return text.split(" ").map(Number);
    },
    { timeout: 120_000, interval: 100 },
  );

export const expectEnded = (processes: number[]) =>
  vi.waitFor(() => expect(processes.filter(isRunning)).toEqual([]), { timeout: 20_000, interval: 100 });
