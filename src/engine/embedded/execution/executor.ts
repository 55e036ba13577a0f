import type { Row } from "../../../table/table.js";
import type { Field } from "../../../table/types.js";
import type { QueryResult } from "../../engine.js";
import { probesFor } from "../certainty/errors/probes.js";
import { compareRuns, type OpenOrder, ORDER_DEPENDENT } from "../certainty/order/compare-runs.js";
import { compareTables } from "../certainty/order/compare-tables.js";
import type { DuckDbConnection } from "../duckdb/database.js";
import { Emitter, newStageName, selectList, wholeOf } from "../emit/emitter.js";
import { columnName } from "../emit/expression-sql.js";
import { refuse, withoutCastValue } from "../expressions/failures.js";
import { valueKey } from "../expressions/ordering.js";
import { inputsOf, newColumns, type Plan } from "../plan/plan.js";
import { countUses, isOrdered, subqueriesOf } from "../plan/properties.js";
import { Recursions } from "./recursions.js";
import { RunLog } from "./run-log.js";

interface RunOptions {
  /** Spark evaluates the whole plan; false for a probe. */
  readonly sure?: boolean;
  /** The order taken where Spark leaves it open. */
  readonly choice?: number;
}

interface Held {
  readonly table: string;
  readonly plan: Plan;
}

const SHUFFLES = 5;
/** Runs with more rows than this, and than were asked for, are compared inside DuckDB. */
const FEW_ROWS = 10_000;

const typesOf = (plan: Plan): Field["type"][] => plan.output.map((column) => column.type);

const mayBeBig = (plan: Plan): boolean => [...countUses(plan).keys()].some(({ kind }) => kind === "native");

/** Spark may begin with any of them, and meet rows that are dropped here. */
const hasSeveralInputs = (plan: Plan): boolean =>
  [...countUses(plan).keys()].some((node) => inputsOf(node).length > 1 || subqueriesOf(node).length > 0);

/** Runs plans on DuckDB, and vouches for an answer only if no choice that Spark is free to make would change it. */
export class Executor {
  private readonly connection: DuckDbConnection;
  private readonly recursions: Recursions;

  constructor(connection: DuckDbConnection) {
    this.connection = connection;
    this.recursions = new Recursions(connection, async (plan) => (await this.hold(plan)).table);
  }

  query(plan: Plan, maxRows: number): Promise<QueryResult> {
    return this.recursions.during(plan, () => this.fetch(plan, maxRows));
  }

  /** Computes the rows into a temporary table, under the plan's names for its columns. The new plan reads them back. */
  hold(plan: Plan): Promise<Held> {
    return this.recursions.during(plan, () => this.keep(plan));
  }

  private async fetch(plan: Plan, maxRows: number): Promise<QueryResult> {
    const columns = plan.output.map(({ name, type }) => ({ name, type }));
    const fetch = async (sql: string, emitter: Emitter) => ({
      ...(await this.connection.fetch(sql, typesOf(plan), emitter.brokeTies ? Math.max(maxRows, FEW_ROWS) : maxRows)),
      chose: emitter.brokeTies || (emitter.runtime as RunLog).rounding.chose,
    });
    const { rows, rowCount, chose } = await this.run(plan, fetch);
    await this.probe(plan);
    let open: OpenOrder = {};
    if (chose && rows.length === rowCount) open = await this.openOrderOfRows(plan, rows);
    else if (chose) open = await this.withTable(plan, 0, (table) => this.openOrderOfTable(plan, table));
    const firstKey = valueKey(rows[0] ?? null);
    const unsorted = !isOrdered(plan) && (rowCount > rows.length || rows.some((row) => valueKey(row) !== firstKey));
    const rowOrderUnknown = unsorted || (open.rowOrderUnknown ?? false);
    return { columns, rows: rows.length > maxRows ? rows.slice(0, maxRows) : rows, rowCount, ...open, rowOrderUnknown };
  }

