import type { QueryResult } from "../../engine/engine.js";
import { SparkError, SparkinError } from "../../errors.js";
import { commonTablesIn } from "../../session/common-tables.js";
import { type Connection, ROW_LIMIT } from "../../session/connection.js";
import { inspectSql } from "../../session/placed-sql.js";
import { around, type Query, subquery } from "../../session/query.js";
import { NO_BINDINGS, prepare } from "../../session/script.js";
import { countQuery, isWhole } from "../../session/snapshot.js";
import { variablesOf } from "../../session/variables.js";
import { PRIVATE_PREFIX } from "../../sql/names.js";
import type { SqlSource } from "../../sql/source.js";
import { applySetting } from "../../sql/variables.js";
import type { Declaration } from "../../table/declaration.js";
import { STRING } from "../../types/data-types.js";
import { JobError } from "../job.js";
import { notice } from "../notices.js";
import type { Project } from "./find-project.js";
import type { Parts, Plan, RenderedSql, Work } from "./messages.js";
import { Statement } from "./statement.js";
import { type DbtTables, declarationOf } from "./tables.js";
import { withColumnNamed } from "./unnamed-column.js";
import { upkeepIn } from "./upkeep.js";
import { columnsOf, rowsOf } from "./values.js";

const SEED_ROWS = `${PRIVATE_PREFIX}seed`;

/** Learns what a model reads, even from a run that fails. */
export interface Listener {
  onTable(declaration: Declaration): void;
  /** The model's own, or one that a macro runs. */
  onQuery(text: string): void;
}

export const listeners = new WeakMap<Connection, Listener>();

/** Does for one run of dbt what its warehouse would. */
export class Warehouse {
  /** The last model that ran. */
  lastModel: Parts | undefined;
  /** The answers whose rows Spark may give in another order. */
  readonly inOpenOrder = new Set<unknown>();
  #homeSchemas: readonly Parts[] = [];
  #file = "";
  #seed: Parts | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly project: Project,
    private readonly tables: DbtTables,
    /** The schema of the scenario's tables whose names have one part. */
    private readonly home: string,
  ) {}

  async answer(work: Work): Promise<unknown> {
    switch (work.kind) {
      case "tables":
        return this.tables.list();
      case "plan":
        return this.#prepare(work);
      case "begin":
        this.#file = work.file;
        if (work.name) this.tables.noteBuilt(work.name);
        if (work.isModel) this.lastModel = work.name;
        this.#seed = work.isModel ? undefined : work.name;
        return undefined;
      case "print":
        return this.connection.print(`${work.text}\n`);
      case "warning":
        return notice(`warning: ${work.text}`);
      case "rows":
        return this.#load(work.rows);
      case "statement":
        return void (await this.#run(this.#read(work)));
      case "query":
        return this.#fetch(this.#read({ ...work, sql: withColumnNamed(work.sql) }));
      case "columns":
        return this.#describe(this.#read(work));
      case "constraint":
        return this.#requireNone(this.#read(work), work.breach);
    }
  }

  #read(sql: RenderedSql & Work): Statement {
    const statement = new Statement(sql, { homeSchemas: this.#homeSchemas, home: this.home }, this.project, this.#file);
    const { query, text } = statement;
    if (query || sql.kind === "query") listeners.get(this.connection)?.onQuery(text.slice(query?.start, query?.end));
    return statement;
  }

  async #prepare({ inputs, states, homeSchemas, settings }: Plan): Promise<void> {
    const { connection } = this;
    this.#homeSchemas = homeSchemas;
    for (const table of inputs) listeners.get(connection)?.onTable(declarationOf(table, this.project));
    for (const table of [...inputs, ...states])
      if (table.columns.length > 0) await this.tables.givens.declare(declarationOf(table, this.project));
    for (const [key, value] of Object.entries(settings))
      if (!connection.settings.has(key) && !variablesOf(connection).has(key)) await connection.set(key, value);
  }

  async #run(statement: Statement): Promise<QueryResult | undefined> {
    const { connection } = this;
    const upkeep = upkeepIn(statement.tokens);
    if (upkeep !== undefined) {
      notice(`${this.project.label(this.#file)}: ${upkeep} changes no row, and is skipped`);
      return undefined;
    }
    const [query] = prepare(connection, await this.#inspected(statement), NO_BINDINGS);
    if (query === undefined) return undefined;
    // `the CTE` is about the model's query, and not a hook or what dbt puts round it.
    const commonTables = statement.query && commonTablesIn.get(connection);
    commonTables?.forget();
    await commonTables?.note(query);
    const result = await connection.run(query);
    applySetting(variablesOf(connection), query.text);
    this.tables.noteStatement(query.text);
    return result;
  }

  /** Coverage measures the model's query, and mutation changes it. */
  async #inspected(statement: Statement): Promise<SqlSource> {
    const { query, source } = statement;
    if (query === undefined || this.project.temporary) return source;
    const own = { ...source, text: source.text.slice(query.start, query.end), show: undefined };
    return statement.withQuery(await inspectSql(this.connection, own, NO_BINDINGS, () => statement.placement()));
  }

  async #fetch(statement: Statement): Promise<unknown> {
    const result = await this.#run(statement);
    if (result === undefined) return { columns: [], rows: [] };
    if (!isWhole(result))
      throw new SparkinError(`a macro asked for ${result.rowCount} rows, and can have ${ROW_LIMIT}`);
    const answer = { columns: columnsOf(result), rows: rowsOf(result, await this.connection.zone()) };
    if (result.rowOrderUnknown && result.rows.length > 1) this.inOpenOrder.add(answer);
    return answer;
  }

  #query({ source }: Statement): Query {
    return prepare(this.connection, source, NO_BINDINGS)[0] ?? { text: "" };
  }

  async #describe(statement: Statement): Promise<unknown> {
    const query = this.#query(statement);
    const empty = around({ text: `SELECT * FROM ${subquery(query)} WHERE false` }, query);
    try {
      const table = await this.connection.rows(empty);
      if (this.#seed) listeners.get(this.connection)?.onTable({ name: this.#seed, where: this.#file, ...table });
      return columnsOf(table);
    } catch (error) {
      // As the adapters do, for a table. A model's own query must fail.
      const isAbsent = error instanceof SparkError && error.condition === "TABLE_OR_VIEW_NOT_FOUND";
      if (isAbsent && statement.query === undefined) return [];
      throw error;
    }
  }

  async #requireNone(statement: Statement, breach: string): Promise<void> {
    if ((await countQuery(this.connection, this.#query(statement))) > 0)
      throw new JobError(`${breach}, in the contract of ${this.project.label(this.#file)}`, undefined);
  }

  async #load(rows: readonly (readonly (string | null)[])[]): Promise<string> {
    const columns = (rows[0] ?? []).map((_, index) => ({ name: `c${index}`, type: STRING }));
    await this.connection.load([SEED_ROWS], { columns, rows: rows.map((row) => [...row]) });
    return SEED_ROWS;
  }
}
