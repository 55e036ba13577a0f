import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { makeTemporaryFolder } from "../../engine/temporary-folder.js";
import { READINGS_SUFFIX, type Readings } from "../../jobs/coverage/measure.js";
import { readSqlFile } from "../../jobs/sql/sql-job.js";
import { describeThrown } from "../../jobs/thrown.js";
import { coverageTable } from "../../report/coverage/coverage-table.js";
import { type FileReport, unmeasuredFile } from "../../report/coverage/file-report.js";
import { pythonCoverage, pythonReadings } from "../../report/coverage/python-coverage.js";
import { sqlCoverage } from "../../report/coverage/sql-coverage.js";
import { writeCoverage } from "../../report/coverage/write-coverage.js";
import { COVERAGE_PAGE } from "../../report/output-files.js";
import type { RunObserver } from "../../report/run-observer.js";
import { showPath } from "../../session/caller.js";
import { FAILED } from "../exit.js";
import type { Options } from "../options.js";
import { JobFiles } from "./job-files.js";

/** Gathers what each process measured, and reports it when the run ends. */
export class CoverageObserver implements RunObserver {
  readonly folder: string;
  failure: string | undefined;
  private readonly jobs: JobFiles;
  private readonly minimum: number;

  constructor(options: Options) {
    this.jobs = new JobFiles(options);
    this.minimum = options.minCoverage;
    this.folder = makeTemporaryFolder();
    process.on("exit", () => rmSync(this.folder, { recursive: true, force: true }));
  }

  add(): void {}

  async finish(code: number, stream: NodeJS.WritableStream): Promise<number> {
    const files = await this.#files();
    const all = writeCoverage(files);
    stream.write(`\n${coverageTable(files, all)}\n\nThe marked source is in ${COVERAGE_PAGE}\n`);
    const misses = (["statements", "branches"] as const)
      .filter((kind) => 100 * all[kind].covered < this.minimum * all[kind].total)
      .map((kind) => `Coverage of ${kind} is ${all[kind].pct}%, below the minimum of ${this.minimum}%`);
    if (this.minimum > 0 && all.statements.total === 0)
      misses.push(`There is no job file to measure, so the minimum of ${this.minimum}% is not met`);
    if (misses.length === 0) return code;
    this.failure = misses.join("\n");
    stream.write(`${this.failure}\n`);
    return Math.max(code, FAILED);
  }

  async #files(): Promise<FileReport[]> {
    const readings: Readings[] = readdirSync(this.folder)
      .filter((name) => name.endsWith(READINGS_SUFFIX))
      .map((name) => JSON.parse(readFileSync(join(this.folder, name), "utf8")));
    const [sql, scripts] = [readings.flatMap(({ sql }) => sql), readings.flatMap(({ scripts }) => scripts)];
    const python = pythonReadings(this.folder);
    const ran = [...[...sql, ...scripts].map(({ path }) => path), ...python.files.keys()];
    const paths = new Set([...ran.filter((path) => this.jobs.includes(path)), ...this.jobs.find()]);
    const files: FileReport[] = [];
    for (const path of paths) {
      const own = <Reading extends { path: string }>(all: Reading[]) => all.filter((reading) => reading.path === path);
      try {
        if (/\.sql$/i.test(path)) {
          const text = own(sql)[0]?.text ?? readSqlFile(path, showPath(path));
          files.push(
            sqlCoverage(
              path,
              text,
              own(sql).filter((reading) => reading.text === text),
            ),
          );
        } else if (/\.py$/i.test(path)) {
          const file = pythonCoverage(path, python);
          // Most packages have an empty __init__.py.
          if (Object.keys(file.data.s).length > 0) files.push(file);
        } else
          files.push(
            await (await import("../../report/coverage/script-coverage.js")).scriptCoverage(path, own(scripts)),
          );
      } catch (error) {
        files.push(unmeasuredFile(path, describeThrown(error).split("\n")[0] ?? ""));
      }
    }
    return files.sort((a, b) => (a.data.path < b.data.path ? -1 : 1));
  }
}