  private async keep(plan: Plan): Promise<Held> {
    const table = newStageName();
    const filled = await this.fill(table, plan, 0);
    const chose = filled.brokeTies || (filled.runtime as RunLog).rounding.chose;
    await this.probe(plan);
    const sql = `SELECT * FROM ${table}`;
    let open: OpenOrder = {};
    if (chose) {
      const { rows } = await this.connection.fetch(`${sql} LIMIT ${FEW_ROWS + 1}`, typesOf(plan), Infinity);
      open = await (rows.length > FEW_ROWS ? this.openOrderOfTable(plan, table) : this.openOrderOfRows(plan, rows));
    }
    if (open.arrayOrderUnknown?.length) refuse(ORDER_DEPENDENT);
    const ordered = isOrdered(plan) && !open.rowOrderUnknown;
    return { table, plan: { kind: "native", output: newColumns(plan.output), sql: () => sql, ordered } };
  }

  private fill(table: string, plan: Plan, choice: number): Promise<Emitter> {
    const create = (sql: string, emitter: Emitter): Promise<Emitter> =>
      this.connection.execute(`CREATE TEMP TABLE ${table} AS ${sql}`).then(() => emitter);
    return this.run(plan, create, { choice });
  }

  private async withTable<T>(
    plan: Plan,
    choice: number,
    use: (table: string, emitter: Emitter) => Promise<T>,
  ): Promise<T> {
    const table = newStageName();
    try {
      return await use(table, await this.fill(table, plan, choice));
    } finally {
      await this.connection.execute(`DROP TABLE IF EXISTS ${table}`);
    }
  }

  private openOrderOfRows(plan: Plan, rows: readonly Row[]): Promise<OpenOrder> {
    return this.openOrder(async (choice) => {
      const read = async (sql: string, emitter: Emitter) =>
        [await this.connection.read(sql, typesOf(plan)), emitter] as const;
      const [others, emitter] = await this.run(plan, read, { choice });
      return [compareRuns(plan.output, rows, others), emitter];
    });
  }

  private openOrderOfTable(plan: Plan, table: string): Promise<OpenOrder> {
    return this.openOrder((choice) =>
      this.withTable(plan, choice, async (other, emitter) => [
        await compareTables(this.connection, plan.output, table, other),
        emitter,
      ]),
    );
  }

  /** Has the plan run again with other orders of tied rows, to see what in its first rows is Spark's to choose. */
  private async openOrder(again: (choice: number) => Promise<[OpenOrder, Emitter]>): Promise<OpenOrder> {
    const found: OpenOrder[] = [];
    for (let choice = 1, last = 1; choice <= last; choice++) {
      const [open, { metTies, runtime }] = await again(choice);
      if (metTies || (runtime as RunLog).rounding.chose) last = 1 + SHUFFLES;
      found.push(open);
    }
    const arrays = [...new Set(found.flatMap((open) => open.arrayOrderUnknown ?? []))];
    return {
      rowOrderUnknown: found.some((open) => open.rowOrderUnknown),
      ...(arrays.length > 0 && { arrayOrderUnknown: arrays }),
    };
  }

  private async probe(plan: Plan): Promise<void> {
    for (const probe of probesFor(plan)) {
      await this.run(probe, (sql) => this.connection.execute(`SELECT count(*) FROM (${sql})`), { sure: false });
    }
  }

  private async run<T>(
    plan: Plan,
    finish: (sql: string, emitter: Emitter) => Promise<T>,
    { sure = true, choice = 0 }: RunOptions = {},
  ): Promise<T> {
    if (mayBeBig(plan)) await this.connection.useAllCores();
    const log = new RunLog(this.connection.callbacks, choice);
    let drops = "";
    try {
      const emitter = new Emitter(plan, log, choice);
      const demand = sure ? wholeOf(plan, true) : { ...wholeOf(plan, false), read: new Set<number>() };
      const { sql, stages } = emitter.emit(plan, demand);
      drops = stages.map(({ name }) => `DROP TABLE IF EXISTS ${name};`).join("");
      const work = async (): Promise<T> => {
        if (drops)
          await this.connection.execute(
            stages.map((each) => `CREATE TEMP TABLE ${each.name} AS ${each.sql};`).join(""),
          );
        return finish(`SELECT ${selectList(sure ? plan.output.map(columnName) : [])} FROM (${sql})`, emitter);
      };
      // An error that JavaScript met explains more than any that DuckDB met after it.
      return await work().finally(() => log.throwIfFailed());
    } catch (error) {
      throw hasSeveralInputs(plan) ? withoutCastValue(error) : error;
    } finally {
      log.release();
      if (drops) await this.connection.execute(drops);
    }
  }
}
