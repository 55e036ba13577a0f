import { randomUUID } from "node:crypto";
import { join } from "node:path";
import type { Joining } from "../../engine/engine.js";
import { cacheFolder } from "../../engine/spark/local/cache.js";
import { SparkinError } from "../../errors.js";
import type { Connection } from "../../session/connection.js";
import { queryFrame } from "../../session/data-frame.js";
import type { Parameter } from "../../session/parameters.js";
import { quoteNameIfNeeded } from "../../types/data-types.js";
import type { Job, RunJob } from "../job.js";
import { zoneNames } from "../process-environment.js";
import { ProcessOutput, secretsOf } from "../process-output.js";
import { converse } from "./conversation.js";
import { failureOf } from "./failure.js";
import { keepWarm, takeInterpreter } from "./interpreter.js";
import { type Finished, type JobRequest, PYTHON_READING_SUFFIX } from "./messages.js";
import { Redirects } from "./redirects.js";
import { tagged } from "./values.js";

export const runPythonJob: RunJob = async ({ connection }, job, parameters) => {
  const { signal } = connection;
  const joining = await connection.join();
  const request = await requestFor(connection, joining, job, parameters);
  const finished = await execute(connection, joining, request, signal);
  const failure = failureOf(finished, job, joining);
  if (failure !== undefined) throw failure;
  if (!finished.hasResult) return undefined;
  const place = () => `in the DataFrame that ${job.label}:${job.entry} returned`;
  return queryFrame({ text: `SELECT * FROM ${request.resultView}`, place });
};

async function requestFor(
  connection: Connection,
  joining: Joining,
  { path, label, entry }: Job,
  parameters: readonly Parameter[],
): Promise<JobRequest> {
  const tables = joining.tables.filter(({ parts }) => !parts[0]?.startsWith("__sparkin_"));
  const id = `sparkin-${randomUUID()}`;
  const { coverageFolder } = connection.instruments;
  return {
    id,
    url: joining.url,
    path,
    label,
    entry: entry ?? null,
    parameters: parameters.map(({ name, text, value, type }) => ({ name, text, value: tagged(value, type) })),
    tables: tables.map(({ parts }) => ({ parts, name: parts.map(quoteNameIfNeeded).join(".") })),
    hiddenNames: joining.hiddenNames.length > 0,
    folder: connection.folder?.() ?? null,
    resultView: connection.privateName(),
    zone: zoneNames(await connection.zone()).posix,
    now: connection.now?.toString() ?? null,
    onCluster: connection.onCluster,
    realWrites: joining.realWrites,
    coverage: coverageFolder
      ? { reading: join(coverageFolder, id + PYTHON_READING_SUFFIX), cache: cacheFolder() }
      : null,
  };
}

async function execute(
  connection: Connection,
  joining: Joining,
  request: JobRequest,
  signal: AbortSignal | undefined,
): Promise<Finished> {
  const interpreter = await takeInterpreter();
  const mark = `${request.id}\n`;
  let drained = (): void => {};
  const allPrinted = new Promise<void>((resolve) => {
    drained = resolve;
  });
  const output = new ProcessOutput(secretsOf(joining.url), (text) => {
    const at = text.indexOf(mark);
    if (at !== 0) connection.print(at < 0 ? text : text.slice(0, at).replace(/\n?$/, "\n"));
    if (at >= 0) drained();
  });
  const stop = (): void => {
    interpreter.end();
    output.end();
  };
  signal?.addEventListener("abort", stop);
  try {
    signal?.throwIfAborted();
    interpreter.onOutput = (text) => output.add(text);
    interpreter.send(request);
    const finished = await converse(interpreter, new Redirects(connection, joining));
    signal?.throwIfAborted();
    if (finished === undefined) {
      throw new SparkinError(`Python ended in the middle of ${request.label} (${await interpreter.ended})`);
    }
    await Promise.race([allPrinted, interpreter.ended]);
    keepWarm(interpreter);
    return finished;
  } catch (error) {
    stop();
    throw error;
  } finally {
    signal?.removeEventListener("abort", stop);
  }
}
