import { NeedsSpark, PredictedError, SparkError } from "../../../errors.js";
import type { Command, CommandOf, Statement } from "../../../logical/commands.js";
import type { Operator } from "../../../logical/operators.js";
import type { Field } from "../../../types/data-types.js";
import type { Table } from "../../../types/values.js";
import type { CatalogReader, RowCounts } from "../../catalog-reader.js";
import type { ClientCall, OperatorEngine, QueryOptions, SessionConfig } from "../../client-call.js";
import type { Commit } from "../../delta-commits.js";
import type { EngineSession, LoadOptions, Nullability, QueryResult, RunOptions, WriteTarget } from "../../engine.js";
import { checkSupported } from "../analysis/expressions/types.js";
import { outputPlan, shown } from "../analysis/names/scope.js";
import type { Database } from "../duckdb/database.js";
import { Executor, type Hooks } from "../execution/executor.js";
import { placed, refuse } from "../expressions/failures.js";
import { holdsVariant } from "../expressions/variant.js";
import { packedRows, withVariantsAsText } from "../functions/variant/tables.js";
import { rowsPlan } from "../plan/build.js";
import type { Plan } from "../plan/plan.js";
import { leavesOf } from "../plan/properties.js";
import { TableWriter } from "../tables/table-writer.js";
import { Analyzer } from "./analyzer.js";
import type { DeltaFolders } from "./delta/folders.js";
import { openTarget } from "./delta/targets.js";
import { FileWriter } from "./file-writer.js";
import { readStatement } from "./read-statement.js";
import { configOf, withSetting } from "./settings.js";
import { runCommand, type SessionParts } from "./statements.js";

function parseQuery(text: string): Operator {
  const statement = readStatement(text);
  return statement.kind === "query" ? statement.query : refuse("a statement where a query is expected");
}

/** An error as it leaves the engine: a stack overflow is a refusal, and no message passes for Spark's own words. */
function outward(error: unknown): unknown {
  if (error instanceof RangeError) return new NeedsSpark(`SQL or a value this large (${error.message})`);
  if (!(error instanceof SparkError) || error instanceof PredictedError || error.condition === undefined) return error;
  const detail = error.message.slice(error.condition.length + 3);
  return new PredictedError(error.condition, detail).placeAt(error.span).placeAt(error.site);
}

export class EmbeddedSession implements EngineSession, OperatorEngine, SessionParts {
  readonly analyzer: Analyzer;
  readonly config: SessionConfig;
  readonly executor: Executor;
  readonly tables: TableWriter;
  readonly files: FileWriter;
  private readonly database: Database;
  /** Whether ANSI mode was on, for the queries that were loaded. */
  private readonly loadedModes = new Set<boolean>();
  private delta: DeltaFolders | undefined;
  private last: Promise<unknown> = Promise.resolve();

  constructor(
    database: Database,
    private readonly hooks: Hooks,
  ) {
    this.database = database;
    this.analyzer = new Analyzer(database);
    this.config = configOf(this.analyzer);
    this.executor = new Executor(database, this.analyzer.python, hooks);
    this.files = new FileWriter(this.analyzer, this.executor, database);
    this.tables = new TableWriter(this.analyzer, this.executor, this.files);
    this.analyzer.openFolder = async (folder) => {
      this.delta ??= new (await import("./delta/folders.js")).DeltaFolders(this, database);
      await this.delta.open(folder);
    };
  }

  takeCommits(): Commit[] {
    return this.delta?.takeCommits() ?? [];
  }

  run(text: string, options: RunOptions = {}): Promise<QueryResult | undefined> {
    return this.inTurn(async () => {
      const statement = readStatement(text);
      return statement.kind === "query" ? this.query(statement.query, options, text) : this.command(statement, text);
    }, options.signal);
  }

  serve<Reply>(call: ClientCall<Reply>, signal?: AbortSignal): Promise<Reply> {
    return this.inTurn(() => call.onEmbedded(this), signal);
  }

  get catalog(): CatalogReader {
    return this.analyzer.catalog;
  }

  async change(command: CommandOf<"changeRows" | "merge">): Promise<RowCounts> {
    let counts: RowCounts = { updated: 0, deleted: 0, inserted: 0 };
    const tell = (counted: RowCounts): void => {
      counts = counted;
    };
    await openTarget(command, this.analyzer);
    await (command.kind === "merge" ? this.tables.merge(command, tell) : this.tables.change(command, tell));
    return counts;
  }

