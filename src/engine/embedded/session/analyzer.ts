import { SqlError } from "../../../errors.js";
import type { Name } from "../../../logical/node.js";
import type { Operator, Table } from "../../../logical/operators.js";
import { type Field, structOf, typeText } from "../../../types/data-types.js";
import { nameText } from "../analysis/names/columns.js";
import { type Environment, outputPlan, type Resolved, resolvedAs } from "../analysis/names/scope.js";
import { resolveOperator, topEnvironment } from "../analysis/operators/resolve-operator.js";
import type { Database } from "../duckdb/database.js";
import type { Context } from "../expressions/context.js";
import { placed, raise, refuse, uncertain } from "../expressions/failures.js";
import { relabel } from "../plan/build.js";
import type { Plan } from "../plan/plan.js";
import { Catalog, type View } from "./catalog.js";
import { SessionDeclarations } from "./declarations.js";
import { DEFAULT_SETTINGS, type Settings } from "./settings.js";

export const FILE_FORMATS = /^(csv|json|parquet|text)$/i;

export interface FileRequest {
  readonly format: string;
  readonly path: string;
  readonly options: Readonly<Record<string, string>>;
  readonly schema?: readonly Field[];
}

/** Interrupts analysis, which is synchronous, so that files can be read before it starts again. */
class FilesWanted extends Error {
  readonly table: Table;

  constructor(table: Table) {
    super();
    this.table = table;
  }
}

const schemaText = (plan: Plan): string => typeText(structOf(plan.output));

/** Resolves queries against a session's tables, views, files and settings. */
export class Analyzer {
  readonly catalog = new Catalog();
  readonly declarations = new SessionDeclarations();
  /** The tables and views that the last analysis named. */
  readonly namesRead = new Set<Name>();
  settings: Settings = DEFAULT_SETTINGS;
  hasCharColumns = false;
  private readonly database: Database;
  /** Spark resolves a view afresh at each use; this holds the result for as long as that would give the same. */
  private readonly resolvedViews = new Map<View, { plan: Plan; depth: number }>();
  private readonly resolving = new Set<View>();
  private readonly files = new Map<string, Plan>();
  private readonly notes = new Set<string>();
  private namesVersion = 0;
  private deepestView = 0;
  private startedAt: bigint | undefined;

  constructor(database: Database) {
    this.database = database;
  }

  get context(): Context {
    const now = (): bigint => {
      this.startedAt ??= BigInt(Date.now()) * 1000n;
      return this.startedAt;
    };
    return { ansi: this.settings.ansi, zone: this.settings.zone, notes: this.notes, now };
  }

  /** Drops what held only for the last statement: its clock and its view of the disk. */
  beginStatement(): void {
    this.notes.clear();
    if (this.startedAt !== undefined || this.files.size > 0) this.resolvedViews.clear();
    this.startedAt = undefined;
    this.files.clear();
  }

  async analyze<T>(work: (environment: Environment) => T): Promise<T> {
    for (;;) {
      try {
        const version = this.catalog.version + this.declarations.version;
        if (this.namesVersion !== version) this.resolvedViews.clear();
        this.namesVersion = version;
        this.deepestView = 0;
        this.namesRead.clear();
        return work(this.environment());
      } catch (error) {
        if (!(error instanceof FilesWanted)) throw error;
        const [format = "", path = ""] = error.table.name;
        const plan = await this.readFiles({ format, path, options: {} }).catch((failure: unknown) => {
          throw placed(failure, error.table.origin);
        });
        this.files.set(nameText(error.table.name), plan);
      }
    }
  }

  plan(query: Operator): Promise<Plan> {
    return this.analyze((environment) => outputPlan(resolveOperator(query, environment)));
  }

  async define(query: Operator, names: readonly string[] | undefined, statement: string): Promise<[View, Plan]> {
    const resolved = await this.plan(query);
    if (names && names.length !== resolved.output.length) refuse("a view with more or fewer names than columns");
    const plan = names ? outputPlan(resolvedAs(resolved), names) : resolved;
    const view: View = {
      kind: "view",
      query,
      statement,
      names,
      settings: this.settings,
      namespace: this.catalog.namespace,
      temporaryNames: [...this.namesRead].filter((name) => this.catalog.isTemporary(name)),
      schema: schemaText(plan),
    };
    this.resolvedViews.set(view, { plan, depth: this.deepestView + 1 });
    return [view, plan];
  }

  async readFiles(request: FileRequest): Promise<Plan> {
    if (!FILE_FORMATS.test(request.format)) refuse(`the format ${request.format}`);
    const { readFiles } = await import("../files/read-files.js");
    return readFiles({ ...request, format: request.format.toLowerCase() }, this.context, this.database);
  }

  private environment(): Environment {
    const { context } = this;
    const environment = topEnvironment(context, (node) => this.table(node), this.declarations.under(context));
    return this.hasCharColumns ? { ...environment, charLengths: new Map() } : environment;
  }

  private table(reference: Table): Resolved {
    const { name } = reference;
    const entry = this.catalog.find(name, [...this.resolving].at(-1));
    this.namesRead.add(name);
    if (entry) {
      const qualifier = this.catalog.qualifierOf(name, entry);
      if (entry.kind !== "view")
        return resolvedAs({ ...relabel(entry.plan), hidesFiles: entry.kind === "given" }, qualifier);
      const view = { span: reference.origin, statement: entry.statement };
      return resolvedAs({ ...relabel(this.viewPlan(entry, reference)), view }, qualifier);
    }
    if (name.length !== 2 || !FILE_FORMATS.test(name[0] ?? "")) return this.catalog.notFound(name);
    const files = this.files.get(nameText(name));
    if (!files) throw new FilesWanted(reference);
    return resolvedAs(relabel(files));
  }

  private viewPlan(view: View, { name }: Table): Plan {
    if (
      nameText(view.namespace) !== nameText(this.catalog.namespace) ||
      view.settings.ansi !== this.settings.ansi ||
      view.settings.zone.id !== this.settings.zone.id
    ) {
      refuse(`the view ${nameText(name)}, made under another schema, time zone or ANSI mode,`);
    }
    const resolved = this.resolvedViews.get(view) ?? this.resolveAgain(view, name);
    const limit = this.settings.maxViewDepth;
    if (resolved.depth > limit) {
      raise(
        "VIEW_EXCEED_MAX_NESTED_DEPTH",
        `Views nest more than ${limit} deep. The setting spark.sql.view.maxNestedViewDepth raises the limit.`,
      );
    }
    this.deepestView = Math.max(this.deepestView, resolved.depth);
    return resolved.plan;
  }

  private resolveAgain(view: View, name: Name): { plan: Plan; depth: number } {
    if (this.resolving.has(view)) refuse(`the view ${nameText(name)}, which reads itself,`);
    const around = this.deepestView;
    this.deepestView = 0;
    this.resolving.add(view);
    try {
      const plan = outputPlan(resolveOperator(view.query, this.environment()), view.names);
      if (schemaText(plan) !== view.schema) refuse(`the view ${nameText(name)}, whose columns have changed,`);
      const resolved = { plan, depth: this.deepestView + 1 };
      this.resolvedViews.set(view, resolved);
      return resolved;
    } catch (error) {
      // Its span lies in the view's own statement.
      if (error instanceof SqlError) error.span = undefined;
      throw uncertain(error);
    } finally {
      this.resolving.delete(view);
      this.deepestView = around;
    }
  }
}
