import { delimiter } from "node:path";
import { visitOf } from "../../connect/server/visit.js";
import { type Installation, pysparkArchives } from "../../engine/spark/local/installation.js";
import { type NeedsSpark, SparkinError, SparkUnavailable } from "../../errors.js";
import type { Connection } from "../../session/connection.js";
import type { DataFrame } from "../../session/data-frame.js";
import { addPlace } from "../../session/query.js";
import { nameOf } from "../job.js";
import { inClassicSession } from "../jvm/classic-session.js";
import { failureOf as failureInJvm } from "../jvm/failure.js";
import type { Gateway } from "../jvm/messages.js";
import { resultIn, tableIn } from "../jvm/tables-out.js";
import { answersFor } from "./answers.js";
import { execute } from "./execute.js";
import { failureOf } from "./failure.js";
import { Interpreter, jobsPython } from "./interpreter.js";
import type { Finished } from "./messages.js";
import { type PythonTask, requestFor } from "./request.js";
import { resultView, takeReturned } from "./scene.js";

/** A Python with only PySpark's client keeps its packages, and borrows the rest from the Spark that it drives. */
function pythonEnvironment(python: string, installation: Installation): NodeJS.ProcessEnv {
  const borrowed = python === installation.python ? [] : pysparkArchives(installation);
  return {
    SPARK_HOME: installation.sparkHome,
    PYSPARK_PYTHON: python,
    PYTHONPATH: [...borrowed, process.env.PYTHONPATH].filter(Boolean).join(delimiter),
  };
}

async function startOn({ port, secret }: Gateway, python: string, installation: Installation): Promise<Interpreter> {
  const gateway = { PYSPARK_GATEWAY_PORT: String(port), PYSPARK_GATEWAY_SECRET: secret };
  const interpreter = new Interpreter(python, { ...pythonEnvironment(python, installation), ...gateway });
  const cause = await interpreter.whyNotReady();
  if (cause !== undefined) throw new SparkUnavailable(`${python} cannot run PySpark jobs. (${cause})`);
  return interpreter;
}

/** Runs a task from its start, in a Python and a SparkContext of its own. */
export async function runInClassicSession(connection: Connection, task: PythonTask, need: NeedsSpark) {
  const { job } = task;
  const visit = await visitOf(connection);
  const request = { ...(await requestFor(connection, visit, task)), lasts: false, isTrial: false, findsSigns: false };
  const python = await jobsPython(connection.untimed);
  const { result, remarks = {} } = job.scene ?? {};
  const earlier = result && (await resultView(connection, result));
  const answer = answersFor(
    task,
    connection,
    () => undefined,
    async () => earlier,
  );
  let interpreter: Interpreter | undefined;
  let finished: Finished | undefined;
  const running = inClassicSession<DataFrame | undefined>(connection, {
    need,
    label: job.label,
    views: earlier ? [earlier] : [],
    environment: (installation) => ({ ...pythonEnvironment(python, installation), PYTHONDONTWRITEBYTECODE: "1" }),
    async drive(gateway, installation) {
      interpreter = await startOn(gateway, python, installation);
      const answerers = { connection, home: connection, visit, beforeEffect: () => undefined, answer };
      finished = await execute(request, answerers, interpreter);
      if (finished.error) return {};
      return {
        result: finished.hasResult ? request.resultView : undefined,
        views: Object.values(finished.tables ?? {}),
      };
    },
    async conclude(outcome, installation) {
      if (finished === undefined) throw new SparkinError(`Python ended in the middle of ${job.label}`);
      remarks.guess = finished.guess;
      const inJvm = failureInJvm(outcome, job.label, installation);
      if (inJvm && outcome.error) addPlace(inJvm, `in the DataFrame that ${nameOf(job)} returned`);
      const failure = outcome.problem ? inJvm : (failureOf(finished, job, visit) ?? inJvm);
      if (failure !== undefined) throw failure;
      for (const [view, rows] of Object.entries(outcome.views ?? {})) await connection.load([view], tableIn(rows));
      await takeReturned(connection, finished, job);
      return outcome.result && resultIn(connection, outcome.result);
    },
  });
  // Its accumulators and broadcasts are needed until the result has been evaluated.
  return running.finally(() => interpreter?.end());
}
