import { SparkError, SqlError } from "../../errors.js";
import { type Edit, editWhole } from "../../sql/edits.js";
import { isPath, sqlName } from "../../sql/names.js";
import { findReads, type Reads } from "../../sql/outline/reads.js";
import { classify, type Statement, type Target } from "../../sql/outline/statement.js";
import { type Token, tokenize } from "../../sql/tokens.js";
import type { QueryResult } from "../engine.js";
import { GivenViews } from "./given-views.js";
import { Catalog, goesByOwnName, keyOf, type Parts, shownName } from "./names/catalog.js";
import { refusal, requireContained } from "./names/outside.js";
import { redirectReads } from "./names/redirect-reads.js";
import { type Redirect, redirectWrite } from "./names/redirect-writes.js";
import { Scratch } from "./scratch.js";
import { Sender } from "./sender.js";
import { unlessRefused } from "./session-settings.js";
import type { Site } from "./site.js";
import { checkStandIn } from "./stand-in.js";
import { sweep } from "./sweep.js";
import { explainMissingFile } from "./unreachable-files.js";

const CURRENT_NAMESPACE = "SELECT current_catalog(), current_database()";
const NO_READS: Reads = { tables: [], columns: [], computed: undefined };
const SCRIPT = /^(BEGIN|EXECUTE|CALL)$/;

interface Prepared {
  readonly sql: string;
  readonly tokens: readonly Token[];
  readonly statement: Statement;
  readonly reads: Reads;
  readonly definesView: boolean;
}

/** Runs a scenario's SQL so that it reads the scenario's tables, and writes only to scratch ones. */
export class Sandbox {
  readonly catalog: Catalog;
  readonly scratch: Scratch;
  readonly givens: GivenViews;
  readonly #site: Site;
  readonly realWrites: boolean;
  /** The schemas whose scratch schemas something has worked in unseen. */
  readonly #entered = new Map<string, Parts>();
  #leave: (() => boolean) | undefined;

  private constructor(home: Parts, site: Site, realWrites: boolean) {
    this.catalog = new Catalog(home);
    this.scratch = new Scratch(this.catalog, site);
    this.givens = new GivenViews(this.catalog);
    this.#site = site;
    this.realWrites = realWrites && site.shared;
  }

  static async open(sender: Sender, site: Site, realWrites: boolean): Promise<Sandbox> {
    const [home = []] = site.shared ? await sender.rows(CURRENT_NAMESPACE) : [["spark_catalog", "default"]];
    return new Sandbox(home.map(String), site, realWrites);
  }

