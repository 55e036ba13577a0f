import type { DataType } from "../../../types/data-types.js";
import type { Row, Value } from "../../../types/values.js";
import type { QueryResult } from "../../engine.js";
import { Doubts, type Freedom, openArrays } from "../certainty/doubts.js";
import { probesFor } from "../certainty/errors/probes.js";
import { NoiseWatch } from "../certainty/floats/noise-watch.js";
import { NoisyValues } from "../certainty/floats/noisy-values.js";
import { unlikeRows } from "../certainty/order/compare-tables.js";
import { refuseRowIds, rowIdColumns, withOtherIds } from "../certainty/order/row-ids.js";
import { checkChains } from "../certainty/python-chains.js";
import type { Database } from "../duckdb/database.js";
import { Emitter, newStageName, selectList, wholeOf } from "../emit/emitter.js";
import { columnName } from "../emit/expression-sql.js";
import type { Expr } from "../expressions/expression.js";
import { uncertain, withoutCastValue } from "../expressions/failures.js";
import { constant, eager } from "../expressions/operations.js";
import { valueKey } from "../expressions/ordering.js";
import type { PythonCalls } from "../expressions/python-calls.js";
import { NUDGES, type Nudge } from "../expressions/rounding-noise.js";
import type { Interpreter } from "../interpreter/interpret.js";
import { inputsOf, newColumns, type Plan } from "../plan/plan.js";
import { countUses, isOrdered, subqueriesOf } from "../plan/properties.js";
import type { Tracer } from "./debug.js";
import { Recursions } from "./recursions.js";
import { RunLog } from "./run-log.js";

/** How one run of a plan differs from the first. */
interface Variation {
  /** It is a probe, which Spark may never evaluate and whose rows do not count. */
  readonly probe?: boolean;
  /** The order taken where Spark leaves it open, as `Emitter` numbers them. */
  readonly order?: number;
  readonly nudge?: Nudge;
}

/** What a run gave, and which of Spark's freedoms it met on the way. */
interface Outcome<T> {
  readonly value: T;
  readonly brokeTies: boolean;
  readonly metTies: boolean;
  readonly metNoise: boolean;
}

/** The caller's `Leeway`, with plans for its queries. */
interface Terms {
  readonly allowDoubt?: boolean | undefined;
  readonly compared?: readonly (() => Promise<Plan>)[] | undefined;
}

export interface Hooks {
  /** With none, DuckDB runs every plan. */
  readonly interpret?: Interpreter | undefined;
  readonly tracer?: Tracer | undefined;
}

type Finish<T> = (sql: string, standsAlone: boolean, emitter: Emitter) => Promise<T>;

interface Held {
  readonly table: string;
  readonly plan: Plan;
}

const SHUFFLES = 5;
/** Runs with more rows than this, and than were asked for, are compared inside DuckDB. */
const FEW_ROWS = 10_000;

const typesOf = (plan: Plan): DataType[] => plan.output.map((column) => column.type);

const mayBeBig = (plan: Plan): boolean => [...countUses(plan).keys()].some(({ kind }) => kind === "native");

/** Spark may begin with any of them, and meet rows that are dropped here. */
const hasSeveralInputs = (plan: Plan): boolean =>
  [...countUses(plan).keys()].some((node) => inputsOf(node).length > 1 || subqueriesOf(node).length > 0);

/** Runs plans on DuckDB, and vouches for an answer only if no choice that Spark is free to make would change it. */
export class Executor {
  private readonly recursions: Recursions;
  private readonly noisy = new NoisyValues();

  constructor(
    private readonly database: Database,
    private readonly python: PythonCalls,
    private readonly hooks: Hooks,
  ) {
    this.recursions = new Recursions(database, async (plan) => (await this.hold(plan)).table);
  }

  query(plan: Plan, maxRows: number, terms: Terms = {}): Promise<QueryResult> {
    return this.recursions.during(plan, () => this.fetch(plan, maxRows, terms));
  }

  /** Computes the rows into a temporary table, under the plan's names for its columns. The new plan reads them back. */
  hold(plan: Plan): Promise<Held> {
    return this.recursions.during(plan, () => this.keep(plan));
  }

