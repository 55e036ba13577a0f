import duckdb, { type Connection, type Result } from "@duckdb/node-bindings";
import { SparkinError } from "../../../errors.js";
import { BIGINT, type DataType, STRING } from "../../../types/data-types.js";
import type { Row } from "../../../types/values.js";
import { bytesOf, gathering, MB, mostRows, PART_FOR_ROWS } from "../../memory.js";
import { refuse } from "../expressions/failures.js";
import { Callbacks } from "./callbacks.js";
import { PreparedQueries } from "./prepared-queries.js";
import { countJoins, largestSource, type Operator, sizeOf, splitStatements } from "./query-size.js";
import { claimResources, mostThreads, sweepSpill } from "./resources.js";
import { RunningQuery } from "./running-query.js";
import { exitDespiteQueries } from "./stuck-queries.js";
import { tooManyRows, tooMuchMemory } from "./too-big.js";
import { vectorReader } from "./vectors.js";

const CONFIGURATION = {
  autoinstall_known_extensions: "false",
  autoload_known_extensions: "false",
  max_expression_depth: "5000",
  // On a scenario's few rows, a second thread only spins while the first waits for JavaScript.
  threads: "1",
  // These would skip rows that Spark evaluates, or evaluate rows that it has filtered out. The last gives wrong rows,
  // since it pushes a join's keys under a LIMIT.
  disabled_optimizers: "statistics_propagation,filter_pullup,late_materialization,common_subplan,join_filter_pushdown",
};

/** DuckDB cannot be interrupted as it plans, and the best order of more joins than this can take it minutes to find. */
const MOST_JOINS_REORDERED = 40;
/** So can moving a WHERE down through more joins than this, which have no condition of their own. */
const MOST_BARE_JOINS = 64;
/** DuckDB does not count a result's memory. One that may be bigger than this goes through a table, which it does. */
const PAGE_BYTES = 32 * MB;
const GUESSED = { bytesInRow: 10_000, itemsInArray: 1000 };
const FIRST_PAGE_ROWS = 16;
/** DuckDB goes through rows this much faster than they can be kept. */
const WORK_PER_ROW = 10;
/** A query with too much work gets this long, since a LIMIT or a bare count may spare it most of that. */
const PATIENCE_MS = 5000;

interface Instance {
  readonly database: duckdb.Database;
  readonly callbacks: Callbacks;
  readonly prepared: PreparedQueries;
}

let instance: Promise<Instance> | undefined;
let openConnections = 0;
let hasAllCores = false;

async function start(): Promise<Instance> {
  const config = duckdb.create_config();
  for (const [name, value] of Object.entries({ ...CONFIGURATION, ...claimResources() }))
    duckdb.set_config(config, name, value);
  exitDespiteQueries();
  const database = await duckdb.open(":memory:", config);
  const callbacks = new Callbacks(await duckdb.connect(database));
  return { database, callbacks, prepared: new PreparedQueries(await duckdb.connect(database), callbacks) };
}

function rowsOf(
  result: Result,
  types: readonly DataType[],
  maxRows: number,
  counted = gathering(PART_FOR_ROWS, tooMuchMemory),
): Row[] {
  const rows: Row[] = [];
  const chunks = duckdb.result_chunk_count(result);
  for (let index = 0; index < chunks && rows.length < maxRows; index++) {
    const chunk = duckdb.result_get_chunk(result, index);
    const count = duckdb.data_chunk_get_size(chunk);
    const readers = types.map((type, i) => vectorReader(duckdb.data_chunk_get_vector(chunk, i), type, count));
    for (let row = 0; row < count && rows.length < maxRows; row++) rows.push(readers.map((read) => counted(read(row))));
    // This frees the chunk's memory now, and keeps the collector from doing so while it is read.
    duckdb.data_chunk_reset(chunk);
  }
  return rows;
}

/** What `CREATE TABLE … AS` put in its table. */
const createdRows = (result: Result): number => Number(rowsOf(result, [BIGINT], 1)[0]?.[0] ?? 0);

/** One session's connection to the process's one in-memory DuckDB. Its temporary tables go when it closes. */
export class DuckDbConnection {
  readonly callbacks: Callbacks;
  /** Made at first need, which many sessions never have. */
  private connection: Promise<Connection> | undefined;
  private readonly running = new Set<RunningQuery>();
  /** The rows of the biggest table or range that the session has met. */
  private largest = 0;
  private results = 0;

  private constructor(
    private readonly shared: Instance,
    private readonly throwIfStopped: () => void,
  ) {
    this.callbacks = shared.callbacks;
    openConnections++;
  }

  /** `throwIfStopped` is called before each query. */
  static async open(throwIfStopped: () => void): Promise<DuckDbConnection> {
    instance ??= start();
    return new DuckDbConnection(await instance, throwIfStopped);
  }

  async execute(sql: string): Promise<void> {
    await this.query(sql);
  }

  /** A query that `standsAlone` reads no table or file. */
  async fetch(
    sql: string,
    types: readonly DataType[],
    maxRows: number,
    standsAlone = false,
  ): Promise<{ rows: Row[]; rowCount: number }> {
    const isSmall = !this.mayGiveMuch(sql);
    if (maxRows === Infinity || isSmall) {
      const mayPrepare = standsAlone && isSmall && countJoins(sql) <= MOST_JOINS_REORDERED;
      const result = await (mayPrepare && !this.shared.prepared.isBusy ? this.prepared(sql) : this.query(sql));
      return { rows: rowsOf(result, types, maxRows), rowCount: duckdb.row_count(result) };
    }
    // A stream would need no table, but the bindings end one in silence when its query fails.
    const table = `fetched_${++this.results}`;
    try {
      const rowCount = createdRows(await this.query(`CREATE TEMP TABLE ${table} AS ${sql}`));
      return { rows: await this.readInPages(table, types, Math.min(maxRows, rowCount)), rowCount };
    } finally {
      await this.execute(`DROP TABLE IF EXISTS ${table}`);
    }
  }