  async run(sql: string, sender: Sender): Promise<QueryResult | undefined> {
    const tokens = tokenize(sql);
    const statement = classify(tokens);
    const { kind, targets } = statement;
    if (kind === "opaque") return this.#runOpaque(sql, tokens, sender);
    if (targets[0]?.verb.startsWith("use")) return this.#use(sql, targets[0], sender);
    if (kind === "directory" && this.#guards) requireContained(tokens, 0);
    if (tokens[0]?.key === "CACHE") await this.visit(sender);

    const definesView = targets.some(({ verb }) => verb.endsWith("View"));
    const reads = kind === "setting" ? NO_READS : await this.#reads(tokens, targets, definesView, sender);
    try {
      for (const { verb, parts } of targets)
        if (verb === "createTemporaryView") await this.givens.makeWay(parts, sender);
      return await this.#runRedirected({ sql, tokens, statement, reads, definesView }, sender);
    } finally {
      if (targets.length > 0) await this.givens.settle(sender);
    }
  }

  async #runRedirected(
    { sql, tokens, statement, reads, definesView }: Prepared,
    sender: Sender,
  ): Promise<QueryResult | undefined> {
    const { kind, targets } = statement;
    const { catalog, scratch } = this;
    const context = {
      catalog,
      tokens,
      reads,
      shared: this.#guards,
      onCluster: this.#site.shared,
      deltaByDefault: scratch.delta === true,
    };
    const redirected = targets.filter((target) => this.#redirects(target));
    const redirects = redirected.map((target) => redirectWrite(target, context));
    const edits = [
      ...redirectReads(catalog, reads, targets, definesView),
      ...redirects.flatMap((redirect) => redirect.edits),
    ];
    for (const target of redirected) await this.#prepare(target, tokens, sender);
    for (const { needs, beforehand = [] } of redirects) {
      if (needs) await scratch.make(needs, sender);
      for (const first of beforehand) await this.#send(first, [], (text) => sender.rows(text));
    }
    try {
      const send = (text: string): Promise<unknown> => (kind === "query" ? sender.query(text) : sender.command(text));
      const result = (await this.#send(sql, edits, send)) as QueryResult | undefined;
      for (const { standIn } of redirects) if (standIn) await checkStandIn(standIn, sender);
      await finish(redirects, sender);
      return result;
    } catch (error) {
      throw error instanceof SparkError ? this.#explainWrite(error, statement) : error;
    }
  }

  /** Hands `use` the text of a query as Spark must see it. */
  async withQuery<Result>(
    sql: string,
    sender: Sender,
    use: (sql: string) => Promise<Result>,
    definesView = false,
  ): Promise<Result> {
    const tokens = tokenize(sql);
    if (classify(tokens).kind !== "query") {
      await sender.checkSyntax(sql);
      throw new SqlError("A query is needed here, not a statement that changes something.", tokens[0]);
    }
    const reads = await this.#reads(tokens, [], definesView, sender);
    return this.#send(sql, redirectReads(this.catalog, reads, [], definesView), use);
  }

  /** Makes a scratch schema current, for a client or script whose names cannot be rewritten. */
  async enter(sender: Sender): Promise<void> {
    if (this.realWrites) return;
    await this.visit(sender);
    await this.givens.watch(sender);
    const { current } = this.catalog;
    await sender.rows(`USE ${sqlName(await this.scratch.make(current, sender))}`);
    this.catalog.displaced = true;
    this.#entered.set(keyOf(current), current);
  }

  /** Whether the scenario has given a table in this schema, or has made it, or Spark really has it. */
  async schemaExists(parts: Parts, sender: Sender): Promise<boolean> {
    const { catalog } = this;
    const namespace = catalog.fullNamespace(parts);
    const exists = (schema: Parts) => sender.succeeds(`DESCRIBE SCHEMA ${sqlName(schema)}`);
    if (catalog.entries.some(({ name, view }) => view && keyOf(name.slice(0, -1)) === keyOf(namespace))) return true;
    return (catalog.knows(namespace) && (await exists(catalog.scratchSchema(namespace)))) || exists(namespace);
  }

  async close(sender: Sender): Promise<void> {
    const wasLast = this.#leave?.();
    this.#leave = undefined;
    await this.scratch.drop(sender);
    if (wasLast) await sweep(sender);
  }

  get needsClosing(): boolean {
    return this.scratch.names.length > 0 || this.#leave !== undefined;
  }

  /** Puts off the sweep of the local Spark until this session has closed, and has it done even if the run is killed. */
  async visit(sender: Sender): Promise<void> {
    if (this.#leave !== undefined || !this.#site.visit) return;
    const { leave, leftovers } = this.#site.visit();
    this.#leave = leave;
    if (leftovers) await sweep(sender);
  }

  get #guards(): boolean {
    return this.#site.shared && !this.realWrites;
  }

  #redirects({ verb, parts }: Target): boolean {
    return !this.realWrites || verb === "createTemporaryView" || this.catalog.find(parts) !== undefined;
  }

  async #reads(
    tokens: readonly Token[],
    targets: readonly Target[],
    definesView: boolean,
    sender: Sender,
  ): Promise<Reads> {
    const reads = findReads(tokens, targets);
    if (reads.tables.length + targets.length > 0) await this.#catchUp(sender);
    // For these, it matters whether a name means a given table or a view that hides it.
    const exact = [
      ...reads.tables.filter(({ parts }) => definesView || parts.length > 1),
      ...targets.filter(({ verb }) => verb !== "look"),
    ];
    for (const { parts } of exact) await this.givens.hold(parts, sender);
    if (reads.computed && !this.catalog.entries.every(goesByOwnName)) {
      throw new SqlError("sparkin cannot tell which table this names: give IDENTIFIER a string.", reads.computed);
    }
    const asksSchema = tokens.find(({ key }) => /^CURRENT_(SCHEMA|DATABASE|CATALOG)$/.test(key));
    if (asksSchema && this.catalog.displaced) {
      throw new SqlError("Spark would answer with the name of the scenario's scratch schema here.", asksSchema);
    }
    return reads;
  }

