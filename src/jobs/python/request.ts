import { randomUUID } from "node:crypto";
import { join } from "node:path";
import type { Visit } from "../../connect/server/visit.js";
import { cacheFolder } from "../../engine/spark/local/cache.js";
import type { Connection } from "../../session/connection.js";
import type { Parameter } from "../../session/parameters.js";
import { sqlName } from "../../sql/names.js";
import { quoteNameIfNeeded } from "../../types/data-types.js";
import type { Job } from "../job.js";
import { zoneNames } from "../process-environment.js";
import type { BeforeEffect } from "../rerun/watched-run.js";
import type { Answerer } from "./exchange.js";
import { type JobRequest, PYTHON_READING_SUFFIX, type Work } from "./messages.js";
import { tagged } from "./values.js";

/** Work for Python, of any kind that python/sparkin_job/main.py lists. */
export interface PythonTask {
  readonly job: Job;
  readonly parameters: readonly Parameter[];
  readonly work: Work;
  /** Its variables, modules and patches are there for the scenario's later steps. */
  readonly lasts?: boolean;
  /** It only checks, so it may be run again even in an interpreter that other steps share. */
  readonly checks?: boolean;
  /** Its file does not show which code runs, so that is not searched beforehand for the need of a SparkContext. */
  readonly runsOnlyAPart?: boolean;
  /** Answers the kind's own questions, with JSON. An error that it throws stops the work, and is the step's. */
  readonly answer?: (question: never, connection: Connection, beforeEffect: BeforeEffect) => Promise<unknown>;
  /** Gives what answers one run's turns, in which sparkin may call Python back. */
  readonly exchange?: (connection: Connection, beforeEffect: BeforeEffect) => Answerer;
}

export async function requestFor(
  connection: Connection,
  visit: Visit,
  task: PythonTask,
): Promise<Omit<JobRequest, "isTrial" | "findsSigns">> {
  const { job, parameters, work } = task;
  const tables = await connection.tableNames();
  const id = `sparkin-${randomUUID()}`;
  const { coverageFolder } = connection.instruments;
  return {
    id,
    work,
    url: visit.url,
    path: job.path,
    label: job.label,
    entry: job.entry ?? null,
    arguments: job.arguments ?? [],
    environment: Object.fromEntries(connection.environment),
    parameters: parameters.map(({ name, text, value, type }) => ({ name, text, value: tagged(value, type) })),
    tables: tables.map((parts) => ({
      parts,
      name: parts.map(quoteNameIfNeeded).join("."),
      isStream: job.scene?.isStream(sqlName(parts)) ?? false,
    })),
    givenTables: job.scene?.givenTables ?? tables.map((parts) => parts.join(".")),
    hasResult: job.scene?.result !== undefined,
    lasts: task.lasts ?? false,
    resultView: connection.privateName(),
    zone: zoneNames(await connection.zone()).posix,
    now: connection.now?.toString() ?? null,
    onCluster: connection.onCluster,
    dialect: connection.dialect,
    relaysBatches: connection.isScenario && !connection.onCluster,
    coverage: coverageFolder
      ? { reading: join(coverageFolder, id + PYTHON_READING_SUFFIX), cache: cacheFolder() }
      : null,
  };
}
