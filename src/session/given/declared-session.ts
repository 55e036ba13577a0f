import type { ClientCall } from "../../engine/client-call.js";
import type { Commit } from "../../engine/delta-commits.js";
import { mappingClause } from "../../engine/delta-names.js";
import type { Engine, EngineSession, LoadOptions, RunOptions, WriteTarget } from "../../engine/engine.js";
import { lastPart, PRIVATE_PREFIX, sqlName } from "../../sql/names.js";
import { isName, nameOf, stringOf, tokenize } from "../../sql/tokens.js";
import { type Declaration, named, tableKey } from "../../table/declaration.js";
import { foldName } from "../../table/heading.js";
import { quoteName, typeText } from "../../types/data-types.js";
import type { Table } from "../../types/values.js";

const STAGING = `${PRIVATE_PREFIX}declared_rows`;

/** These list tables, or change what a short name means. */
const CONCERNS_ALL = /^\s*(USE|SHOW (TABLES?|SCHEMAS|DATABASES|NAMESPACES)|SET CATALOG|DROP (SCHEMA|DATABASE))\b/i;

const WRITES = /\b(INSERT|MERGE|UPDATE|REPLACE|DROP)\b/i;

const declaredWrites = () => import("./declared-writes.js");

const wordsOf = (text: string): string[] => foldName(text).match(/[\p{L}\p{N}_]+/gu) ?? [];

/** The schema that a statement makes the current one, if it does. */
function schemaUsedBy(statement: string): string | undefined {
  const tokens = /\bUSE\b/i.test(statement) ? tokenize(statement) : [];
  if (tokens[0]?.key !== "USE") return undefined;
  const last = tokens.findLast((token) => isName(token) || token.kind === "string");
  return last && (last.kind === "string" ? stringOf(last).split(".").at(-1) : nameOf(last));
}

/** The rest of a CREATE TABLE, if the declaration says more than the columns' types do. */
function definitionOf({ columns }: Pick<Table, "columns">, declaration: Declaration): string | undefined {
  const { partitionedBy = [] } = declaration;
  if (partitionedBy.length === 0 && !declaration.columns.some(({ notNull, maxLength }) => notNull || maxLength))
    return undefined;
  const definitions = columns.map(({ name, type }) => {
    const { notNull, maxLength } = named(declaration.columns, name) ?? {};
    return `${quoteName(name)} ${maxLength ? `varchar(${maxLength})` : typeText(type)}${notNull ? " NOT NULL" : ""}`;
  });
  const partitions = partitionedBy.length > 0 ? ` PARTITIONED BY (${partitionedBy.map(quoteName).join(", ")})` : "";
  return `(${definitions.join(", ")}) USING delta${partitions} ${mappingClause(columns)}`;
}

/**
 * Gives an engine's stored tables their declared constraints and partitions. A project may declare hundreds of tables,
 * and each takes Spark a second to make, so a `lazy` one is made only once something names it.
 */
class DeclaredSession implements EngineSession {
  readonly #waiting = new Map<string, { readonly name: readonly string[]; readonly make: () => Promise<void> }>();
  /** The stored tables whose declarations say what no engine keeps. */
  readonly #ruled = new Map<string, Declaration>();
  #making: Promise<unknown> = Promise.resolve();
  #schema = "default";

  constructor(private readonly engine: EngineSession) {}

  get #writing() {
    return { engine: this.engine, tables: this.#ruled, schema: this.#schema };
  }

  async run(statement: string, options?: RunOptions) {
    const result = await this.#after(
      () => [statement],
      async () =>
        this.#hasRulesFor(statement)
          ? (await declaredWrites()).runAsDeclared(this.#writing, statement, options)
          : this.engine.run(statement, options),
    );
    this.#schema = schemaUsedBy(statement) ?? this.#schema;
    return result;
  }

