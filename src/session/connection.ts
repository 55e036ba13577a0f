import { setImmediate } from "node:timers/promises";
import type { ClientCall } from "../engine/client-call.js";
import type { EngineSession, Leeway, LoadOptions, QueryResult, RunOptions, WriteTarget } from "../engine/engine.js";
import { NeedsSpark, SparkError, SparkinError, SqlError } from "../errors.js";
import { isPrivateName, PRIVATE_PREFIX } from "../sql/names.js";
import type { Table } from "../types/values.js";
import { findZone, type Zone } from "../types/zone.js";
import { AutoSession } from "./auto/auto-session.js";
import { showCallSite } from "./call-site.js";
import type { Dialect } from "./dialect.js";
import type { Instruments } from "./instruments.js";
import { type Paths, realPaths, respell } from "./paths/paths.js";
import { ScenarioPaths } from "./paths/scenario-paths.js";
import { type FilesRead, pathsRead } from "./paths-read.js";
import { addPlace, placeSqlError, type Query } from "./query.js";
import { SUBMIT_SETTINGS } from "./submit-settings.js";

/** The most rows that are ever pulled from an engine into Node. */
export const ROW_LIMIT = 100_000;

const OWN_STATEMENT = new RegExp(`^(CREATE TEMPORARY VIEW|CACHE TABLE) ${PRIVATE_PREFIX}`);

const databricks = () => import("./databricks/run.js");

/** An engine session as the rooms above use it: calls can be cancelled, and errors point into the user's files. */
export class Connection {
  /** Cancels the calls made while it is set. */
  signal: AbortSignal | undefined;
  /** The fixed clock, in microseconds since 1970. */
  now: bigint | undefined;
  /** Gives what `${folder}` stands for. */
  folder: (() => string) | undefined;
  /** What the paths of jobs and steps mean. */
  paths: Paths;
  dialect: Dialect = "spark";
  /** The Spark settings that were asked for. */
  readonly settings = new Map<string, string>();
  /** The environment variables that the scenario gives its jobs and commands. */
  readonly environment = new Map<string, string>();
  /** Takes what a job's process prints. */
  print = (text: string): void => void process.stderr.write(text);

  /** Waits for work that the step's time-out must not count, such as starting Spark. */
  untimed = <T>(work: () => Promise<T>): Promise<T> => work();

  instruments: Instruments = {};
  /** The Python that is compiled from a file whose own text is something else, by its path. */
  pythonSources = new Map<string, string>();

  /** Rises with each call that could change what an earlier query would give. */
  revision = 0;

  /** Is told of each call that fails. */
  onError: ((error: unknown) => void) | undefined;

  /** Is told of each call of a client before it is made, and may refuse it. */
  beforeServe: ((call: ClientCall<unknown>) => void) | undefined;

  /** Is told of the files that each statement names. */
  onRead: ((files: FilesRead) => void) | undefined;

  readonly #engine: EngineSession;
  readonly #pending = new Set<Promise<unknown>>();
  /** The statements that gave no rows, by their text. */
  readonly #definitions = new Map<string, Query>();
  readonly #onClose: (() => void)[] = [];
  #fault: unknown;
  #names = 0;
  #namesDatabase = false;
  #closing: Promise<void> | undefined;

  constructor(
    engine: EngineSession,
    /** The engine's files are not this machine's. */
    readonly onCluster: boolean,
    /** Fills with the refusals that Spark answered in the embedded engine's stead. */
    readonly refusals: NeedsSpark[],
  ) {
    this.#engine = engine;
    this.paths = realPaths(onCluster);
  }

  get isScenario(): boolean {
    return this.paths instanceof ScenarioPaths;
  }

  /** In a scenario, its own tables stand for those of a database. */
  async withoutDatabases(statement: string): Promise<string> {
    this.#namesDatabase ||= this.isScenario && /\bjdbc\b|\bdbtable\b/i.test(statement);
    return this.#namesDatabase ? (await import("./jdbc/statements.js")).jdbcStatement(statement, this) : statement;
  }

  async run(query: Query, maxRows = ROW_LIMIT, leeway?: Leeway): Promise<QueryResult | undefined> {
    if (this.dialect === "spark") return this.runAsWritten(query, maxRows, leeway);
    return (await databricks()).runTranslated(this, query, maxRows, leeway);
  }

