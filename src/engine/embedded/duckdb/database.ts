import { SparkinError } from "../../../errors.js";
import type { DataType } from "../../../types/data-types.js";
import type { Row } from "../../../types/values.js";
import type { DuckDbConnection } from "./connection.js";
import { beginRow } from "./too-big.js";

/** A session's DuckDB. It is loaded at first need, which a session of small plans never has. */
export class Database {
  private opening: Promise<DuckDbConnection> | undefined;
  private opened: DuckDbConnection | undefined;
  private signal: AbortSignal | undefined;
  private isStopped = false;

  connection(): Promise<DuckDbConnection> {
    this.opening ??= import("./connection.js").then(async ({ DuckDbConnection }) => {
      this.opened = await DuckDbConnection.open(() => this.throwIfStopped());
      return this.opened;
    });
    return this.opening;
  }

  async execute(sql: string): Promise<void> {
    await (await this.connection()).execute(sql);
  }

  /** The columns must have the stored forms of `types`. */
  async read(sql: string, types: readonly DataType[]): Promise<Row[]> {
    return (await this.fetch(sql, types, Infinity)).rows;
  }

  async fetch(...query: Parameters<DuckDbConnection["fetch"]>): ReturnType<DuckDbConnection["fetch"]> {
    return (await this.connection()).fetch(...query);
  }

  /** Runs work that the signal stops: in the query that is running, and before the next. */
  async cancellable<T>(work: () => Promise<T>, signal: AbortSignal | undefined): Promise<T> {
    const interrupt = (): void => this.opened?.interrupt();
    this.signal = signal;
    beginRow();
    signal?.addEventListener("abort", interrupt);
    try {
      return await work();
    } finally {
      signal?.removeEventListener("abort", interrupt);
      this.signal = undefined;
    }
  }

  throwIfStopped(): void {
    this.signal?.throwIfAborted();
    if (this.isStopped) throw new SparkinError("The session is closed.");
  }

  /** Ends the running query, and lets no other start. */
  stop(): void {
    this.isStopped = true;
    this.opened?.interrupt();
  }

  close(): void {
    this.opened?.close();
  }
}
