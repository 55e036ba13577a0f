import type { RunObserver } from "../report/run-observer.js";
import { FeatureRunner } from "./feature-runner.js";
import type { Options } from "./options.js";

/** Loaded only if its option is on, as coverage is, so that a plain run pays for neither. */
export const updaters = async ({ update }: Options): Promise<RunObserver[]> =>
  update ? [new (await import("./update/updater.js")).Updater()] : [];

/** `sparkin [PATH…]`. Resolves to the exit code. */
export async function featuresCommand(options: Options): Promise<number> {
  const wantsCoverage = options.coverage || options.minCoverage > 0;
  const coverage = wantsCoverage
    ? new (await import("./coverage/coverage-observer.js")).CoverageObserver(options)
    : undefined;
  const runner = await FeatureRunner.load(options, coverage?.folder);
  return runner.run(options.paths, [...(await updaters(options)), ...(coverage ? [coverage] : [])]);
}
