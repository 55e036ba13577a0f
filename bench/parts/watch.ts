import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { makeCases, wrongCase } from "../cases.js";
import { featureText } from "../features.js";
import { allPassed, BenchError, measure, median, sparkin, start } from "../measure.js";
import { faster, type Part, type Target } from "../part.js";
import { scratchProject } from "../scratch.js";
import { JOB_SQL } from "../tools.js";

const FEATURE = "features/revenue.feature";
const PAUSE_MS = 400;
const PATIENCE_MS = 60_000;

/** Each file is saved broken and then mended, so a verdict cannot be a stale one. */
const EDITS = [
  { what: "a SQL job", path: "revenue.sql", broken: JOB_SQL.replace("sum(", "1 + sum("), mended: JOB_SQL },
  { what: "a feature", path: FEATURE, broken: featureText([wrongCase()]), mended: featureText(makeCases(1)) },
];

export const watchPart: Part = async (small) => {
  const folder = scratchProject(["job"], { [FEATURE]: featureText(makeCases(1)) });
  const cold = await measure(sparkin(folder), allPassed(1), small);
  const child = start(sparkin(folder, "--watch"));
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const giveUp = setTimeout(() => child.kill(), PATIENCE_MS);

  async function verdict(wanted: "passed" | "failed"): Promise<void> {
    for (let line = await lines.next(); !line.done; line = await lines.next()) {
      if (line.value.startsWith(`1 scenario: 1 ${wanted}`)) return;
      if (line.value.startsWith("1 scenario:")) throw new BenchError(`--watch should have ${wanted}: ${line.value}`);
    }
    throw new BenchError("--watch gave no verdict");
  }

  async function save(path: string, text: string, wanted: "passed" | "failed"): Promise<{ seconds: number }> {
    await sleep(PAUSE_MS);
    const started = performance.now();
    writeFileSync(join(folder, path), text);
    await verdict(wanted);
    return { seconds: (performance.now() - started) / 1000 };
  }

  try {
    await verdict("passed");
    const targets: Target[] = [];
    for (const { what, path, broken, mended } of EDITS) {
      const saves = [];
      for (let round = 0; round < (small ? 1 : 5); round++)
        saves.push(await save(path, broken, "failed"), await save(path, mended, "passed"));
      targets.push(
        faster(`\`--watch\`, from saving ${what} to the verdict, against a cold run`, 5, median(saves), cold),
      );
    }
    return targets;
  } finally {
    clearTimeout(giveUp);
    child.kill();
  }
};
