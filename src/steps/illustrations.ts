import { findJob } from "../jobs/run-job.js";
import { readSqlFile } from "../jobs/sql/sql-job.js";
import { CheckFailed } from "../session/checks/subject.js";
import { OutdatedTable } from "./outdated-table.js";
import type { Scenario } from "./scenario.js";

/** The media type of an attachment that holds a `JobText`. */
export const JOB = "application/x.sparkin.job+json";
/** The media type of an attachment that holds a `Diff`. */
export const DIFF = "application/x.sparkin.diff+json";

export interface JobText {
  readonly file: string;
  readonly sql: string;
}

export function attachJob(scenario: Scenario, name: string): void {
  const { path, label } = findJob(name, scenario.places).job;
  if (!/\.sql$/i.test(path)) return;
  const job: JobText = { file: label, sql: readSqlFile(path, label) };
  scenario.attach(JSON.stringify(job), JOB);
}

export function attachDiff(scenario: Scenario, error: unknown): void {
  const failure = error instanceof OutdatedTable ? error.cause : error;
  if (!(failure instanceof CheckFailed) || !failure.mismatch?.rows.length) return;
  const { columns, rows, counts } = failure.mismatch;
  scenario.attach(JSON.stringify({ columns, rows, counts }), DIFF);
}
