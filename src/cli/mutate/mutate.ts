import { SparkinError } from "../../errors.js";
import type { MutableJob } from "../../jobs/mutation/mutant.js";
import { palette, wantsColour } from "../../report/colour.js";
import { type JobResults, scoreOf } from "../../report/mutation/results.js";
import { mutationPage, strykerReport } from "../../report/mutation/stryker-report.js";
import { mutationSummary } from "../../report/mutation/survivors.js";
import { MUTATION_PAGE } from "../../report/output-files.js";
import { ProgressBar } from "../../report/progress-bar.js";
import { showPath } from "../../session/caller.js";
import { counted } from "../../table/diff/text.js";
import { JobFiles } from "../coverage/job-files.js";
import { FAILED, PASSED } from "../exit.js";
import { FeatureRunner } from "../feature-runner.js";
import { explainProjectError } from "../hook-error.js";
import type { Options } from "../options.js";
import { writeWhole } from "../outputs/report-files.js";
import { requireNewFile } from "../scenarios/feature-text.js";
import { Baseline } from "./baseline.js";
import { withoutIgnored } from "./ignored-lines.js";
import { JobSwitch } from "./job-switch.js";
import { Watches } from "./kinds.js";
import { Rerunner } from "./rerunner.js";
import { trialsOn } from "./trial.js";
import { MutationRun } from "./try-mutants.js";
import { TrialWorker, workerEnvironment } from "./workers.js";

function save(file: string, text: string): void {
  try {
    writeWhole(file, text);
  } catch (error) {
    throw new SparkinError(`cannot write ${file}: ${(error as Error).message}`);
  }
}

function requireNewFeature(file: string): void {
  if (!file.endsWith(".feature"))
    throw new SparkinError(`--suggest must name a new file that ends in .feature, not ${JSON.stringify(file)}`);
  requireNewFile(file);
}

const countMutants = (jobs: readonly MutableJob[]): number => jobs.reduce((sum, job) => sum + job.mutants.length, 0);

function chooseJobs(baseline: Baseline, files: JobFiles, named: readonly string[]): MutableJob[] {
  const ran = Watches.jobs([...baseline.watches.values()], (path) => files.includes(path));
  if (ran.length === 0)
    throw new SparkinError("no scenario ran a .sql job file or DataFrame code, so there is nothing to change");
  const jobs = ran.map(withoutIgnored);
  const [count, ignored] = [countMutants(jobs), countMutants(ran) - countMutants(jobs)];
  for (const note of jobs.flatMap(({ notes = [] }) => notes)) console.log(note);
  const unchanged = named.length === 0 ? [] : files.find().filter((path) => !ran.some((job) => job.path === path));
  for (const path of unchanged)
    console.log(`${showPath(path)} is left as it is: no scenario ran SQL or DataFrame code in it`);
  if (ignored > 0) console.log(`"sparkin: ignore" leaves out ${counted(ignored, "change")}`);
  if (count === 0) throw new SparkinError("there is nothing to change in the jobs that the scenarios ran");
  console.log(`Trying ${counted(count, "change")} to ${jobs.map(({ path }) => showPath(path)).join(", ")}\n`);
  return jobs;
}

async function tryAll(jobs: readonly MutableJob[], baseline: Baseline, rerunner: Rerunner, workers: TrialWorker[]) {
  const mutants = jobs.flatMap((job) => job.mutants);
  const run = new MutationRun(mutants, baseline, [trialsOn(rerunner), ...workers]);
  const bar = new ProgressBar(process.stdout);
  bar.start(() => run.progress);
  try {
    await Promise.all(workers.map((worker) => worker.runBeforeAllHooks()));
    const results = await run.results();
    await Promise.all(workers.map((worker) => worker.runAfterAllHooks()));
    return jobs.map(({ path, text }) => ({
      file: showPath(path),
      text,
      results: results.filter(({ mutant }) => mutant.path === path),
    }));
  } finally {
    bar.stop();
  }
}

function report(jobs: readonly JobResults[], baseline: Baseline, seconds: number, { json }: Options): void {
  process.stdout.write(mutationSummary(jobs, seconds, palette(wantsColour(process.stdout.isTTY, process.env))));
  const stryker = strykerReport(jobs, [...baseline.watches.keys()]);
  if (json !== undefined) save(json, JSON.stringify(stryker));
  save(MUTATION_PAGE, mutationPage(stryker));
  console.log(`Every change is in ${MUTATION_PAGE}`);
}

/** `sparkin mutate [PATH…]`. Resolves to the exit code. */
export async function mutateCommand(given: Options, suggest?: string): Promise<number> {
  // A disagreement between the engines would pass for a catch.
  const engine = given.engine === "both" ? "embedded" : given.engine;
  const options: Options = { ...given, engine, parallel: 0, format: [], update: false };
  if (suggest !== undefined) requireNewFeature(suggest);
  const files = new JobFiles(options);
  const jobSwitch = new JobSwitch(files.recogniseSql());
  // This process is the first of the workers.
  if (given.parallel > 1) Object.assign(process.env, workerEnvironment(0, given.parallel));
  const runner = await FeatureRunner.load(options, undefined, jobSwitch.instruments);
  const workers = Array.from({ length: given.parallel - 1 }, (_, at) => new TrialWorker(at + 1, runner.support, given));
  try {
    const baseline = new Baseline(jobSwitch);
    if ((await runner.run(options.paths, [baseline])) !== PASSED) {
      console.error("sparkin: mutation starts from a green run, so mend those scenarios first");
      return FAILED;
    }
    const started = performance.now();
    const chosen = chooseJobs(baseline, files, options.jobs);
    const rerunner = new Rerunner(runner.library, jobSwitch);
    await rerunner.hooks.runBeforeAllHooks();
    let jobs: JobResults[];
    try {
      jobs = await tryAll(chosen, baseline, rerunner, workers);
      report(jobs, baseline, (performance.now() - started) / 1000, options);
      if (suggest !== undefined) {
        const { suggestScenarios } = await import("./suggest/suggest.js");
        const witnesses = [...baseline.watches.keys()];
        await suggestScenarios(suggest, { jobs: chosen, results: jobs, witnesses, rerunner });
      }
    } finally {
      await rerunner.hooks.runAfterAllHooks();
    }
    if ((scoreOf(jobs.flatMap(({ results }) => results)) ?? 0) >= options.minScore) return PASSED;
    console.log(`The score is below the minimum of ${options.minScore}%`);
    return FAILED;
  } catch (error) {
    throw explainProjectError(error);
  } finally {
    await Promise.all(workers.map((worker) => worker.stop()));
  }
}