  /** A value that a query gave, as an expression. A double that was open there still is. */
  recalled(value: Value, type: DataType): Expr {
    return this.noisy.includes(value, type)
      ? eager(type, [], () => this.noisy.recall(value, type))
      : constant(type, value);
  }

  private async fetch(plan: Plan, maxRows: number, { allowDoubt = false, compared }: Terms): Promise<QueryResult> {
    const columns = plan.output.map(({ name, type }) => ({ name, type }));
    const rowIds = rowIdColumns(plan);
    const outcome =
      this.interpreted(plan) ??
      (await this.run(plan, (sql, standsAlone, { brokeTies }) => {
        const mostRows = brokeTies || allowDoubt ? Math.max(maxRows, FEW_ROWS) : maxRows;
        return this.database.fetch(sql, typesOf(plan), mostRows, standsAlone);
      }));
    const { rows, rowCount } = outcome.value;
    await this.probe(plan);
    for (const side of outcome.metNoise ? (compared ?? []) : []) await this.query(await side(), 0);
    const first = compared ? { ...outcome, metNoise: false } : outcome;
    const doubts = new Doubts(this.noisy, allowDoubt && rows.length === rowCount);
    if (rowIds.length > 0 && rows.length < rowCount) refuseRowIds(plan, rowIds);
    if (rowIds.length > 0) doubts.add("partitions", { columns, ours: rows, theirs: withOtherIds(rows, rowIds) });
    if (rows.length === rowCount) await this.varyRows(plan, first, rows, doubts);
    else if (first.brokeTies || first.metNoise)
      await this.withTable(plan, {}, (table) => this.varyTable(plan, first, table, doubts));
    const firstKey = valueKey(rows[0] ?? null);
    const differ = (): boolean => rowCount > rows.length || rows.some((row) => valueKey(row) !== firstKey);
    if (!isOrdered(plan) && differ()) doubts.addOrder({ rowOrderUnknown: true });
    return { columns, rows: rows.length > maxRows ? rows.slice(0, maxRows) : rows, rowCount, ...doubts.open };
  }

  private interpreted(plan: Plan): Outcome<{ rows: readonly Row[]; rowCount: number }> | undefined {
    const rows = this.hooks.interpret?.(plan, this.noisy);
    return rows && { value: { rows, rowCount: rows.length }, brokeTies: false, metTies: false, metNoise: false };
  }

  private async keep(plan: Plan): Promise<Held> {
    const rowIds = rowIdColumns(plan);
    if (rowIds.length > 0) refuseRowIds(plan, rowIds);
    const table = newStageName();
    const first = await this.fill(table, plan, {});
    await this.probe(plan);
    const sql = `SELECT * FROM ${table}`;
    const doubts = new Doubts(this.noisy, false);
    if (first.brokeTies || first.metNoise) {
      const { rows } = await this.database.fetch(`${sql} LIMIT ${FEW_ROWS + 1}`, typesOf(plan), Infinity);
      await (rows.length > FEW_ROWS
        ? this.varyTable(plan, first, table, doubts)
        : this.varyRows(plan, first, rows, doubts));
    }
    const { arrayOrderUnknown, rowOrderUnknown } = doubts.open;
    if (arrayOrderUnknown) throw openArrays(plan.output, arrayOrderUnknown);
    this.noisy.mayBeStored ||= !this.noisy.isEmpty;
    const ordered = isOrdered(plan) && !rowOrderUnknown;
    return { table, plan: { kind: "native", output: newColumns(plan.output), sql: () => sql, ordered } };
  }

  private fill(table: string, plan: Plan, variation: Variation): Promise<Outcome<unknown>> {
    return this.run(plan, (sql) => this.database.execute(`CREATE OR REPLACE TEMP TABLE ${table} AS ${sql}`), variation);
  }

  private async withTable(plan: Plan, variation: Variation, use: (table: string) => Promise<void>) {
    const table = newStageName();
    try {
      const outcome = await this.fill(table, plan, variation);
      await use(table);
      return outcome;
    } finally {
      await this.database.execute(`DROP TABLE IF EXISTS ${table}`);
    }
  }

