import { makeCases, wrongCase } from "../cases.js";
import { type Measurement, measure, runOnce } from "../measure.js";
import { atMost, faster, figure, type Part, type SuiteFigures, type Target } from "../part.js";
import type { Tool } from "../tools.js";

export const suiteSizes = (small: boolean): number[] => (small ? [1, 4, 40] : [1, 200, 2000]);

/** Enough for the JVM to have compiled what a scenario uses. */
const WARM_UP_SCENARIOS = 40;

export const suitePart =
  (tool: Tool): Part =>
  async (small) => {
    // This shows that the suite can fail, and fills the caches that a tool's first run would pay for.
    const wrong = await tool.prepare([wrongCase()]);
    await runOnce(wrong, tool.failed);
    if (wrong.server !== undefined && !small)
      await runOnce(await tool.prepare(makeCases(WARM_UP_SCENARIOS)), tool.passed(WARM_UP_SCENARIOS));
    const runs = [];
    for (const count of suiteSizes(small).slice(0, tool.sizes))
      runs.push(await measure(await tool.prepare(makeCases(count)), tool.passed(count), small));
    return { title: tool.title, runs };
  };

const MEMORY_LIMIT_MB = { sql: 400, function: 600 };

/** The targets that set one suite against another, as far as both were run. */
export function suiteTargets(suites: ReadonlyMap<string, SuiteFigures>, small: boolean): Target[] {
  const race = (ours: string, theirs: string, size: number, times: number): Target[] => {
    const [us, them] = [suites.get(ours), suites.get(theirs)];
    const [ourRun, theirRun] = [us?.runs[size], them?.runs[size]];
    const job = ours.startsWith("function") ? " of a PySpark function" : "";
    const work = `${scenarios(suiteSizes(small)[size])}${job}: ${us?.title}, against ${them?.title}`;
    return ourRun && theirRun ? [faster(work, times, ourRun, theirRun)] : [];
  };
  return [
    ...race("embedded", "pytest", 0, 10),
    ...race("embedded", "pytest", 1, 50),
    ...race("embedded", "sail", 0, 1),
    ...race("embedded", "sail", 1, 6),
    ...[0, 1].flatMap((size) => race("embedded", "sqlmesh", size, 1)),
    ...race("spark", "pytest", 1, 3),
    ...[0, 1].flatMap((size) => race("function", "function-sail", size, 1)),
    ...race("function", "function-pytest", 1, 30),
    ...race("function-flag", "function-pytest", 1, 20),
    ...memory(
      `${scenarios(suiteSizes(small)[1])} of a PySpark function, embedded`,
      suites.get("function")?.runs[1],
      MEMORY_LIMIT_MB.function,
    ),
    ...[0, 1].flatMap((size) => race("function-spark", "function-pytest", size, 1)),
    ...growth(suites.get("embedded"), small),
  ];
}

export const scenarios = (count = 0): string => `${figure(count)} scenario${count === 1 ? "" : "s"}`;

function growth(embedded: SuiteFigures | undefined, small: boolean): Target[] {
  const [, some, many] = embedded?.runs ?? [];
  if (!some || !many) return [];
  const [, fewer, more] = suiteSizes(small);
  const time = atMost(`${scenarios(more)}, embedded, against ${fewer}`, 10, many, some);
  return [time, ...memory(`${scenarios(more)}, embedded`, many, MEMORY_LIMIT_MB.sql)];
}

function memory(work: string, run: Measurement | undefined, limit: number): Target[] {
  if (run?.megabytes === undefined) return [];
  const measured = `${Math.round(run.megabytes)} MB`;
  return [{ work: `${work}: peak memory`, wanted: `under ${limit} MB`, measured, met: run.megabytes < limit }];
}
