import { makeCases, wrongCase } from "../cases.js";
import { measure, runOnce } from "../measure.js";
import { atMost, faster, figure, type Part, type SuiteFigures, type Target } from "../part.js";
import type { Tool } from "../tools.js";

export const suiteSizes = (small: boolean): number[] => (small ? [1, 4, 40] : [1, 200, 2000]);

/** Enough for the JVM to have compiled what a scenario uses. */
const WARM_UP_SCENARIOS = 40;

export const suitePart =
  (tool: Tool, sizes = suiteSizes): Part =>
  async (small) => {
    // This shows that the suite can fail, and fills the caches that a tool's first run would pay for.
    const wrong = await tool.prepare([wrongCase()]);
    await runOnce(wrong, tool.failed);
    if (wrong.server !== undefined && !small)
      await runOnce(await tool.prepare(makeCases(WARM_UP_SCENARIOS)), tool.passed(WARM_UP_SCENARIOS));
    const runs = [];
    for (const count of sizes(small).slice(0, tool.sizes))
      runs.push(await measure(await tool.prepare(makeCases(count)), tool.passed(count), small));
    return { title: tool.title, runs };
  };

export const functionSizes = (small: boolean): number[] => (small ? [1, 2] : [1, 20]);

const MEMORY_LIMIT_MB = 400;

/** The targets that set one suite against another, as far as both were run. */
export function suiteTargets(suites: ReadonlyMap<string, SuiteFigures>, small: boolean): Target[] {
  const race = (ours: string, theirs: string, size: number, times: number, sizes = suiteSizes): Target[] => {
    const [us, them] = [suites.get(ours), suites.get(theirs)];
    const [ourRun, theirRun] = [us?.runs[size], them?.runs[size]];
    const work = `${scenarios(sizes(small)[size])}: ${us?.title}, against ${them?.title}`;
    return ourRun && theirRun ? [faster(work, times, ourRun, theirRun)] : [];
  };
  return [
    ...race("embedded", "pytest", 0, 10),
    ...race("embedded", "pytest", 1, 50),
    ...["sail", "sqlmesh"].flatMap((peer) => [0, 1].flatMap((size) => race("embedded", peer, size, 1))),
    ...race("spark", "pytest", 1, 3),
    ...[0, 1].flatMap((size) => race("function", "function-pytest", size, 1, functionSizes)),
    ...growth(suites.get("embedded"), small),
  ];
}

export const scenarios = (count = 0): string => `${figure(count)} scenario${count === 1 ? "" : "s"}`;

function growth(embedded: SuiteFigures | undefined, small: boolean): Target[] {
  const [, some, many] = embedded?.runs ?? [];
  if (!some || !many) return [];
  const [, fewer, more] = suiteSizes(small);
  const time = atMost(`${scenarios(more)}, embedded, against ${fewer}`, 10, many, some);
  if (many.megabytes === undefined) return [time];
  const work = `${scenarios(more)}, embedded: peak memory`;
  const measured = `${Math.round(many.megabytes)} MB`;
  return [time, { work, wanted: `under ${MEMORY_LIMIT_MB} MB`, measured, met: many.megabytes < MEMORY_LIMIT_MB }];
}
