import { SparkError } from "../../errors.js";
import { sqlRelation } from "../../protocol/messages.js";
import type { Row } from "../../types/values.js";
import type { QueryResult, RunOptions } from "../engine.js";
import type { ConnectClient } from "./connect/client.js";
import { fetchRows, runCommand } from "./rows.js";

/** Sends SQL as it stands. */
export class Sender {
  readonly client: ConnectClient;
  readonly options: RunOptions;

  constructor(client: ConnectClient, options: RunOptions = {}) {
    this.client = client;
    this.options = options;
  }

  query(sql: string): Promise<QueryResult> {
    return fetchRows(this.client, sqlRelation(sql), { ...this.options, sql });
  }

  async command(sql: string): Promise<void> {
    await runCommand(this.client, { sqlCommand: { sql } }, { ...this.options, sql });
  }

  /** Runs a statement that may end in a query, as a script may. */
  async script(sql: string): Promise<QueryResult | undefined> {
    const output = await runCommand(this.client, { sqlCommand: { sql } }, { ...this.options, sql });
    const result = output && (await fetchRows(this.client, output, this.options));
    return result?.columns.length ? result : undefined;
  }

  /** All the rows of one of sparkin's own queries. */
  async rows(sql: string): Promise<readonly Row[]> {
    return (await fetchRows(this.client, sqlRelation(sql), { signal: this.options.signal })).rows;
  }

  async succeeds(sql: string): Promise<boolean> {
    try {
      await this.rows(sql);
      return true;
    } catch (error) {
      if (error instanceof SparkError) return false;
      throw error;
    }
  }

  /** Raises a statement's syntax error, if it has one, and never runs it. */
  async checkSyntax(sql: string): Promise<void> {
    // Spark parses the input first, then stops at this expression, before it analyses or runs anything.
    const expressions = [{ expressionString: { expression: "1 AS a sparkin_stop" } }];
    try {
      await fetchRows(this.client, { project: { input: sqlRelation(sql), expressions } }, { ...this.options, sql });
    } catch (error) {
      if (!(error instanceof SparkError && error.message.includes("sparkin_stop"))) throw error;
    }
  }
}
