import { runCucumber } from "@cucumber/cucumber/api";
import { SparkinError } from "../errors.js";
import { describeThrown, placeThrown } from "../jobs/thrown.js";
import type { RunObserver } from "../report/run-observer.js";
import { RunRecord } from "../report/run-record.js";
import { TerminalReport } from "../report/terminal-report.js";
import { cleanUpScenarios } from "./clean-up.js";
import { SILENT, SNIPPETS } from "./cucumber/import-formatter.js";
import type { OwnSources } from "./cucumber/read-features.js";
import { FAILED, isInterrupted, NOT_JUDGED, PASSED, refuseEarlyExit } from "./exit.js";
import { findStepFiles } from "./find-sources.js";
import { type Formats, readFormats } from "./formats.js";
import { ScenarioChooser } from "./gherkin/choose-scenarios.js";
import { definedSteps } from "./gherkin/defined-steps.js";
import type { Options } from "./options.js";
import { loadSupport, SUPPORT_VARIABLE, type Support } from "./support.js";

export const RUNTIME = {
  parallel: 0,
  strict: true,
  filterStacktraces: true,
  dryRun: false,
  failFast: false,
  retry: 0,
  retryTagFilter: "",
  worldParameters: {},
};

/** The project's steps, loaded once, and any number of runs with them. */
export class FeatureRunner {
  #report: TerminalReport | undefined;
  library!: Awaited<ReturnType<typeof loadSupport>>["library"];

  private constructor(
    private readonly options: Options,
    private readonly formats: Formats,
    private readonly chooser: ScenarioChooser,
    private readonly support: Support,
  ) {}

  static async load(options: Options, coverageFolder?: string): Promise<FeatureRunner> {
    const { engine, remote, settings, timeout, update, jobs, paths } = options;
    const chooser = new ScenarioChooser(options);
    const formats = readFormats(options.format);
    const scenarios = { engine, remote, settings, timeout, update, illustrate: formats.illustrate };
    const coverage = coverageFolder === undefined ? undefined : { folder: coverageFolder, jobs, paths };
    const support = { ...scenarios, coverage, stepFiles: findStepFiles(paths) };
    const runner = new FeatureRunner(options, formats, chooser, support);
    refuseEarlyExit();
    cleanUpScenarios(() => {
      runner.#report?.stop();
      console.error("sparkin: interrupted; cleaning up");
    });
    runner.library = (await loadSupport(support)).library;
    return runner;
  }

  /** Resolves to the exit code. The summary counts the time from `startedAt`, by default the start of the process. */
  async run(paths: readonly string[], observers: readonly RunObserver[], startedAt = 0): Promise<number> {
    const { options, formats } = this;
    const report =
      formats.stdout === undefined ? new TerminalReport(process.stdout, options.engine, startedAt) : undefined;
    const record = new RunRecord(report);
    this.#report = report;
    const own: OwnSources = {
      choose: (emit) => this.chooser.choose(paths, definedSteps(this.library.stepDefinitions), emit),
    };
    const { success } = await runCucumber(
      {
        sources: { paths: [...paths], tagExpression: "", names: [], defaultDialect: "en", order: "defined", ...own },
        support: this.library,
        runtime: { ...RUNTIME, parallel: options.parallel > 1 ? options.parallel : 0 },
        formats: {
          stdout: formats.stdout ?? SILENT,
          files: formats.files,
          publish: false,
          options: { snippetSyntax: SNIPPETS },
        },
      },
      { env: { ...process.env, [SUPPORT_VARIABLE]: JSON.stringify(this.support) } },
      (envelope) => {
        if (isInterrupted()) return;
        record.add(envelope);
        for (const observer of observers) observer.add(envelope);
      },
    ).catch((error) => {
      report?.stop();
      throw explain(error);
    });
    if (isInterrupted()) return FAILED;
    let code = verdict(record, success);
    for (const observer of observers) code = await observer.finish(code, report ? process.stdout : process.stderr);
    return code;
  }
}

/** A hook around the whole run, or a formatter, threw: the mistake is in the project's code, and has its place there. */
function explain(error: unknown): unknown {
  if (!(error instanceof Error) || error instanceof SparkinError) return error;
  const place = placeThrown(error.cause ?? error);
  const cause = error.cause === undefined ? "" : `: ${describeThrown(error.cause)}`;
  return place === undefined ? error : new SparkinError(`${error.message}${cause}\n\n${place}`);
}

function verdict(record: RunRecord, success: boolean): number {
  if (record.unavailable !== undefined) throw new SparkinError(record.unavailable);
  if (record.finished < record.planned) {
    console.error(`sparkin: a worker ended early, and ${record.planned - record.finished} scenarios did not finish`);
    return record.finished === 0 ? NOT_JUDGED : FAILED;
  }
  return success ? PASSED : FAILED;
}
