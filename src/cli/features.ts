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
import { readFormats } from "./formats.js";
import type { Options } from "./options.js";
import { loadSupport, SUPPORT_VARIABLE, type Support } from "./support.js";

/** Each is loaded only if its option is on, so that a plain run pays for none. They finish in this order. */
const OBSERVERS: readonly ((options: Options) => Promise<RunObserver> | false)[] = [
  ({ update }) => update && import("./update/updater.js").then(({ Updater }) => new Updater()),
];

function tagExpression(expressions: readonly string[]): string {
  const given = expressions.filter((expression) => expression.trim() !== "");
  try {
    for (const expression of given) parseTags(expression);
  } catch (error) {
    throw new SparkinError(`--tags: ${(error as Error).message}`);
  }
  return given.map((expression) => `(${expression})`).join(" and ");
}

/** `sparkin [PATH…]`. Resolves to the exit code. */
export async function featuresCommand(options: Options): Promise<number> {
  const { engine, remote, settings, timeout, update } = options;
  const sources = {
    paths: findFeatures(options.paths),
    tagExpression: tagExpression(options.tags),
    names: options.name.map((name) => name.replace(/[^\w\s]/g, "\\$&")),
    defaultDialect: "en",
    order: "defined" as const,
  };
  const { stdout, files, illustrate } = readFormats(options.format);
  const stepFiles = findStepFiles(options.paths);
  const support: Support = { engine, remote, settings, timeout, update, illustrate, stepFiles };
  const report = stdout === undefined ? new TerminalReport(process.stdout, engine) : undefined;
  const record = new RunRecord(report);
  const observers = await Promise.all(OBSERVERS.flatMap((load) => load(options) || []));

  refuseEarlyExit();
  cleanUpScenarios(() => {
    report?.stop();
    console.error("sparkin: interrupted; cleaning up");
  });
  const { success } = await runCucumber(
    {
      sources,
      support: (await loadSupport(support)).library,
      runtime: {
        parallel: options.parallel > 1 ? options.parallel : 0,
        strict: true,
        filterStacktraces: true,
        dryRun: false,
        failFast: false,
        retry: 0,
        retryTagFilter: "",
        worldParameters: {},
      },
      formats: { stdout: stdout ?? SILENT, files, publish: false, options: { snippetSyntax: SNIPPETS } },
    },
    { env: { ...process.env, [SUPPORT_VARIABLE]: JSON.stringify(support) } },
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
