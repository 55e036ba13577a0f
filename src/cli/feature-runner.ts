import { runCucumber } from "@cucumber/cucumber/api";
import { parse as parseTags } from "@cucumber/tag-expressions";
import { SparkinError } from "../errors.js";
import { describeThrown, placeThrown } from "../jobs/thrown.js";
import type { RunObserver } from "../report/run-observer.js";
import { RunRecord } from "../report/run-record.js";
import { TerminalReport } from "../report/terminal-report.js";
import { cleanUpScenarios } from "./clean-up.js";
import { SILENT, SNIPPETS } from "./cucumber/import-formatter.js";
import { FAILED, isInterrupted, NOT_JUDGED, PASSED, refuseEarlyExit } from "./exit.js";
import { findFeatures, findStepFiles } from "./find-sources.js";
import { type Formats, readFormats } from "./formats.js";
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

function tagExpression(expressions: readonly string[]): string {
  const given = expressions.filter((expression) => expression.trim() !== "");
  try {
    for (const expression of given) parseTags(expression);
  } catch (error) {
    throw new SparkinError(`--tags: ${(error as Error).message}`);
  }
  return given.map((expression) => `(${expression})`).join(" and ");
}

/** The project's steps, loaded once, and any number of runs with them. */
export class FeatureRunner {
  #report: TerminalReport | undefined;
  library!: Awaited<ReturnType<typeof loadSupport>>["library"];

  private constructor(
    private readonly options: Options,
    private readonly formats: Formats,
    private readonly tagExpression: string,
    private readonly support: Support,
  ) {}

  static async load(options: Options, coverageFolder?: string): Promise<FeatureRunner> {
    const { engine, remote, settings, timeout, update, jobs, paths } = options;
    const tags = tagExpression(options.tags);
    const formats = readFormats(options.format);
    const scenarios = { engine, remote, settings, timeout, update, illustrate: formats.illustrate };
    const coverage = coverageFolder === undefined ? undefined : { folder: coverageFolder, jobs, paths };
    const support = { ...scenarios, coverage, stepFiles: findStepFiles(paths) };
    const runner = new FeatureRunner(options, formats, tags, support);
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
    const { success } = await runCucumber(
      {
        sources: {
          paths: findFeatures(paths),
          tagExpression: this.tagExpression,
          names: options.name.map((name) => name.replace(/[^\w\s]/g, "\\$&")),
          defaultDialect: "en",
          order: "defined",
        },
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
    let code = verdict(record, success, options);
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

function verdict(record: RunRecord, success: boolean, options: Options): number {
  if (record.parseErrors.length > 0) throw new SparkinError(record.parseErrors.join("\n\n"));
  if (record.planned === 0) {
    const filters = [
      ...options.tags.map((tags) => `--tags "${tags}"`),
      ...options.name.map((name) => `--name "${name}"`),
    ];
    throw new SparkinError(`no scenario found in ${[options.paths.join(", "), ...filters].join(" with ")}`);
  }
  if (record.unavailable !== undefined) throw new SparkinError(record.unavailable);
  if (record.finished < record.planned) {
    console.error(`sparkin: a worker ended early, and ${record.planned - record.finished} scenarios did not finish`);
    return record.finished === 0 ? NOT_JUDGED : FAILED;
  }
  return success ? PASSED : FAILED;
}