  private varyRows(plan: Plan, first: Outcome<unknown>, ours: readonly Row[], doubts: Doubts): Promise<void> {
    return this.vary(first, async (freedom, variation) => {
      const read = (sql: string, standsAlone: boolean) =>
        this.database.fetch(sql, typesOf(plan), Infinity, standsAlone);
      const other = await this.run(plan, read, variation);
      doubts.add(freedom, { columns: plan.output, ours, theirs: other.value.rows });
      return other;
    });
  }

  private varyTable(plan: Plan, first: Outcome<unknown>, table: string, doubts: Doubts): Promise<void> {
    return this.vary(first, (freedom, variation) =>
      this.withTable(plan, variation, async (other) => {
        const unlike = await unlikeRows(this.database, plan.output, table, other);
        doubts.add(freedom, unlike);
        doubts.addOrder({ rowOrderUnknown: unlike.moved });
      }),
    );
  }

  /** Has the plan run again with the other choices that Spark could make, of those that its first run met. */
  private async vary(
    first: Outcome<unknown>,
    again: (freedom: Freedom, variation: Variation) => Promise<Outcome<unknown>>,
  ): Promise<void> {
    try {
      for (let order = 1, last = first.brokeTies ? 1 : 0; order <= last; order++)
        if ((await again("order", { order })).metTies) last = 1 + SHUFFLES;
      for (const nudge of first.metNoise ? NUDGES : []) await again("floats", { nudge });
    } catch (error) {
      throw uncertain(error);
    }
  }

  private async probe(plan: Plan): Promise<void> {
    const count = (sql: string, standsAlone: boolean) =>
      this.database.fetch(`SELECT count(*) FROM (${sql})`, [], Infinity, standsAlone);
    for (const probe of probesFor(plan)) if (!this.interpreted(probe)) await this.run(probe, count, { probe: true });
  }

  private async run<T>(plan: Plan, finish: Finish<T>, variation: Variation = {}): Promise<Outcome<T>> {
    try {
      return await this.python.settle(() => this.attempt(plan, finish, variation));
    } finally {
      // An error, too, may be one that chained UDFs would not raise.
      if (this.python.isUsed && Object.keys(variation).length === 0) await checkChains(plan, this.python);
    }
  }

  private async attempt<T>(
    plan: Plan,
    finish: Finish<T>,
    { probe = false, order = 0, nudge }: Variation,
  ): Promise<Outcome<T>> {
    const readsTables = mayBeBig(plan);
    const connection = await this.database.connection();
    if (readsTables) await connection.useAllCores();
    const noise = new NoiseWatch(plan, this.noisy, nudge);
    const log = new RunLog(connection.callbacks, noise);
    let drops = "";
    try {
      const emitter = new Emitter(plan, log, order);
      const demand = probe ? { ...wholeOf(plan, false), read: new Set<number>() } : wholeOf(plan, true);
      const { sql, stages } = emitter.emit(plan, demand);
      const creates = stages.map((each) => `CREATE TEMP TABLE ${each.name} AS ${each.sql};`);
      const query = `SELECT ${selectList(probe ? [] : plan.output.map(columnName))} FROM (${sql})`;
      this.hooks.tracer?.run({ probe, order, nudge }, plan, [...creates, query]);
      drops = stages.map(({ name }) => `DROP TABLE IF EXISTS ${name};`).join("");
      const work = async (): Promise<T> => {
        if (drops) await this.database.execute(creates.join(""));
        return finish(query, !readsTables && stages.length === 0, emitter);
      };
      // An error that JavaScript met explains more than any that DuckDB met after it.
      const value = await work().finally(() => log.throwIfFailed());
      return { value, brokeTies: emitter.brokeTies, metTies: emitter.metTies, metNoise: noise.matters };
    } catch (error) {
      throw hasSeveralInputs(plan) ? withoutCastValue(error) : error;
    } finally {
      log.release();
      if (drops) await this.database.execute(drops);
    }
  }
}
