import { NeedsSpark, PredictedError, SparkError } from "../../../errors.js";
import type { Operator } from "../../../logical/operators.js";
import type { Table } from "../../../types/values.js";
import type { EngineSession, LoadOptions, Nullability, QueryResult, RunOptions, WriteTarget } from "../../engine.js";
import { checkSupported } from "../analysis/expressions/types.js";
import type { DuckDbConnection } from "../duckdb/database.js";
import type { Tracer } from "../execution/debug.js";
import { Executor } from "../execution/executor.js";
import { placed, refuse } from "../expressions/failures.js";
import { holdsVariant } from "../expressions/variant.js";
import { packedRows, withVariantsAsText } from "../functions/variant/tables.js";
import { rowsPlan } from "../plan/build.js";
import type { Plan } from "../plan/plan.js";
import { TableWriter } from "../tables/table-writer.js";
import { Analyzer } from "./analyzer.js";
import { FileWriter } from "./file-writer.js";
import { readStatement } from "./read-statement.js";
import { withSetting } from "./settings.js";
import { runCommand, type SessionParts } from "./statements.js";

function parseQuery(text: string): Operator {
  const statement = readStatement(text);
  return statement.kind === "query" ? statement.query : refuse("a statement where a query is expected");
}

/** An error as it leaves the engine: a stack overflow is a refusal, and no message passes for Spark's own words. */
function outward(error: unknown): unknown {
  if (error instanceof RangeError) return new NeedsSpark(`SQL or a value this large (${error.message})`);
  if (!(error instanceof SparkError) || error instanceof PredictedError || error.condition === undefined) return error;
  return placed(new PredictedError(error.condition, error.message.slice(error.condition.length + 3)), error.span);
}

export class EmbeddedSession implements EngineSession, SessionParts {
  readonly analyzer: Analyzer;
  readonly executor: Executor;
  readonly tables: TableWriter;
  readonly files: FileWriter;
  private readonly connection: DuckDbConnection;
  /** Whether ANSI mode was on, for the queries that were loaded. */
  private readonly loadedModes = new Set<boolean>();
  private last: Promise<unknown> = Promise.resolve();

  constructor(
    connection: DuckDbConnection,
    private readonly tracer?: Tracer,
  ) {
    this.connection = connection;
    this.analyzer = new Analyzer(connection);
    this.executor = new Executor(connection, tracer);
    this.files = new FileWriter(this.analyzer, this.executor, connection);
    this.tables = new TableWriter(this.analyzer, this.executor, this.files);
  }

  run(text: string, options: RunOptions = {}): Promise<QueryResult | undefined> {
    const { maxRows = Infinity, signal } = options;
    const compared = options.compares?.map((side) => () => this.analyzer.plan(parseQuery(side)));
    return this.inTurn(async () => {
      const statement = readStatement(text);
      this.tracer?.statement(text, statement.kind === "query" ? statement.query : undefined);
      if (statement.kind === "query") {
        const plan = await this.analyzer.plan(statement.query);
        // The other rows that a doubt holds would still have their variants packed.
        const allowDoubt = options.allowDoubt && !plan.output.some(({ type }) => holdsVariant(type));
        const result = await this.executor.query(plan, maxRows, { allowDoubt, compared });
        const shown = withVariantsAsText(result, this.analyzer.context);
        return options.withNullability ? { ...shown, nullability: await this.nullability(plan) } : shown;
      }
      await runCommand(statement, text, this).catch((error: unknown) => {
        throw placed(error, statement.origin);
      });
      return undefined;
    }, signal);
  }

  load(name: readonly string[], source: Table | string, options: LoadOptions = {}): Promise<void> {
    return this.inTurn(async () => {
      const { analyzer } = this;
      const plan =
        typeof source === "string"
          ? await analyzer.plan(parseQuery(source))
          : { ...rowsPlan(source.columns, packedRows(source)), given: true };
      if (typeof source === "string") this.loadedModes.add(analyzer.settings.ansi);
      for (const column of plan.output) checkSupported(column.type);
      if (options.stored) await this.tables.store(name, plan);
      else analyzer.catalog.put(name, { kind: "given", plan }, options.temporary === true && name.length === 1);
    });
  }

  write(query: string, target: WriteTarget, { signal }: RunOptions = {}): Promise<void> {
    return this.inTurn(async () => this.files.write(await this.analyzer.plan(parseQuery(query)), target), signal);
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
    this.connection.stop();
    await this.last;
    this.connection.close();
  }

  private async nullability(plan: Plan): Promise<Nullability[]> {
    const { nullabilityOf } = await import("../nullability/plans.js");
    const { ansi } = this.analyzer.settings;
    return nullabilityOf(plan, this.loadedModes.has(!ansi) ? undefined : ansi);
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
}
