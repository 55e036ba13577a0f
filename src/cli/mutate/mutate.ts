import { SparkinError } from "../../errors.js";
import { palette, wantsColour } from "../../report/colour.js";
import { type JobResults, scoreOf } from "../../report/mutation/results.js";
import { mutationPage, strykerReport } from "../../report/mutation/stryker-report.js";
import { mutationSummary } from "../../report/mutation/survivors.js";
import { MUTATION_PAGE } from "../../report/output-files.js";
import { ProgressBar } from "../../report/progress-bar.js";
import { showPath } from "../../session/caller.js";
import { readStatements } from "../../sql/job-statements.js";
import { findMutants } from "../../sql/mutation/mutants.js";
import { positionOf } from "../../sql/source.js";
import { unreadParts } from "../../sql/unread.js";
import { JobFiles } from "../coverage/job-files.js";
import { FAILED, PASSED } from "../exit.js";
import { FeatureRunner } from "../feature-runner.js";
import { explainProjectError } from "../hook-error.js";
import type { Options } from "../options.js";
import { writeWhole } from "../outputs/report-files.js";
import { Baseline, reaches, type Witness } from "./baseline.js";
import { requireRepeatable } from "./repeatable.js";
import { Rerunner } from "./rerunner.js";
import { SqlSwitch } from "./sql-switch.js";
import { tryMutant } from "./trial.js";

function save(file: string, text: string): void {
  try {
    writeWhole(file, text);
  } catch (error) {
    throw new SparkinError(`cannot write ${file}: ${(error as Error).message}`);
  }
}

function noteUnreadStatements(file: string, text: string): void {
  const unread = readStatements(text).flatMap((statement) => unreadParts(text, statement));
  for (const { start, construct } of unread.filter(({ hasTree }) => !hasTree)) {
    const { line } = positionOf({ text, file, firstLine: 1, indent: 0 }, start);
    console.log(`${file}:${line} is left as it is: sparkin cannot read ${construct}`);
  }
}

async function tryAll(texts: ReadonlyMap<string, string>, witnesses: readonly Witness[], rerunner: Rerunner) {
  const planned = [...texts].map(([path, text]) => ({ path, text, mutants: findMutants(text) }));
  const progress = { finished: 0, planned: planned.reduce((sum, { mutants }) => sum + mutants.length, 0) };
  if (progress.planned === 0)
    throw new SparkinError("there is nothing to change in the SQL jobs that the scenarios ran");
  console.log(`Trying ${progress.planned} changes to ${[...texts.keys()].map(showPath).join(", ")}\n`);
  const bar = new ProgressBar(process.stdout);
  const jobs: JobResults[] = [];
  // A scenario that has just caught one mutant is the likeliest to catch the next.
  let ranked = witnesses.toSorted((a, b) => a.milliseconds - b.milliseconds);
  bar.start(() => progress);
  await rerunner
    .betweenHooks(async () => {
      await requireRepeatable(
        witnesses.filter(({ readings }) => planned.some(({ path }) => readings.has(path))),
        rerunner,
      );
      for (const { path, text, mutants } of planned) {
        const job: JobResults = { file: showPath(path), text, results: [] };
        jobs.push(job);
        for (const mutant of mutants) {
          const reachedBy = ranked.filter((witness) => reaches(witness, path, mutant.statement, mutant.span));
          const result = await tryMutant(mutant, path, reachedBy, rerunner);
          ranked = ranked.toSorted((a, b) => Number(b === result.caughtBy) - Number(a === result.caughtBy));
          job.results.push(result);
          progress.finished++;
        }
      }
      // What a scenario leaves behind may take more than two runs to tell.
      const catchers = new Set(jobs.flatMap(({ results }) => results.map(({ caughtBy }) => caughtBy)));
      await requireRepeatable(
        witnesses.filter((witness) => catchers.has(witness)),
        rerunner,
      );
    })
    .catch((error) => Promise.reject(explainProjectError(error)))
    .finally(() => bar.stop());
  return jobs;
}

/** `sparkin mutate [PATH…]`. Resolves to the exit code. */
export async function mutateCommand(given: Options): Promise<number> {
  // A disagreement between the engines would pass for a catch.
  const engine = given.engine === "both" ? "embedded" : given.engine;
  const options: Options = { ...given, engine, parallel: 0, format: [], update: false };
  const jobFiles = new JobFiles(options);
  const sqlSwitch = new SqlSwitch();
  const instruments = { runSql: sqlSwitch.runSql, sqlFileWith: jobFiles.recogniseSql() };
  const runner = await FeatureRunner.load(options, undefined, instruments);
  const baseline = new Baseline(sqlSwitch);
  if ((await runner.run(options.paths, [baseline])) !== PASSED) {
    console.error("sparkin: mutation starts from a green run, so mend those scenarios first");
    return FAILED;
  }
  const readings = baseline.witnesses.flatMap(({ readings }) => [...readings.values()]);
  const texts = new Map(readings.filter(({ path }) => jobFiles.includes(path)).map(({ path, text }) => [path, text]));
  if (texts.size === 0) throw new SparkinError("no scenario ran a .sql job file, so there is nothing to change");
  for (const [path, text] of texts) noteUnreadStatements(showPath(path), text);

  const started = performance.now();
  const jobs = await tryAll(texts, baseline.witnesses, new Rerunner(runner.library, sqlSwitch));
  const paint = palette(wantsColour(process.stdout.isTTY, process.env));
  process.stdout.write(mutationSummary(jobs, (performance.now() - started) / 1000, paint));
  const report = strykerReport(jobs, baseline.witnesses);
  if (options.json !== undefined) save(options.json, JSON.stringify(report));
  save(MUTATION_PAGE, mutationPage(report));
  console.log(`Every change is in ${MUTATION_PAGE}`);

  if ((scoreOf(jobs.flatMap(({ results }) => results)) ?? 0) >= options.minScore) return PASSED;
  console.log(`The score is below the minimum of ${options.minScore}%`);
  return FAILED;
}