  read(text: string): Statement {
    return readStatement(text);
  }

  async columns(query: Operator): Promise<Field[]> {
    return shown(await this.analyzer.describe(query)).map(({ name, type }) => ({ name, type }));
  }

  async nullability(query: Operator): Promise<Nullability[]> {
    const plan = outputPlan(await this.analyzer.describe(query));
    const nullability = await this.nullabilityOf(plan);
    // Comments and lengths are metadata in a DataFrame's schema. Spark's Parquet files keep them, and these do not.
    const { lacksDetails, lacksMetadata } = this.analyzer.catalog;
    const isPartial =
      lacksDetails &&
      leavesOf(plan).some(
        ({ notNull, files }) =>
          (lacksMetadata && (notNull ?? files)) || files?.some((file) => file.endsWith(".parquet")),
      );
    return isPartial ? nullability.map((column) => ({ ...column, nullable: undefined })) : nullability;
  }

  async query(query: Operator, options: QueryOptions = {}, text = ""): Promise<QueryResult> {
    this.hooks.tracer?.statement(text, query);
    const compared = options.compares?.map((side) => () => this.analyzer.plan(parseQuery(side)));
    const plan = await this.analyzer.plan(query);
    // The other rows that a doubt holds would still have their variants packed.
    const allowDoubt = options.allowDoubt && !plan.output.some(({ type }) => holdsVariant(type));
    const result = await this.executor.query(plan, options.maxRows ?? Infinity, { allowDoubt, compared });
    if (options.form) {
      const { inForm, inLikelyOrder } = await import("./result-forms.js");
      const ordered = options.inLikelyOrder ? await inLikelyOrder(result, plan, this.executor) : result;
      return inForm(ordered, options.form, plan, this);
    }
    const shown = withVariantsAsText(result, this.analyzer.context);
    return options.withNullability ? { ...shown, nullability: await this.nullabilityOf(plan) } : shown;
  }

  async command(command: Command, text = ""): Promise<undefined> {
    this.hooks.tracer?.statement(text, undefined);
    await runCommand(command, text, this).catch((error: unknown) => {
      throw placed(error, command.origin);
    });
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
    return this.inTurn(async () => {
      const rows = parseQuery(query);
      if (!/^delta$/i.test(target.format)) return this.files.write(await this.analyzer.plan(rows), target);
      const { origin } = rows;
      const table = { kind: "table", origin, name: ["delta", target.path] } as const;
      return runCommand({ ...target, kind: "saveTable", origin, table, query: rows }, "", this);
    }, signal);
  }

  set(key: string, value: string): Promise<void> {
    return this.inTurn(async () => {
      this.analyzer.settings = withSetting(this.analyzer.settings, key, value);
    });
  }

  tableNames(): Promise<(readonly string[])[]> {
    return this.inTurn(async () => this.analyzer.catalog.names());
  }

  timeZone(): Promise<string> {
    return this.inTurn(async () => this.analyzer.settings.zone.id);
  }

  async close(): Promise<void> {
    this.database.stop();
    this.analyzer.python.stop();
    await this.last;
    this.database.close();
  }

  private async nullabilityOf(plan: Plan): Promise<Nullability[]> {
    const { nullabilityOf } = await import("../nullability/plans.js");
    const { ansi } = this.analyzer.settings;
    return nullabilityOf(plan, this.loadedModes.has(!ansi) ? undefined : ansi);
  }

  private async withFolders<T>(work: () => Promise<T>): Promise<T> {
    await this.delta?.refresh();
    const outcome = await work();
    await this.delta?.commit();
    return outcome;
  }

  /** Runs the work after all that was asked before it. */
  private inTurn<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    const turn = this.last.then(async () => {
      signal?.throwIfAborted();
      this.analyzer.beginStatement();
      this.analyzer.python.beginStatement(signal);
      try {
        return await this.database.cancellable(() => this.withFolders(work), signal);
      } catch (error) {
        signal?.throwIfAborted();
        throw outward(error);
      }
    });
    this.last = turn.catch(() => undefined);
    return turn;
  }
}
