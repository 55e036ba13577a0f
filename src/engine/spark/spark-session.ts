import { SparkinError } from "../../errors.js";
import { tokenize } from "../../sql/tokens.js";
import type { Table } from "../../table/table.js";
import type { EngineSession, Joining, LoadOptions, QueryResult, RunOptions, WriteTarget } from "../engine.js";
import type { ConnectClient } from "./connect/client.js";
import { sqlRelation } from "./connect/messages.js";
import { createView, fetchRows, relationOf, runCommand } from "./rows.js";
import type { Site } from "./site.js";

const SAVE_MODES = { error: "ERROR_IF_EXISTS", overwrite: "OVERWRITE", append: "APPEND", ignore: "IGNORE" };
const QUERY = new Set(["SELECT", "WITH", "VALUES", "TABLE", "FROM", "(", "SHOW", "DESCRIBE", "DESC", "EXPLAIN"]);

export class SparkSession implements EngineSession {
  readonly #client: ConnectClient;
  readonly #letGo: () => void;

  constructor(client: ConnectClient, site: Site) {
    this.#client = client;
    this.#letGo = site.hold();
  }

  async run(sql: string, options: RunOptions = {}): Promise<QueryResult | undefined> {
    if (QUERY.has(tokenize(sql)[0]?.key ?? "")) return fetchRows(this.#client, sqlRelation(sql), { ...options, sql });
    await runCommand(this.#client, { sqlCommand: { sql } }, { ...options, sql });
    return undefined;
  }

  async load(name: readonly string[], source: Table | string, options: LoadOptions = {}): Promise<void> {
    if (name.length > 1 || options.stored)
      throw new SparkinError("Qualified and stored tables do not work on Spark yet");
    if (typeof source === "string")
      return createView(this.#client, name.join("."), sqlRelation(source), { sql: source });
    return createView(this.#client, name.join("."), await relationOf(this.#client, source));
  }

  async write(sql: string, target: WriteTarget, options: RunOptions = {}): Promise<void> {
    const writeOperation = {
      input: sqlRelation(sql),
      source: target.format,
      path: target.path,
      mode: `SAVE_MODE_${SAVE_MODES[target.mode]}`,
      partitioningColumns: target.partitionBy,
      options: target.options,
    };
    await runCommand(this.#client, { writeOperation }, { ...options, sql });
  }

  set(key: string, value: string): Promise<void> {
    return this.#client.set({ [key]: value });
  }

  timeZone(): Promise<string> {
    return this.#client.get("spark.sql.session.timeZone");
  }

  async join(): Promise<Joining> {
    return { url: this.#client.joinUrl, hiddenNames: [] };
  }

  async close(): Promise<void> {
    this.#letGo();
    await this.#client.release();
  }
}