  /** From now on, for the whole process. */
  async useAllCores(): Promise<void> {
    if (!hasAllCores) await this.execute(`SET threads = ${mostThreads()}`);
    hasAllCores = true;
  }

  close(): void {
    const disconnect = async (): Promise<void> => {
      if (this.connection) duckdb.disconnect_sync(await this.connection);
      if (--openConnections === 0) sweepSpill();
    };
    if (this.running.size === 0) void disconnect();
    else void Promise.all([...this.running].map((query) => query.ended)).then(disconnect);
  }

  interrupt(): void {
    for (const query of this.running) query.cancel();
  }

  /** A ceiling that costs nothing to find, so that small queries skip the care that big ones need. */
  private mostRowsIn(sql: string): number {
    this.largest = Math.max(this.largest, largestSource(sql));
    return this.largest ** (countJoins(sql) + 1);
  }

  private mayGiveMuch(sql: string): boolean {
    const rows = Math.max(1, this.mostRowsIn(sql)) * GUESSED.itemsInArray ** (sql.split("unnest(").length - 1);
    // A constant in the SQL may be in every row.
    return rows * Math.max(GUESSED.bytesInRow, sql.length) > PAGE_BYTES;
  }

  /** Each page is sized by the last row before it, so that wide rows are refused before many have been copied. */
  private async readInPages(table: string, types: readonly DataType[], count: number): Promise<Row[]> {
    const counted = gathering(PART_FOR_ROWS, tooMuchMemory);
    const pages: Row[][] = [];
    for (let offset = 0, size = FIRST_PAGE_ROWS; offset < count; ) {
      size = Math.min(size, count - offset);
      const page = rowsOf(
        await this.query(`SELECT * FROM ${table} LIMIT ${size} OFFSET ${offset}`),
        types,
        size,
        counted,
      );
      pages.push(page);
      offset += size;
      size = Math.min(size * 64, Math.ceil(PAGE_BYTES / bytesOf(page.at(-1) ?? null, PAGE_BYTES)));
    }
    return pages.flat();
  }

  private async query(sql: string): Promise<Result> {
    const statements = sql.startsWith("CREATE") ? splitStatements(sql) : [sql];
    for (const earlier of statements.slice(0, -1)) await this.query(earlier);
    const last = statements.at(-1) ?? sql;
    const result = await (countJoins(last) > MOST_JOINS_REORDERED ? this.inWrittenOrder(last) : this.bounded(last));
    if (/^CREATE TEMP TABLE \S+ AS /.test(last)) this.largest = Math.max(this.largest, createdRows(result));
    return result;
  }

  private async inWrittenOrder(sql: string): Promise<Result> {
    if (sql.split(" ON true").length > MOST_BARE_JOINS && sql.includes(" WHERE "))
      refuse(`a WHERE over more than ${MOST_BARE_JOINS} tables that are joined with no ON`);
    // The setting is the whole database's, so it is put back through a connection that nothing has stopped.
    const other = await duckdb.connect(this.shared.database);
    const disable = (more: readonly string[]) =>
      duckdb.query(other, `SET disabled_optimizers = '${[CONFIGURATION.disabled_optimizers, ...more].join()}'`);
    try {
      await disable(["join_order"]);
      return await this.bounded(sql);
    } finally {
      await disable([]);
      duckdb.disconnect_sync(other);
    }
  }

  private async bounded(sql: string): Promise<Result> {
    this.connection ??= duckdb.connect(this.shared.database);
    const connection = await this.connection;
    const send = (text: string) => this.send(connection, () => duckdb.query(connection, text));
    const mostWork = mostRows() * WORK_PER_ROW;
    if (this.mostRowsIn(sql) <= mostWork || !/^(SELECT|CREATE|COPY)\b/.test(sql)) return send(sql).result;
    const [plan] = rowsOf(await send(`EXPLAIN (FORMAT json) ${sql}`).result, [STRING, STRING], 1);
    const isTooMuch = (JSON.parse(plan?.[1] as string) as Operator[]).some((root) => sizeOf(root).work > mostWork);
    const query = send(sql);
    const timer = isTooMuch ? setTimeout(() => query.stop(tooManyRows(mostWork)), PATIENCE_MS) : undefined;
    return query.result.finally(() => clearTimeout(timer));
  }

  private prepared(sql: string): Promise<Result> {
    const { prepared } = this.shared;
    const query = this.send(prepared.connection, () => prepared.run(sql));
    // It is free only once nothing of this session can interrupt it.
    prepared.isBusy = true;
    void query.ended.then(() => {
      prepared.isBusy = false;
    });
    return query.result;
  }

  private send(connection: Connection, start: () => Promise<Result>): RunningQuery {
    this.throwIfStopped();
    if ([...this.running].some((query) => query.isAbandoned))
      throw new SparkinError("The session is still busy with a query that would not stop.");
    const query = new RunningQuery(connection, start);
    this.running.add(query);
    void query.ended.then(() => this.running.delete(query));
    return query;
  }
}
