import type { Row } from "../../../table/table.js";
import type { Field } from "../../../table/types.js";
import type { QueryResult } from "../../engine.js";
import type { DuckDbConnection } from "../duckdb/database.js";
import { refuse } from "../expressions/failures.js";
import { valueKey } from "../expressions/ordering.js";
import { newColumns, type Plan } from "../plan/plan.js";
import { isOrdered } from "../plan/properties.js";
import { compareRuns, ORDER_DEPENDENT } from "./compare-runs.js";
import { Emitter, newStageName, selectList, wholeOf } from "./emitter.js";
import { columnName } from "./expression-sql.js";
import { probesFor } from "./probes.js";
import { RunLog } from "./run-log.js";

interface RunOptions {
  /** Spark evaluates the whole plan; false for a probe. */
  readonly sure?: boolean;
  readonly reversed?: boolean;
}

const typesOf = (plan: Plan): Field["type"][] => plan.output.map((column) => column.type);

/** Runs plans on DuckDB, and vouches for an answer only if no choice that Spark is free to make would change it. */
export class Executor {
  private readonly connection: DuckDbConnection;

  constructor(connection: DuckDbConnection) {
    this.connection = connection;
  }

  async query(plan: Plan, maxRows: number): Promise<QueryResult> {
    const columns = plan.output.map(({ name, type }) => ({ name, type }));
    const fetch = (sql: string, brokeTies: boolean): Promise<{ rows: Row[]; rowCount: number; brokeTies: boolean }> =>
      this.connection
        .fetch(sql, typesOf(plan), brokeTies ? Infinity : maxRows)
        .then((result) => ({ ...result, brokeTies }));
    const { rows, rowCount, brokeTies } = await this.run(plan, fetch);
    await this.probe(plan);
    const open = brokeTies ? compareRuns(columns, rows, (await this.run(plan, fetch, { reversed: true })).rows) : {};
    const firstKey = valueKey(rows[0] ?? null);
    const unsorted = !isOrdered(plan) && (rowCount > rows.length || rows.some((row) => valueKey(row) !== firstKey));
    const rowOrderUnknown = unsorted || (open.rowOrderUnknown ?? false);
    return { columns, rows: rows.length > maxRows ? rows.slice(0, maxRows) : rows, rowCount, ...open, rowOrderUnknown };
  }

  /** Computes the rows into a temporary table, under the plan's names for its columns. The new plan reads them back. */
  async hold(plan: Plan): Promise<{ table: string; plan: Plan }> {
    const table = newStageName();
    const create = (sql: string, brokeTies: boolean): Promise<boolean> =>
      this.connection.execute(`CREATE TEMP TABLE ${table} AS ${sql}`).then(() => brokeTies);
    const brokeTies = await this.run(plan, create);
    await this.probe(plan);
    const sql = `SELECT * FROM ${table}`;
    const read = (query: string): Promise<Row[]> => this.connection.read(query, typesOf(plan));
    const open = brokeTies
      ? compareRuns(plan.output, await read(sql), await this.run(plan, read, { reversed: true }))
      : {};
    if (open.arrayOrderUnknown?.length) refuse(ORDER_DEPENDENT);
    const ordered = isOrdered(plan) && !open.rowOrderUnknown;
    return { table, plan: { kind: "native", output: newColumns(plan.output), sql: () => sql, ordered } };
  }

  private async probe(plan: Plan): Promise<void> {
    for (const probe of probesFor(plan)) {
      await this.run(probe, (sql) => this.connection.execute(`SELECT count(*) FROM (${sql})`), { sure: false });
    }
  }

  private async run<T>(
    plan: Plan,
    finish: (sql: string, brokeTies: boolean) => Promise<T>,
    { sure = true, reversed = false }: RunOptions = {},
  ): Promise<T> {
    const log = new RunLog(this.connection.callbacks);
    let drops = "";
    try {
      const emitter = new Emitter(plan, log, reversed);
      const demand = sure ? wholeOf(plan, true) : { ...wholeOf(plan, false), read: new Set<number>() };
      const { sql, stages } = emitter.emit(plan, demand);
      drops = stages.map(({ name }) => `DROP TABLE IF EXISTS ${name};`).join("");
      const work = async (): Promise<T> => {
        if (drops)
          await this.connection.execute(
            stages.map((each) => `CREATE TEMP TABLE ${each.name} AS ${each.sql};`).join(""),
          );
        return finish(`SELECT ${selectList(sure ? plan.output.map(columnName) : [])} FROM (${sql})`, emitter.brokeTies);
      };
      // An error that JavaScript met explains more than any that DuckDB met after it.
      return await work().finally(() => log.throwIfFailed());
    } finally {
      log.release();
      if (drops) await this.connection.execute(drops);
    }
  }
}
