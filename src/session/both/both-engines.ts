import { cpSync, existsSync, rmSync } from "node:fs";
import type { ClientCall } from "../../engine/client-call.js";
import { takeBack } from "../../engine/delta-commits.js";
import type { Engine, EngineSession, LoadOptions, QueryResult, RunOptions, WriteTarget } from "../../engine/engine.js";
import { makeTemporaryFolder } from "../../engine/temporary-folder.js";
import { NeedsSpark, SparkError } from "../../errors.js";
import { PRIVATE_PREFIX } from "../../sql/names.js";
import { quoteName } from "../../types/data-types.js";
import { stringLiteral } from "../../types/literal.js";
import type { Table } from "../../types/values.js";
import { findZone, UTC, type Zone } from "../../types/zone.js";
import type { DisputedResult } from "../checks/order.js";
import { ROW_LIMIT } from "../connection.js";
import { localPathOf } from "../files/local-files.js";
import { enginePath, optionsSql, readablePath } from "../read-files.js";
import { isWhole } from "../snapshot.js";
import { type BigResult, compareBigResults } from "./big-results.js";
import { compareErrors, compareResults } from "./disagreement.js";
import { FileWrites, type FolderWrite } from "./file-writes.js";
import { withZoneRules } from "./zone-rules.js";

type OnRefusal = (refusal: NeedsSpark) => void;

/**
 * Two engines behind one seam, in step. A scenario runs once, so its commands and its own code do too; each call goes
 * to both engines, and Spark's answer comes back if they agree. After a refusal, Spark goes on alone.
 */
export function bothEngines(embedded: Engine, spark: Engine, onRefusal: OnRefusal): Engine {
  return {
    async open(options) {
      const real = await spark.open(options);
      try {
        return new BothSession(await embedded.open(options), real, onRefusal);
      } catch (error) {
        if (error instanceof NeedsSpark) {
          onRefusal(error);
          return real;
        }
        await real.close();
        throw error;
      }
    },
  };
}

type Outcome<T> = { value?: T; error?: unknown };

/** An error of Spark's is an answer like any other. The rest end the call. */
const answerOf = <T>(call: Promise<T>): Promise<Outcome<T>> =>
  call.then(
    (value) => ({ value }),
    (error) => (error instanceof SparkError ? { error } : Promise.reject(error)),
  );

/** Views of what Spark wrote, and of what the embedded engine did. */
const WRITTEN = `${PRIVATE_PREFIX}written`;
const WRITTEN_APART = `${PRIVATE_PREFIX}written_apart`;

class BothSession implements EngineSession {
  readonly #writes = new FileWrites();
  #refused = false;

  constructor(
    private readonly embedded: EngineSession,
    private readonly spark: EngineSession,
    private readonly onRefusal: OnRefusal,
  ) {}

  async run(statement: string, options?: RunOptions): Promise<DisputedResult | undefined> {
    if (options?.aside) return this.spark.run(statement, options);
    const write = await this.#unlessRefused(async () => this.#writes.find(statement));
    if (write !== undefined) {
      await this.#writeApart(write, false, options, (engine, path) => engine.run(write.redirect(path), options));
      return undefined;
    }
    // However few rows the caller wants, all of them are compared, in every column.
    const { maxRows = Infinity } = options ?? {};
    const all = { ...options, maxRows: Math.max(maxRows, ROW_LIMIT), allowDoubt: false };
    const { embedded, spark } = await this.#both((engine) => engine.run(statement, all));
    const wanted = spark && { ...spark, rows: spark.rows.slice(0, maxRows) };
    if (this.#refused || (embedded === undefined && spark === undefined)) return wanted;
    const zone = findZone(await this.embedded.timeZone()) ?? UTC;
    const subject = "the embedded engine's result";
    const side = (engine: EngineSession) => ({ engine, query: statement });
    await this.#requireSame(subject, [embedded, spark], [side(this.embedded), side(this.spark)], zone, options);
    if (wanted === undefined || embedded?.rowOrderUnknown) return wanted;
    return { ...wanted, orderDispute: compareResults(subject, embedded, spark, { zone, inOrder: true }) };
  }

  async load(name: readonly string[], source: Table | string, options?: LoadOptions): Promise<void> {
    await this.#both((engine) => engine.load(name, source, options));
  }

  write(query: string, target: WriteTarget, options?: RunOptions): Promise<void> {
    const written = { ...target, options: optionsSql(target.options) };
    return this.#writeApart(written, target.mode !== "overwrite", options, (engine, path) =>
      engine.write(query, { ...target, path }, options),
    );
  }

  async set(key: string, value: string): Promise<void> {
    await this.#both((engine) => engine.set(key, value));
  }

  tableNames(): Promise<(readonly string[])[]> {
    return this.spark.tableNames();
  }

  timeZone(): Promise<string> {
    return this.spark.timeZone();
  }