  async load(name: readonly string[], source: Table | string, options: LoadOptions = {}): Promise<void> {
    const make = () => this.#load(name, source, options);
    if (options.lazy) return void this.#waiting.set(tableKey(name), { name, make });
    // A temporary view only hides the table.
    if (!options.temporary) this.#waiting.delete(tableKey(name));
    return this.#after(() => [options.temporary ? lastPart(name) : "", typeof source === "string" ? source : ""], make);
  }

  write(query: string, target: WriteTarget, options?: RunOptions): Promise<void> {
    return this.#after(
      () => [query],
      () => this.engine.write(query, target, options),
    );
  }

  async serve<Reply>(call: ClientCall<Reply>, signal?: AbortSignal): Promise<Reply> {
    const texts = (): string[] => {
      const { sql = [], tables = [] } = call.mentions?.() ?? {};
      return [...sql, ...tables];
    };
    const statement = call.write?.kind === "statement" ? call.write.sql : "";
    const reply = await this.#after(texts, async () =>
      this.#hasRulesFor(statement)
        ? (await declaredWrites()).serveAsDeclared(this.#writing, call, statement, signal)
        : this.engine.serve(call, signal),
    );
    this.#schema = schemaUsedBy(statement) ?? this.#schema;
    return reply;
  }

  async tableNames(): Promise<(readonly string[])[]> {
    await this.#making;
    return [...(await this.engine.tableNames()), ...[...this.#waiting.values()].map(({ name }) => name)];
  }

  set(key: string, value: string): Promise<void> {
    return this.#after(
      () => [],
      () => this.engine.set(key, value),
    );
  }

  timeZone(): Promise<string> {
    return this.engine.timeZone();
  }

  takeCommits(): Commit[] {
    return this.engine.takeCommits?.() ?? [];
  }

  close(): Promise<void> {
    return this.engine.close();
  }

  #hasRulesFor(statement: string): boolean {
    return this.#ruled.size > 0 && WRITES.test(statement);
  }

  /** Makes a call once the tables that its texts may name are there. Calls keep their order. */
  #after<T>(texts: () => readonly string[], call: () => Promise<T>): Promise<T> {
    if (this.#waiting.size === 0) return call();
    const said = texts();
    const words = new Set(said.flatMap(wordsOf));
    const needsAll = said.some((text) => CONCERNS_ALL.test(text));
    const made = this.#making.then(async () => {
      for (const [key, { name, make }] of this.#waiting) {
        if (!needsAll && !wordsOf(lastPart(name)).every((word) => words.has(word))) continue;
        await make();
        this.#waiting.delete(key);
      }
    });
    this.#making = made.catch(() => undefined);
    return made.then(call);
  }

  async #load(name: readonly string[], source: Table | string, options: LoadOptions): Promise<void> {
    const { engine } = this;
    const { declaration } = options;
    if (declaration?.checks?.length || declaration?.columns.some(({ filling }) => filling))
      this.#ruled.set(tableKey(name), declaration);
    else if (!options.temporary) this.#ruled.delete(tableKey(name));
    if (declaration === undefined) return engine.load(name, source, options);
    const { columns = [] } = (typeof source === "string" ? await engine.run(`${source}\nLIMIT 0`) : source) ?? {};
    const definition = definitionOf({ columns }, declaration);
    if (definition === undefined) return engine.load(name, source, options);
    // This makes the table's schema, and takes the place of whatever had the name.
    await engine.load(name, { columns, rows: [] }, options);
    await engine.run(`DROP TABLE ${sqlName(name)}`);
    await engine.run(`CREATE TABLE ${sqlName(name)} ${definition}`);
    if (typeof source !== "string" && source.rows.length === 0) return;
    await engine.load([STAGING], source);
    await engine.run(`INSERT INTO ${sqlName(name)} SELECT * FROM ${STAGING}`);
  }
}

export const withDeclaredTables = (engine: Engine): Engine => ({
  open: async (options) => new DeclaredSession(await engine.open(options)),
});
