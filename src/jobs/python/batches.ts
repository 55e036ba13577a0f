import type { Connection } from "../../session/connection.js";
import { runningStreams } from "../../session/streams.js";
import type { Job } from "../job.js";
import { isExpectable } from "../thrown.js";
import type { PythonTask } from "./request.js";

/** A job's foreachBatch functions stay in its Python, which must be at work whenever a step waits for the queries. */
export function serveBatchesOf(job: Job, connection: Connection, run: (task: PythonTask) => Promise<unknown>): void {
  const streams = runningStreams.get(connection);
  if (streams === undefined) return;
  const task = { job: { ...job, scene: undefined }, parameters: [], work: { kind: "batches" }, runsOnlyAPart: true };
  streams.serveBatches = () =>
    run(task).then(
      () => undefined,
      (error) => (isExpectable(error) ? error : Promise.reject(error)),
    );
}
