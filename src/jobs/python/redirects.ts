import type { Joining } from "../../engine/engine.js";
import { SparkError, SparkinError } from "../../errors.js";
import type { Connection } from "../../session/connection.js";
import { noteCsvStatement, noteCsvWrite } from "../../session/files/csv-writes.js";
import { withAbsolutePaths } from "../../session/local-paths.js";
import { clockAliases, clockEdits } from "../../sql/clock.js";
import { applyEdits } from "../../sql/edits.js";
import { refuseLiveTimes } from "../../sql/live-time.js";
import { parseName } from "../../sql/names.js";
import { literalEdits } from "../../sql/parameters.js";
import { isSetting } from "../../sql/split.js";
import { tokenize } from "../../sql/tokens.js";
import { quoteName } from "../../types/data-types.js";
import { stringLiteral } from "../../types/literal.js";
import type { ChangeQuestion, ReadQuestion, Spelling, WriteVerb } from "./messages.js";

/** Has Python send its command, and rejects with a `SparkError` if that fails. */
export type Send = (spelling: Spelling) => Promise<void>;

/** A DataFrame's write is judged as the statement that would do the same. `#` stands for its clauses. */
const STATEMENTS: Readonly<Record<WriteVerb, readonly [string, string]>> = {
  create: ["CREATE TABLE", "# AS SELECT 1"],
  createIfNew: ["CREATE TABLE IF NOT EXISTS", "# AS SELECT 1"],
  replace: ["CREATE OR REPLACE TABLE", "# AS SELECT 1"],
  replaceOld: ["REPLACE TABLE", "# AS SELECT 1"],
  append: ["INSERT INTO", "SELECT 1"],
  change: ["INSERT INTO", "SELECT 1"],
  overwrite: ["INSERT OVERWRITE", "SELECT 1"],
  globalView: ["CREATE OR REPLACE GLOBAL TEMPORARY VIEW", "AS SELECT 1"],
};

const QUOTED = "`(?:[^`]|``)*`";
const FIRST_NAME = new RegExp(`${QUOTED}(?:\\.${QUOTED})*`);

const sqlName = (parts: readonly string[]): string => parts.map(quoteName).join(".");
const nameIn = (statement: string): string => FIRST_NAME.exec(statement)?.[0] ?? "";

function statementFor(verb: WriteVerb, name: string, clauses: string): string {
  const [before, after] = STATEMENTS[verb];
  return `${before} ${name} ${after.replace("#", () => clauses)}`;
}

/** Gives a PySpark job's names, paths and clock the meaning that they have in the scenario's SQL. */
export class Redirects {
  constructor(
    private readonly connection: Connection,
    private readonly joining: Joining,
  ) {}

