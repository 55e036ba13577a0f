import duckdb, { type Connection, type Result } from "@duckdb/node-bindings";
import { SparkinError } from "../../../errors.js";
import type { Row } from "../../../table/table.js";
import type { DataType } from "../../../table/types.js";
import { refuse } from "../expressions/failures.js";
import { Callbacks } from "./callbacks.js";
import { vectorReader } from "./vectors.js";

export interface Database {
  execute(sql: string): Promise<void>;
  /** The columns must have the stored forms of `types`. */
  read(sql: string, types: readonly DataType[]): Promise<Row[]>;
}

const CONFIGURATION = {
  autoinstall_known_extensions: "false",
  autoload_known_extensions: "false",
  max_expression_depth: "5000",
  // On a scenario's few rows, a second thread only spins while the first waits for JavaScript.
  threads: "1",
  // These would skip rows that Spark evaluates, or evaluate rows that it has filtered out.
  disabled_optimizers: "statistics_propagation,filter_pullup,late_materialization,common_subplan",
};

const INTERRUPT_EVERY_MS = 10;

interface Instance {
  readonly database: duckdb.Database;
  readonly callbacks: Callbacks;
}

let instance: Promise<Instance> | undefined;
let hasAllCores = false;

async function start(): Promise<Instance> {
  const config = duckdb.create_config();
  for (const [name, value] of Object.entries(CONFIGURATION)) duckdb.set_config(config, name, value);
  const database = await duckdb.open(":memory:", config);
  return { database, callbacks: new Callbacks(await duckdb.connect(database)) };
}

function rowsOf(result: Result, types: readonly DataType[], maxRows: number): Row[] {
  const rows: Row[] = [];
  const chunks = duckdb.result_chunk_count(result);
  for (let index = 0; index < chunks && rows.length < maxRows; index++) {
    const chunk = duckdb.result_get_chunk(result, index);
    const count = duckdb.data_chunk_get_size(chunk);
    const readers = types.map((type, i) => vectorReader(duckdb.data_chunk_get_vector(chunk, i), type, count));
    for (let row = 0; row < count && rows.length < maxRows; row++) rows.push(readers.map((read) => read(row)));
    // This frees the chunk's memory now, and keeps the collector from doing so while it is read.
    duckdb.data_chunk_reset(chunk);
  }
  return rows;
}

/** One session's connection to the process's one in-memory DuckDB. Its temporary tables go when it closes. */
export class DuckDbConnection implements Database {
  readonly callbacks: Callbacks;
  private readonly connection: Connection;
  private signal: AbortSignal | undefined;
  private readonly running = new Set<Promise<Result>>();
  private isStopped = false;

  private constructor(connection: Connection, callbacks: Callbacks) {
    this.connection = connection;
    this.callbacks = callbacks;
  }

  static async open(): Promise<DuckDbConnection> {
    instance ??= start();
    const { database, callbacks } = await instance;
    return new DuckDbConnection(await duckdb.connect(database), callbacks);
  }

  async execute(sql: string): Promise<void> {
    await this.query(sql);
  }

  async read(sql: string, types: readonly DataType[]): Promise<Row[]> {
    return (await this.fetch(sql, types, Infinity)).rows;
  }

  async fetch(sql: string, types: readonly DataType[], maxRows: number): Promise<{ rows: Row[]; rowCount: number }> {
    const result = await this.query(sql);
    return { rows: rowsOf(result, types, maxRows), rowCount: duckdb.row_count(result) };
  }

  /** From now on, for the whole process. */
  async useAllCores(): Promise<void> {
    if (!hasAllCores) await this.execute("RESET threads");
    hasAllCores = true;
  }

  /** Runs work that the signal stops: in the query that is running, and before the next. */
  async cancellable<T>(work: () => Promise<T>, signal: AbortSignal | undefined): Promise<T> {
    const interrupt = (): void => this.interrupt();
    this.signal = signal;
    signal?.addEventListener("abort", interrupt);
    try {
      return await work();
    } finally {
      signal?.removeEventListener("abort", interrupt);
      this.signal = undefined;
    }
  }

  /** Ends the running query, and lets no other start. */
  stop(): void {
    this.isStopped = true;
    this.interrupt();
  }

  close(): void {
    duckdb.disconnect_sync(this.connection);
  }

  /** DuckDB forgets an interrupt that comes before its thread has begun the query, so it is repeated. */
  private interrupt(queries = [...this.running]): void {
    if (!queries.some((query) => this.running.has(query))) return;
    duckdb.interrupt(this.connection);
    setTimeout(() => this.interrupt(queries), INTERRUPT_EVERY_MS).unref();
  }

  private async query(sql: string): Promise<Result> {
    this.signal?.throwIfAborted();
    if (this.isStopped) throw new SparkinError("The session is closed.");
    const query = duckdb.query(this.connection, sql);
    this.running.add(query);
    try {
      return await query;
    } catch (error) {
      return refuse(`a query that DuckDB could not run (${(error as Error).message.split("\n")[0]?.slice(0, 200)})`);
    } finally {
      this.running.delete(query);
    }
  }
}
