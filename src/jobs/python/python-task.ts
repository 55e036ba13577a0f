import { visitOf } from "../../connect/server/visit.js";
import type { Connection } from "../../session/connection.js";
import { type DataFrame, queryFrame } from "../../session/data-frame.js";
import { variablesOf } from "../../session/variables.js";
import { JobError, nameOf } from "../job.js";
import { runWhateverTheOrder } from "../rerun/rerun.js";
import type { BeforeEffect } from "../rerun/watched-run.js";
import { answersFor } from "./answers.js";
import { serveBatchesOf } from "./batches.js";
import { mayGoClassic, orInClassicSession } from "./classic-fallback.js";
import { NeedsClassic } from "./classic-need.js";
import { execute } from "./execute.js";
import { failureOf } from "./failure.js";
import { type PythonTask, requestFor } from "./request.js";
import { resultView, takeReturned } from "./scene.js";
import { interpreterOf } from "./stay.js";

/** The task may be run several times, on other connections. */
export function runPythonTask(connection: Connection, task: PythonTask): Promise<DataFrame | undefined> {
  return orInClassicSession(connection, task, () =>
    runWhateverTheOrder(connection, (attempted, beforeEffect) =>
      runPythonOnce(attempted, task, beforeEffect, connection),
    ),
  );
}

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
    findsSigns: connection === home && mayGoClassic(home) && !task.runsOnlyAPart,
  };
  const refusal =
    (task.lasts || interpreterOf(home)) && !task.checks && beforeEffect("shares its Python with other steps");
  if (refusal) throw refusal;
  const { result, remarks = {} } = job.scene ?? {};
  const answer = answersFor(task, connection, beforeEffect, async () => result && resultView(connection, result));
  const finished = await execute(request, { connection, home, visit, beforeEffect, answer });
  if (finished.classic) throw new NeedsClassic(finished.classic);
  if (finished.takesBatches) serveBatchesOf(job, home, (batches) => runPythonOnce(home, batches, () => undefined));
  remarks.guess = finished.guess;
  const failure = failureOf(finished, job, visit);
  if (failure instanceof JobError && connection.dialect === "spark")
    (await import("../../session/databricks/hint.js")).hintFromMessage(failure);
  if (failure !== undefined) throw failure;
  await takeReturned(connection, finished, job);
  if (!finished.hasResult) return undefined;
  const place = () => `in the DataFrame that ${nameOf(job)} returned`;
  return queryFrame({ text: `SELECT * FROM ${request.resultView}`, place });
}