  /** Learns what was made unseen. */
  async #catchUp(sender: Sender): Promise<void> {
    const { catalog } = this;
    for (const namespace of this.#entered.values()) {
      const listed = await sender.rows(`SHOW TABLES IN ${sqlName(await this.scratch.make(namespace, sender))}`);
      const names = (temporary: boolean): string[] =>
        listed.flatMap(([, name, is]) => (is === temporary ? String(name) : []));
      this.givens.learn(new Set(names(true).map((name) => name.toLowerCase())));
      await this.givens.settle(sender);
      for (const name of names(false))
        if (!catalog.find([...namespace, name])) catalog.addTable([name], [...namespace, name]);
    }
  }

  async #send<Result>(sql: string, edits: readonly Edit[], send: (sql: string) => Promise<Result>): Promise<Result> {
    const edited = editWhole(sql, edits);
    try {
      return await send(edited.text);
    } catch (error) {
      if (!(error instanceof SparkError)) throw error;
      error.span &&= edited.toSource(error.span);
      error.message = this.catalog.restoreNames(error.message);
      if (error.condition === "REQUIRES_SINGLE_PART_NAMESPACE") {
        error.message += "\nThe scenario gives no table of this name, and Spark has no such catalog.";
      }
      throw (this.#site.shared && explainMissingFile(error)) || error;
    }
  }

  /** A real table can be replaced whole by a scratch one. A change to part of it cannot be redirected. */
  async #prepare(target: Target, tokens: readonly Token[], sender: Sender): Promise<void> {
    const { catalog, scratch } = this;
    const { verb, parts, words } = target;
    if (verb === "createSchema") scratch.expect(catalog.fullNamespace(parts));
    const replaces = words.startsWith("REPLACE");
    if (!this.#guards || !(replaces || /^(change|overwrite|drop)$/.test(verb)) || words.endsWith("EXISTS")) return;
    if (isPath(parts) || catalog.isJobView(parts) || catalog.find(parts)) return;
    const name = catalog.fullName(parts);
    const empty = `SELECT * FROM ${sqlName(name)} LIMIT 0`;
    if (!(await sender.succeeds(empty))) return;
    const mode = (await unlessRefused(sender.client.get("spark.sql.sources.partitionOverwriteMode"))) ?? "dynamic";
    const isWhole = verb === "overwrite" && tokens[target.next]?.key !== "PARTITION" && !/dynamic/i.test(mode);
    if (!isWhole && !replaces) {
      const advice = `Give it as a stored table: ${words} would change the real table ${shownName(parts)}`;
      throw refusal(advice, target);
    }
    await scratch.make(name.slice(0, -1), sender);
    const format = scratch.delta ? "USING delta" : "";
    await sender.rows(`CREATE TABLE ${sqlName(catalog.scratchTable(name))} ${format} AS ${empty}`);
    catalog.addTable(parts);
  }

  #explainWrite(error: SparkError, { targets }: Statement): SqlError {
    const target = targets.find(({ verb }) => verb === "change" || verb === "overwrite");
    const entry = target && this.catalog.find(target.parts);
    if (entry?.sent) {
      error.message += `\n${shownName(entry.written)} is a table to read. A job may write only to a stored table.`;
    } else if (entry && this.scratch.delta === false && error.condition?.startsWith("UNSUPPORTED_FEATURE.TABLE_OP")) {
      return new SqlError(`${target?.words} needs Delta Lake, which this cluster does not have.`, target);
    }
    return error;
  }

  async #use(sql: string, { verb, parts }: Target, sender: Sender): Promise<undefined> {
    const { catalog } = this;
    const namespace = verb === "useCatalog" ? parts : catalog.fullNamespace(parts);
    try {
      // Spark's own current catalog may be another.
      await sender.command(catalog.displaced && verb === "use" ? `USE ${sqlName(namespace)}` : sql);
      const [current = []] = await sender.rows(CURRENT_NAMESPACE);
      catalog.current = current.map(String);
      catalog.displaced = false;
    } catch (error) {
      const known = [namespace, parts].find((candidate) => catalog.knows(candidate));
      if (!(error instanceof SparkError) || known === undefined) throw error;
      catalog.current = known.length === 1 ? [...known, "default"] : known;
      catalog.displaced = true;
    }
    return undefined;
  }

  async #runOpaque(sql: string, tokens: readonly Token[], sender: Sender): Promise<QueryResult | undefined> {
    const [first] = tokens;
    const isScript = SCRIPT.test(first?.key ?? "");
    if (!isScript || this.#guards) await sender.checkSyntax(sql);
    if (this.#guards) throw refusal(`sparkin cannot tell what this ${first?.key} statement would change`, first);
    const text = sql.toLowerCase().replaceAll("`", "");
    const hidden = this.catalog.hiddenNames().find((name) => text.includes(name.toLowerCase().replaceAll("`", "")));
    if (hidden) throw new SqlError(`sparkin cannot redirect the name ${hidden} inside this statement.`, first);
    const mayWrite = /\b(insert|update|delete|merge|create|replace|drop|alter|truncate|execute)\b/.test(text);
    if (mayWrite || this.scratch.names.length > 0) await this.enter(sender);
    return this.#send(sql, [], (edited) => sender.script(edited));
  }
}

async function finish(redirects: readonly Redirect[], sender: Sender): Promise<void> {
  for (const redirect of redirects) {
    redirect.commit?.();
    for (const sql of redirect.afterwards ?? []) await new Sender(sender.client).rows(sql);
  }
}
