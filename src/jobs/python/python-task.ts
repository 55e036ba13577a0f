import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { type Visit, visitOf } from "../../connect/server/visit.js";
import { cacheFolder } from "../../engine/spark/local/cache.js";
import { findJava } from "../../engine/spark/local/java.js";
import type { Connection } from "../../session/connection.js";
import { type DataFrame, queryFrame } from "../../session/data-frame.js";
import type { Parameter } from "../../session/parameters.js";
import { SUBMIT_SETTINGS } from "../../session/submit-settings.js";
import { variablesOf } from "../../session/variables.js";
import { sqlName } from "../../sql/names.js";
import { quoteNameIfNeeded } from "../../types/data-types.js";
import { type Job, JobError } from "../job.js";
import { zoneNames } from "../process-environment.js";
import { runWhateverTheOrder } from "../rerun/rerun.js";
import type { BeforeEffect } from "../rerun/watched-run.js";
import { answersFor } from "./answers.js";
import { serveBatchesOf } from "./batches.js";
import { NeedsClassic, noteLasting, requireNothingLost } from "./classic-need.js";
import type { Answerer } from "./exchange.js";
import { execute } from "./execute.js";
import { failureOf } from "./failure.js";
import { NoConnectClient } from "./interpreter.js";
import { type Finished, type JobRequest, PYTHON_READING_SUFFIX, type Work } from "./messages.js";
import { makeTables, resultView } from "./scene.js";
import { interpreterOf } from "./stay.js";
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
  /** Answers the kind's own questions, with JSON. An error that it throws stops the work, and is the step's. */
  readonly answer?: (question: never, connection: Connection, beforeEffect: BeforeEffect) => Promise<unknown>;
  /** Gives what answers one run's turns, in which sparkin may call Python back. */
  readonly exchange?: (connection: Connection, beforeEffect: BeforeEffect) => Answerer;
}

/** The task may be run several times, on other connections. */
export function runPythonTask(connection: Connection, task: PythonTask): Promise<DataFrame | undefined> {
  return orInClassicSession(connection, task, () =>
    runWhateverTheOrder(connection, (attempted, beforeEffect) =>
      runPythonOnce(attempted, task, beforeEffect, connection),
    ),
  );
}

/** `run` does the task over Spark Connect, unless that turns out not to be enough. */
export async function orInClassicSession(
  connection: Connection,
  task: PythonTask,
  run: () => Promise<DataFrame | undefined>,
) {
  requireNothingLost(connection);
  let need: NeedsClassic | undefined;
  try {
    const setting = SUBMIT_SETTINGS.find((key) => connection.settings.has(key));
    if (setting && !connection.onCluster) throw new NeedsClassic({ feature: `the setting ${setting}`, hasRun: false });
    return await run();
  } catch (error) {
    if (error instanceof NeedsClassic) need = error;
    else if (error instanceof NoConnectClient && mayGoClassic(connection))
      need = new NeedsClassic({ feature: "a pyspark without its extra, pyspark[connect],", hasRun: false });
    else throw error;
    const obstacle = mayGoClassic(connection) && need.obstacle(connection);
    if (obstacle) throw obstacle;
    return await (await import("./classic-task.js")).runInClassicSession(connection, task, need.refusal);
  } finally {
    if (task.lasts) noteLasting(connection, task.work, need !== undefined);
  }
}

const mayGoClassic = ({ onCluster }: Connection): boolean => !onCluster && findJava() !== undefined;

export const nameOf = ({ label, entry }: Job): string => (entry === undefined ? label : `${label}:${entry}`);

/** One attempt, for a kind that has work of its own to do in each. */
export async function runPythonOnce(
  connection: Connection,
  task: PythonTask,
  beforeEffect: BeforeEffect,
  home = connection,
) {
  // Python changes settings unseen, and `${name}` must not stand for an old value.
  variablesOf(connection).clear();
  const { job } = task;
  const visit = await visitOf(connection);
  const request = {
    ...(await requestFor(connection, visit, task)),
    isTrial: connection !== home,
    findsSigns: connection === home && mayGoClassic(home) && !["steps", "batches"].includes(task.work.kind),
  };
  const refusal =
    (task.lasts || interpreterOf(home)) && !task.checks && beforeEffect("shares its Python with other steps");
  if (refusal) throw refusal;
  const { result, remarks = {} } = job.scene ?? {};
  const own = answersFor(task, connection, beforeEffect);
  const answer = async (question: unknown) =>
    result && Object.hasOwn(question as object, "scene") ? resultView(connection, result) : own(question);
  const finished = await execute(request, { connection, home, visit, beforeEffect, answer });
  if (finished.classic) throw new NeedsClassic(finished.classic);
  if (finished.takesBatches) serveBatchesOf(job, home, (batches) => runPythonOnce(home, batches, () => undefined));
  remarks.guess = finished.guess;
  const failure = failureOf(finished, job, visit);
  if (failure instanceof JobError && connection.dialect === "spark")
    (await import("../../session/databricks/hint.js")).hintFromMessage(failure);
  if (failure !== undefined) throw failure;
  await takeReturned(connection, finished, job, connection === home);
  if (!finished.hasResult) return undefined;
  const place = () => `in the DataFrame that ${nameOf(job)} returned`;
  return queryFrame({ text: `SELECT * FROM ${request.resultView}`, place });
}

/** Takes what came back in place of a result. */
export async function takeReturned(connection: Connection, finished: Finished, job: Job, warns: boolean) {
  if (job.scene) job.scene.remarks.returned = finished.returned && `${nameOf(job)} gave ${finished.returned}`;
  for (const name of finished.tables ? await makeTables(connection, finished.tables, job) : []) {
    const warning = `${nameOf(job)} returned a frame called "${name}", but the table of that name stays as it was`;
    if (warns) console.error(`sparkin: warning: ${warning}`);
  }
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