  /** Runs a statement of Spark SQL, whatever the dialect. */
  async runAsWritten(query: Query, maxRows = ROW_LIMIT, leeway?: Leeway): Promise<QueryResult | undefined> {
    const result = await this.#call(query, async (signal) => {
      const mayNameDatabase = this.#namesDatabase || /jdbc|dbtable/i.test(query.text);
      const text = mayNameDatabase ? await this.withoutDatabases(query.text) : query.text;
      return this.#engine.run(text, { ...leeway, maxRows, signal, now: this.now });
    });
    if (result === undefined) this.#definitions.set(query.text, query);
    if (result === undefined && !OWN_STATEMENT.test(query.text)) this.revision++;
    return result;
  }

  async rows(query: Query, maxRows = ROW_LIMIT, leeway?: Leeway): Promise<QueryResult> {
    const result = await this.run(query, maxRows, leeway);
    if (result === undefined) throw new SparkinError(`a DataFrame must be a query, and this is not:\n${query.text}`);
    return result;
  }

  /** Runs a query of sparkin's own, for one row unless told otherwise. Its error or refusal is no fault of the scenario's. */
  async measure(written: string, options?: RunOptions): Promise<QueryResult | undefined> {
    this.signal?.throwIfAborted();
    const { text } = this.dialect === "spark" ? { text: written } : await this.#inSparkSql({ text: written });
    return this.#engine.run(text, { maxRows: 1, ...options, signal: this.signal, aside: true });
  }

  /** As `measure`, for a plan. */
  measureBy<Reply>(call: ClientCall<Reply>): Promise<Reply> {
    this.signal?.throwIfAborted();
    return this.#engine.serve({ ...call, aside: true }, this.signal);
  }

  load(name: readonly string[], source: Table | Query, options?: LoadOptions): Promise<void> {
    if (!isPrivateName(name[0])) this.revision++;
    if ("text" in source) return this.#callWith(source, (text) => this.#engine.load(name, text, options));
    return this.#call(undefined, () => this.#engine.load(name, source, options));
  }

  write(query: Query, target: WriteTarget): Promise<void> {
    this.revision++;
    return this.#callWith(query, (text, signal) => this.#engine.write(text, target, { signal }));
  }

  /** The scenario's tables and views, without sparkin's own. */
  async tableNames(): Promise<(readonly string[])[]> {
    const names = await this.#call(undefined, () => this.#engine.tableNames());
    return names.filter(([first]) => !isPrivateName(first));
  }

  /** `interrupt` cancels this call alone. */
  serve<Reply>(call: ClientCall<Reply>, interrupt?: AbortSignal): Promise<Reply> {
    if (call.effect !== "none") this.revision++;
    const signal = this.signal && interrupt ? AbortSignal.any([this.signal, interrupt]) : (this.signal ?? interrupt);
    const place = () => call.callSite && showCallSite(call.callSite);
    const serve = async (): Promise<Reply> => {
      this.beforeServe?.(call);
      return this.#engine.serve({ ...call, now: this.now }, signal);
    };
    return this.#call({ text: "", place }, serve, signal, () => call.mentions?.().sql ?? []);
  }

  async set(key: string, value: string): Promise<void> {
    if (this.dialect !== "spark" && (await import("./databricks/settings.js")).takeTuning(this, key, value)) return;
    this.settings.set(key, value);
    if (SUBMIT_SETTINGS.includes(key) && !this.onCluster) return;
    this.revision++;
    return this.#call(undefined, () => this.#engine.set(key, value));
  }

  async zone(): Promise<Zone> {
    const id = await this.#call(undefined, () => this.#engine.timeZone());
    const zone = findZone(id);
    if (zone === undefined) throw new SparkinError(`the session's time zone, "${id}", is not one that sparkin knows`);
    return zone;
  }

  /** Under `auto`, the session's way from the embedded engine to Spark. Under `embedded` it has one that stays there. */
  get auto(): AutoSession | undefined {
    return this.#engine instanceof AutoSession ? this.#engine : undefined;
  }

  /** Makes a check, which must have no effects. Under `auto`, one that refuses is made again on Spark's answers. */
  async judge<T>(check: () => Promise<T>): Promise<T> {
    try {
      return await check();
    } catch (error) {
      if (!(error instanceof NeedsSpark) || error === this.#fault || !this.auto) throw error;
      await this.auto.moveFor(error, this.signal);
      return check();
    }
  }

  /** The text of each statement so far that gave no rows. */
  get definitions(): Iterable<string> {
    return this.#definitions.keys();
  }

  /** A connection to another session, with this one's surroundings. It prints nothing, and measures nothing. */
  twin(engine: EngineSession): Connection {
    const twin = new Connection(engine, this.onCluster, []);
    Object.assign(twin, { signal: this.signal, now: this.now, folder: this.folder, untimed: this.untimed, print() {} });
    twin.paths = this.paths;
    twin.pythonSources = this.pythonSources;
    // A job that runs again must be the same mutant.
    const { inspection, sqlFileWith, sqlFiles } = this.instruments;
    if (inspection?.change) twin.instruments = { inspection: { change: inspection.change }, sqlFileWith, sqlFiles };
    twin.#namesDatabase = this.#namesDatabase;
    twin.dialect = this.dialect;
    twin.#names = this.#names;
    for (const [key, value] of this.settings) twin.settings.set(key, value);
    for (const [key, value] of this.environment) twin.environment.set(key, value);
    for (const [text, query] of this.#definitions) twin.#definitions.set(text, query);
    return twin;
  }

  /** A table name for sparkin's own use. */
  privateName(): string {
    return `${PRIVATE_PREFIX}${++this.#names}`;
  }

  /**
   * Waits for the calls under way, and gives the first error since the last time that was not Spark's own.
   * Code that catches a refusal goes on in a way that it would not on Spark, so the caller must still fail.
   */
  async takeFault(): Promise<unknown> {
    do {
      await Promise.allSettled(this.#pending);
      // Node reports a rejection that nobody awaited only now, and it must fall on the step that caused it.
      await setImmediate();
    } while (this.#pending.size > 0);
    const fault = this.#fault;
    this.#fault = undefined;
    return fault;
  }

  /** Keeps an error for `takeFault`, unless it is Spark's own or the work was cancelled. */
  noteFault(error: unknown, signal = this.signal): void {
    if (!(error instanceof SparkError) && !signal?.aborted) this.#fault ??= error;
  }

  onClose(callback: () => void): void {
    if (this.#closing) callback();
    else this.#onClose.push(callback);
  }

  close(): Promise<void> {
    for (const callback of this.#onClose.splice(0)) callback();
    this.#closing ??= this.#engine.close();
    return this.#closing;
  }

  /** An error that arose inside a view points at the view's own line, when that is known. */
  #place(error: SqlError, query: Query | undefined): void {
    const { origin, site } = error;
    if (site) addPlace(error, showCallSite(site.callSite));
    if (origin) addPlace(error, this.#definitions.get(origin.statement)?.place?.(origin.span));
    placeSqlError(error, query);
  }

  #noteReads(statement: string): void {
    if (this.onRead !== undefined) for (const files of pathsRead(statement)) this.onRead(files);
  }

  async #inSparkSql(query: Query): Promise<Query> {
    return (await databricks()).translateQuery(this, query);
  }

  /** Gives the engine the text of a query in Spark SQL. */
  async #callWith<T>(written: Query, work: (text: string, signal: AbortSignal | undefined) => Promise<T>): Promise<T> {
    const query = this.dialect === "spark" ? written : await this.#inSparkSql(written);
    return this.#call(query, (signal) => work(query.text, signal));
  }

  async #call<T>(
    query: Query | undefined,
    work: (signal: AbortSignal | undefined) => Promise<T>,
    signal = this.signal,
    sqlOf = (): readonly string[] => (query ? [query.text] : []),
  ): Promise<T> {
    if (this.#closing !== undefined) throw new SparkinError("the session is closed");
    signal?.throwIfAborted();
    if (query !== undefined) this.#noteReads(query.text);
    const call = work(signal);
    this.#pending.add(call);
    try {
      return await call;
    } catch (error) {
      if (error instanceof SqlError) respell(error, this.paths);
      this.onError?.(error);
      this.noteFault(error, signal);
      if (!(error instanceof SqlError)) throw error;
      if (this.dialect === "spark") (await import("./databricks/hint.js")).hintAtDialect(error, sqlOf());
      this.#place(error, query);
      throw error;
    } finally {
      this.#pending.delete(call);
      for (const refusal of this.refusals) this.#place(refusal, query);
    }
  }
}