  async serve<Reply>(call: ClientCall<Reply>, signal?: AbortSignal): Promise<Reply> {
    if (call.aside) return this.spark.serve(call, signal);
    const { write } = call;
    if (write?.kind === "folder") {
      const { target } = write;
      const written = { ...target, options: optionsSql(target.options) };
      return this.#writeApart(written, target.mode !== "overwrite", { signal }, (engine, path) =>
        engine.serve(path === target.path ? call : write.to(path), signal),
      );
    }
    const found = write && (await this.#unlessRefused(async () => this.#writes.find(write.sql)));
    if (write && found)
      return this.#writeApart(found, false, { signal }, (engine, path) =>
        engine.serve(write.saying(found.redirect(path)), signal),
      );
    const { embedded, spark } = await this.#both((engine) => engine.serve(call, signal));
    if (embedded === undefined) return spark;
    const zone = findZone(await this.embedded.timeZone()) ?? UTC;
    const agreed = await this.#unlessRefused(async () => call.compare?.(embedded, spark, zone));
    if (agreed instanceof Error) throw await withZoneRules(agreed, this.spark);
    return agreed ?? spark;
  }

  async close(): Promise<void> {
    await Promise.all([this.embedded.close(), this.spark.close()]);
  }

  async #unlessRefused<T>(call: () => Promise<T>): Promise<T | undefined> {
    if (this.#refused) return undefined;
    try {
      return await call();
    } catch (error) {
      if (!(error instanceof NeedsSpark)) throw error;
      this.#refused = true;
      this.onRefusal(error);
      return undefined;
    }
  }

  /** The embedded engine goes first, so that it reads files as they were before Spark wrote any. */
  async #both<T>(call: (engine: EngineSession) => Promise<T>): Promise<{ embedded?: T; spark: T }> {
    const embedded = await this.#unlessRefused(() => answerOf(call(this.embedded)));
    const tables = await this.#takeBackCommits();
    const spark = await answerOf(call(this.spark));
    const error = (embedded && compareErrors(embedded.error, spark.error)) ?? spark.error;
    if (error !== undefined) throw error;
    for (const [query, ours] of tables) {
      const theirs = await this.spark.run(query, { maxRows: ROW_LIMIT });
      const disagreement =
        ours && compareResults("the Delta table that the embedded engine wrote", ours, theirs, { zone: UTC });
      if (disagreement !== undefined) throw disagreement;
    }
    return { embedded: embedded?.value, spark: spark.value as T };
  }

  /** Spark is to make the same change to each Delta table. This gives what the embedded engine left in them. */
  async #takeBackCommits(): Promise<[query: string, rows: QueryResult | undefined][]> {
    const commits = this.embedded.takeCommits?.() ?? [];
    const tables: [string, QueryResult | undefined][] = [];
    for (const query of new Set(commits.map(({ folder }) => `SELECT * FROM delta.${quoteName(folder)}`)))
      tables.push([query, await this.#unlessRefused(() => this.embedded.run(query, { maxRows: ROW_LIMIT }))]);
    takeBack(commits);
    return tables;
  }

  async #requireSame(
    subject: string,
    [embedded, spark]: readonly (QueryResult | undefined)[],
    sides: readonly [BigResult, BigResult],
    zone: Zone,
    { signal }: RunOptions = {},
  ): Promise<void> {
    let disagreement = compareResults(subject, embedded, spark, { zone });
    if (disagreement === undefined && embedded !== undefined && !isWhole(embedded))
      disagreement = await this.#unlessRefused(() => compareBigResults(subject, embedded, sides, { zone, signal }));
    if (disagreement !== undefined) throw await withZoneRules(disagreement, this.spark);
  }

  /** Spark writes to the real path and the embedded engine to one of its own. Spark then reads both back. */
  async #writeApart<T>(
    target: Omit<FolderWrite, "redirect">,
    startsFromExisting: boolean,
    options: RunOptions | undefined,
    write: (engine: EngineSession, path: string) => Promise<T>,
  ): Promise<T> {
    if (/^delta$/i.test(target.format)) return (await this.#both((engine) => write(engine, target.path))).spark;
    const folder = makeTemporaryFolder();
    const apart = enginePath("out", folder);
    try {
      const existing = localPathOf(target.path) ?? "";
      if (startsFromExisting && !this.#refused && existsSync(existing)) cpSync(existing, apart, { recursive: true });
      const answers = await this.#both((engine) => write(engine, engine === this.spark ? target.path : apart));
      if (this.#refused) return answers.spark;
      const embedded = await this.#readBack(target, apart, WRITTEN_APART);
      const spark = await this.#readBack(target, target.path, WRITTEN);
      const disagreement = compareErrors(embedded.error, spark.error);
      if (disagreement !== undefined) throw disagreement;
      const side = (view: string) => ({ engine: this.spark, query: `SELECT * FROM ${view}` });
      const subject = "what the embedded engine wrote";
      await this.#requireSame(
        subject,
        [embedded.value, spark.value],
        [side(WRITTEN_APART), side(WRITTEN)],
        UTC,
        options,
      );
      return answers.spark;
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }

  #readBack({ format, options }: Omit<FolderWrite, "redirect">, path: string, name: string) {
    const listed = [options, `path ${stringLiteral(readablePath(format, path))}`].filter(Boolean).join(", ");
    const view = this.spark.run(`CREATE OR REPLACE TEMPORARY VIEW ${name} USING ${format} OPTIONS (${listed})`);
    return answerOf(view.then(() => this.spark.run(`SELECT * FROM ${name}`, { maxRows: ROW_LIMIT })));
  }
}
