import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { SparkinError } from "../../errors.js";
import { recogniseSqlFiles } from "../../jobs/coverage/recognise-files.js";
import { partIn } from "../../jobs/dbt/find-project.js";
import type { Instruments } from "../../session/instruments.js";
import { declaringFiles } from "../declaring-files.js";
import { findStepFiles, isForeignFolder, isInside } from "../find-sources.js";
import type { Options } from "../options.js";

const JOB = /\.(sql|py|ipynb|[cm]?[jt]s)$/i;
const NOT_A_JOB = /\.(steps|test|spec|config|d)\.[cm]?[jt]s$|^(test_.*|.*_test|conftest|setup)\.py$|^\.pnp\./;

function filesUnder(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path, { withFileTypes: true }).flatMap((entry) => {
    const inner = join(path, entry.name);
    if (entry.isDirectory()) return isForeignFolder(inner) ? [] : filesUnder(inner);
    return entry.isFile() ? inner : [];
  });
}

/** A project's other code is told apart by never naming Spark. A Jupyter notebook is as likely to be someone's notes. */
const looksLikeJob = (path: string): boolean =>
  /\.sql$/i.test(path) || (!/\.ipynb$/i.test(path) && /spark/i.test(readFileSync(path, "utf8")));

/** Decides which files coverage and mutation are about. */
export class JobFiles {
  readonly #roots: readonly string[];
  readonly #stepFiles: readonly string[];
  readonly #declaring: ReadonlySet<string>;

  /** With no `jobs` named, they are looked for in the whole project. */
  constructor({ jobs, paths, schemas }: Pick<Options, "jobs" | "paths"> & Partial<Pick<Options, "schemas">>) {
    this.#declaring = declaringFiles(paths, schemas);
    this.#stepFiles = findStepFiles(paths);
    const missing = jobs.find((path) => !existsSync(path));
    if (missing !== undefined) throw new SparkinError(`--jobs: there is no file or folder "${missing}"`);
    this.#roots = jobs.map((path) => resolve(path));
  }

  /** Whether a file that has run counts. */
  includes(path: string): boolean {
    if (NOT_A_JOB.test(basename(path)) || this.#stepFiles.includes(path) || !existsSync(path)) return false;
    if (partIn(path)?.isModel === false) return false;
    return this.#roots.length === 0 || this.#roots.some((root) => isInside(path, root));
  }

  /** Lets the SQL files among them be known by their text, wherever it is run. */
  recogniseSql(): Pick<Instruments, "sqlFileWith" | "sqlFiles"> {
    return recogniseSqlFiles(() => this.find().filter((path) => /\.sql$/i.test(path)));
  }

  /** The files that count even if nothing runs them. */
  find(): string[] {
    const named = this.#roots.length > 0;
    return (named ? this.#roots : [process.cwd()])
      .flatMap(filesUnder)
      .filter((path) => JOB.test(path) && this.includes(path) && !this.#declaring.has(path))
      .filter((path) => named || looksLikeJob(path));
  }
}
