import { NeedsSpark, PredictedError, SparkError } from "../../../errors.js";
import type * as ast from "../../../sql/ast.js";
import { parseStatement } from "../../../sql/parse.js";
import type { Table } from "../../../table/table.js";
import type { EngineSession, LoadOptions, QueryResult, RunOptions, WriteTarget } from "../../engine.js";
import { checkSupported } from "../analysis/types.js";
import type { DuckDbConnection } from "../duckdb/database.js";
import { Executor } from "../execution/executor.js";
import { placed, refuse } from "../expressions/failures.js";
import { rowsPlan } from "../plan/build.js";
import { countUses } from "../plan/properties.js";
import { Analyzer, FILE_FORMATS } from "./analyzer.js";
import { withSetting } from "./settings.js";
import { createFileView, createView, dropView, optionsOf } from "./views.js";

function parseQuery(text: string): ast.Query {
  const statement = parseStatement(text);
  return statement.kind === "query" ? statement : refuse("a statement where a query is expected");
}

/** An error as it leaves the engine: a stack overflow is a refusal, and no message passes for Spark's own words. */
function outward(error: unknown): unknown {
  if (error instanceof RangeError) return new NeedsSpark(`SQL or a value this large (${error.message})`);
  if (!(error instanceof SparkError) || error instanceof PredictedError || error.condition === undefined) return error;
  return placed(new PredictedError(error.condition, error.message.slice(error.condition.length + 3)), error.span);
}

export class EmbeddedSession implements EngineSession {
  private readonly connection: DuckDbConnection;
  private readonly analyzer: Analyzer;
  private readonly executor: Executor;
  private last: Promise<unknown> = Promise.resolve();

  constructor(connection: DuckDbConnection) {
    this.connection = connection;
    this.analyzer = new Analyzer(connection);
    this.executor = new Executor(connection);
  }

  run(text: string, { maxRows = Infinity, signal }: RunOptions = {}): Promise<QueryResult | undefined> {
    return this.inTurn(async () => {
      const statement = parseStatement(text);
      if (statement.kind === "query") return this.executor.query(await this.analyzer.plan(statement), maxRows);
      await this.command(statement, text).catch((error: unknown) => {
        throw placed(error, statement);
      });
      return undefined;
    }, signal);
  }

  load(name: readonly string[], source: Table | string, options: LoadOptions = {}): Promise<void> {
    return this.inTurn(async () => {
      const { analyzer } = this;
      if (options.stored) refuse("a stored table");
      const plan =
        typeof source === "string" ? await analyzer.plan(parseQuery(source)) : rowsPlan(source.columns, source.rows);
      for (const column of plan.output) checkSupported(column.type);
      if (analyzer.catalog.find(name)) analyzer.forgetViews();
      analyzer.catalog.put(name, { kind: "data", plan });
    });
  }

  write(query: string, target: WriteTarget, { signal }: RunOptions = {}): Promise<void> {
    return this.inTurn(() => this.writeFiles(parseQuery(query), target), signal);
  }

  set(key: string, value: string): Promise<void> {
    return this.inTurn(async () => {
      this.analyzer.settings = withSetting(this.analyzer.settings, key, value);
    });
  }

  timeZone(): Promise<string> {
    return this.inTurn(async () => this.analyzer.settings.zone.id);
  }

  async close(): Promise<void> {
    this.connection.interrupt();
    await this.last;
    this.connection.close();
  }

  /** Runs the work after all that was asked before it. */
  private inTurn<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    const turn = this.last.then(async () => {
      signal?.throwIfAborted();
      this.analyzer.beginStatement();
      try {
        return await this.connection.cancellable(work, signal);
      } catch (error) {
        signal?.throwIfAborted();
        throw outward(error);
      }
    });
    this.last = turn.catch(() => undefined);
    return turn;
  }

  private async command(statement: Exclude<ast.Statement, ast.Query>, text: string): Promise<void> {
    const { analyzer } = this;
    switch (statement.kind) {
      case "createView":
        return createView(analyzer, statement, text);
      case "createFileView":
        return createFileView(analyzer, statement);
      case "drop":
        return dropView(analyzer, statement);
      case "cache": {
        // Only a table that was loaded is fixed already. A view is resolved again at each use.
        const { name } = statement.table;
        const entry = analyzer.catalog.find(name);
        if (statement.query || entry?.kind !== "data" || !/^\s*CACHE\s+TABLE\s+\S+\s*$/i.test(text)) {
          return refuse("this use of the cache");
        }
        analyzer.catalog.put(name, { kind: "data", plan: (await this.executor.hold(entry.plan)).plan });
        return;
      }
      case "set":
        analyzer.settings = withSetting(analyzer.settings, statement.key, statement.value);
        return;
      case "insertDirectory": {
        const { path, options } = optionsOf(statement.options);
        if ((path === undefined) === (statement.path === undefined)) refuse("a directory given twice or not at all");
        const query: ast.Query = {
          ...statement.query,
          with: statement.with,
          body: statement.query,
          orderBy: [],
          arrangeBy: [],
          windows: [],
          limit: undefined,
          offset: undefined,
        };
        return this.writeFiles(query, {
          format: statement.format,
          path: path ?? statement.path ?? "",
          mode: "overwrite",
          partitionBy: [],
          options,
        });
      }
      default:
        return refuse(
          statement.kind === "otherStatement"
            ? statement.construct
            : `this statement (${text.slice(statement.start, statement.end).split(/\s+/, 2).join(" ")})`,
        );
    }
  }

  private async writeFiles(query: ast.Query, target: WriteTarget): Promise<void> {
    if (!FILE_FORMATS.test(target.format)) refuse(`the format ${target.format}`);
    const plan = await this.analyzer.plan(query);
    const files = [...countUses(plan).keys()].flatMap((node) => ("files" in node && node.files) || []);
    const { table } = await this.executor.hold(plan);
    const { writeFiles } = await import("../files/write-files.js");
    try {
      await writeFiles(
        { columns: plan.output, table, files },
        { ...target, format: target.format.toLowerCase() },
        this.analyzer.context,
        this.connection,
      );
    } finally {
      await this.connection.execute(`DROP TABLE ${table}`);
    }
  }
}
