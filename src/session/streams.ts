import type { Table } from "../types/values.js";
import type { Connection } from "./connection.js";
import type { DataFrame } from "./data-frame.js";

/** A scenario's streaming queries. The Connect server makes this when a job first reads a stream. */
export interface Streams {
  /** Set once a job's own Python takes batches. It lets that work until all is idle, and gives its last error. */
  serveBatches: (() => Promise<Error | undefined>) | undefined;
  /** Starts the result if it is a stream, and waits until every query is idle. Gives the result as it is then. */
  catchUp(result: DataFrame | undefined): Promise<DataFrame | undefined>;
  /** The stream whose rows so far these are. */
  streamBehind(result: DataFrame): DataFrame | undefined;
  /** Hands a given table's new rows, as one batch, to the queries that read it. */
  deliver(name: readonly string[], rows: Table): Promise<void>;
  /** The table has been given anew, so later queries must not read its old rows. */
  forget(name: readonly string[]): Promise<void>;
  stop(): Promise<void>;
}

export const runningStreams = new WeakMap<Connection, Streams>();