  async read(question: ReadQuestion): Promise<Spelling> {
    if (question.kind === "source") {
      for (const path of question.paths) this.connection.onRead?.({ path, filter: question.filter ?? undefined });
      return {};
    }
    if (question.kind === "bind") return { sql: bind(question) };
    if (question.kind === "query") {
      return { sql: keepReferences(await this.#spell(question.sql), question.references) };
    }
    if (question.kind === "expression") {
      const start = question.named ? "SELECT " : "SELECT 1 WHERE ";
      return { sql: (await this.#spell(start + question.sql)).slice(start.length) };
    }
    const parts = parseName(question.name);
    // A file format is known as one only without quotes.
    const spelt = await this.#spell(`TABLE ${sqlName(parts).replace(/^`(\w+)`\./, "$1.")}`);
    const name = nameIn(spelt.replace(/^TABLE (\w+)\./, "TABLE `$1`."));
    const isMoved = parts.length > 1 && !/[/\\:.]/.test(parts.at(-1) ?? "") && name !== sqlName(parts);
    return { name, ...(isMoved && { alias: parts }) };
  }

  async change(question: ChangeQuestion, send: Send): Promise<void> {
    const { connection, joining } = this;
    switch (question.kind) {
      case "statement":
        noteCsvStatement(connection, question.sql);
        return this.#relay(question.sql, (sql) => send({ sql: keepReferences(sql, question.references) }));
      case "write":
        return this.#write(question.verb, question.name, question.clauses, send);
      case "files": {
        if (question.format.toLowerCase() === "csv" && question.path !== null) {
          noteCsvWrite(connection, question.path, question.header ?? undefined);
        }
        const path = question.path === null ? "" : stringLiteral(question.path);
        return joining.relay(`INSERT OVERWRITE DIRECTORY ${path} USING ${quoteName(question.format)} SELECT 1`, () =>
          send({}),
        );
      }
      case "unseen":
        if (joining.realWrites || !(connection.onCluster || connection.now !== undefined || joining.hiddenNames.length))
          return send({});
        throw new SparkinError(
          `${question.what} runs inside Spark, where sparkin cannot redirect its tables or fix its clock: test its function as a job of its own`,
        );
    }
  }

  async #write(verb: WriteVerb, written: string, clauses: string, send: Send): Promise<void> {
    const name = sqlName(verb === "globalView" ? [written.replace(/^`(.*)`$/s, "$1")] : parseName(written));
    // An append may make the table too.
    if (verb === "append" && clauses !== "") await this.#peek(statementFor("replace", name, clauses));
    const keepsFormat = (verb === "append" || verb.startsWith("replace")) && !clauses.startsWith("USING");
    const format = keepsFormat && (await this.#isDelta(name)) ? { format: "delta" } : {};
    await this.joining.relay(statementFor(verb, name, clauses), (sql) => {
      const target = nameIn(sql);
      const isGiven = this.joining.tables.some(
        ({ view }) => view && quoteName(view).toLowerCase() === target.toLowerCase(),
      );
      if (isGiven && verb !== "globalView") {
        throw new SparkinError(`${written} is a table to read. A job may write only to a stored table.`);
      }
      return send({ name: target, ...format });
    });
  }

  /** A stored table is a Delta table, though the job may be written for one in Spark's default format. */
  async #isDelta(name: string): Promise<boolean> {
    try {
      const { rows } = await this.connection.rows({ text: `DESCRIBE TABLE EXTENDED ${name}` });
      return rows.some(([key, value]) => key === "Provider" && String(value).toLowerCase() === "delta");
    } catch (error) {
      if (error instanceof SparkError) return false;
      throw error;
    }
  }

  /** Raises the statement's refusal, if it has one, and records nothing. */
  async #peek(statement: string): Promise<void> {
    const stop = new Error("only looking");
    await this.joining
      .relay(statement, () => Promise.reject(stop))
      .catch((error) => (error === stop ? undefined : Promise.reject(error)));
  }

  async #spell(query: string): Promise<string> {
    let spelt = query;
    await this.#relay(query, async (sql) => {
      spelt = sql;
    });
    return spelt;
  }

  #relay(text: string, send: (sql: string) => Promise<void>): Promise<void> {
    const { now, onCluster } = this.connection;
    const tokens = tokenize(text);
    const hasClock = now !== undefined && !isSetting(tokens);
    if (hasClock) refuseLiveTimes(tokens);
    const edits = hasClock ? clockEdits(tokens, { instantMicros: now }, clockAliases(tokens)) : [];
    const fixed = applyEdits(text, { start: 0, end: text.length }, edits);
    return this.joining.relay((onCluster ? fixed : withAbsolutePaths(fixed)).text, send);
  }
}

function bind({ sql, named, positional }: ReadQuestion & { kind: "bind" }): string {
  const tokens = tokenize(sql);
  const marks = tokens.filter(({ key }) => key === "?").slice(0, positional.length);
  const edits =
    positional.length > 0
      ? marks.map(({ start, end }, index) => ({ start, end, text: ` ${positional[index]} ` }))
      : literalEdits({ text: sql, file: "spark.sql", firstLine: 1, indent: 0 }, tokens, new Map(Object.entries(named)));
  return applyEdits(sql, { start: 0, end: sql.length }, edits).text;
}

/** In `spark.sql("… {frame}", frame=…)`, PySpark names the frame as if it were a table, but it is in no schema. */
function keepReferences(sql: string, references: readonly string[]): string {
  const names = references.filter((name) => /^\w+$/.test(name)).join("|");
  return names === "" ? sql : sql.replace(new RegExp(`(?:${QUOTED}\\.)+\`(${names})\``, "g"), "$1");
}
