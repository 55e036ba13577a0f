import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, relative, resolve, sep } from "node:path";
import { isDbtFile } from "../../jobs/dbt/find-project.js";
import type { Envelope, RunObserver } from "../../report/run-observer.js";
import { RUN_DBT, RUN_JOB, RUN_PIPELINE, RUN_PYTHON, unquote } from "../../steps/wording.js";

type Pickle = NonNullable<Envelope["pickle"]>;

interface Known {
  readonly line: number;
  /** Its steps, with their tables and doc strings. */
  readonly text: string;
  readonly jobs: readonly string[];
  readonly runsDbt: boolean;
  readonly runsPipeline: boolean;
}

function knownOf({ uri, steps, location }: Pickle): Known {
  const names = steps
    .flatMap(({ text }) => RUN_JOB.exec(text)?.[1] ?? [])
    .map((job) => unquote(job).replace(/(?<=\.\w+):[^\\/]+$/, ""));
  const parts = steps.flatMap(({ text, argument }) => [
    text,
    argument?.docString?.content ?? "",
    ...(argument?.dataTable?.rows.flatMap(({ cells }) => cells.map(({ value }) => value)) ?? []),
  ]);
  const jobs = names.flatMap((name) => [resolve(dirname(uri), name), resolve(name)]);
  // Python that stands in the feature may import any module.
  if (steps.some(({ text }) => RUN_PYTHON.test(text))) jobs.push(resolve(`${uri}.py`));
  return {
    line: location?.line ?? 0,
    text: parts.join("\n"),
    jobs,
    runsDbt: steps.some(({ text }) => RUN_DBT.test(text)),
    runsPipeline: steps.some(({ text }) => RUN_PIPELINE.test(text)),
  };
}

/** The words by which a scenario or a job could name the file: a data file may be read by its folder or a glob. */
function namesOf(path: string): RegExp {
  const literal = (text: string) =>
    text.replace(/[^\p{L}\p{N}_]/gu, (mark) => `\\u{${mark.codePointAt(0)?.toString(16)}}`);
  const folders = /\.(sql|py|[cm]?[jt]s)$/i.test(path) ? [] : relative(".", dirname(path)).split(sep).filter(Boolean);
  const byFolder = folders.map((folder) => `["'\`/\\n]${literal(folder)}(?:/?["'\`\\n]|/[^"'\\n]*[*?{])`);
  return new RegExp([`(?<![\\w.-])${literal(basename(path))}`, ...byFolder].join("|"), "u");
}

function textOf(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

const languageOf = (path: string): string | undefined =>
  /\.(py|ipynb)$/.test(path) ? "python" : /\.[cm]?[jt]s$/.test(path) ? "script" : undefined;

/** Knows each scenario from its last run, and so which of them a saved file touches. When in doubt, it does. */
export class Touched implements RunObserver {
  readonly #features = new Map<string, Known[]>();

  constructor(
    private readonly stepFiles: readonly string[],
    private readonly declaresTables = (_path: string): boolean => false,
  ) {}

  add({ source, pickle }: Envelope): void {
    if (source) this.#features.set(resolve(source.uri), []);
    if (pickle) this.#features.get(resolve(pickle.uri))?.push(knownOf(pickle));
  }

  finish(code: number): number {
    return code;
  }

  /** Whether the scenarios have been read, so that `by` can answer. */
  knows(feature: string): boolean {
    return this.#features.has(feature);
  }

  /** The lines of the feature's scenarios that the files touch. */
  by(paths: readonly string[], feature: string): number[] {
    const scenarios = existsSync(feature) ? (this.#features.get(feature) ?? []) : [];
    const jobs = new Map([...new Set(scenarios.flatMap(({ jobs }) => jobs))].map((job) => [job, textOf(job)]));
    const touched = paths.flatMap((path) => {
      if (this.declaresTables(path)) return scenarios;
      const names = namesOf(path);
      if (this.stepFiles.some((file) => names.test(textOf(file)))) return scenarios;
      // Code may be imported by any job in its language.
      const language = languageOf(path);
      if (language === "python" && this.stepFiles.some((file) => file.endsWith(".py"))) return scenarios;
      const uses = (job: string) =>
        names.test(jobs.get(job) ?? "") || (language !== undefined && languageOf(job) === language);
      const isDbts = isDbtFile(path);
      // A pipeline is named by its folder or its spec, which may take in files from anywhere.
      const mayBePipelines = /\.(sql|py|ipynb|ya?ml)$/i.test(path);
      return scenarios.filter(
        ({ text, jobs, runsDbt, runsPipeline }) =>
          names.test(`${text}\n`) || jobs.some(uses) || (runsDbt && isDbts) || (runsPipeline && mayBePipelines),
      );
    });
    return [...new Set(touched.map(({ line }) => line))];
  }
}
