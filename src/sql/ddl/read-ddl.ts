import { isDeepStrictEqual } from "node:util";
import { type Declaration, tableKey } from "../../table/declaration.js";
import { applyEdits } from "../edits.js";
import { spanOver } from "../outline/lists.js";
import { textEdits } from "../parameters.js";
import { positionOf, type SqlSource, showPlace } from "../source.js";
import { splitScript } from "../split.js";
import { type Token, tokenize } from "../tokens.js";
import type { Variables } from "../variables.js";
import { alteredTable } from "./alter-table.js";
import { readTableBody } from "./create-table.js";
import { Cursor } from "./cursor.js";

// Works on tokens, because DDL is written for Databricks and Hive as well, and only its columns matter here.

const OTHER_STATEMENTS = `CREATE ALTER DROP REPLACE USE SET RESET COMMENT GRANT REVOKE DENY INSERT UPDATE DELETE MERGE
  SELECT WITH VALUES FROM TABLE ( TRUNCATE OPTIMIZE VACUUM ANALYZE MSCK REPAIR REFRESH SHOW DESCRIBE DESC EXPLAIN CACHE
  UNCACHE CLEAR COPY LOAD DECLARE ADD BEGIN COMMIT CALL EXECUTE APPLY CONVERT RESTORE`.split(/\s+/);
const OTHER_OBJECTS = `TABLE VIEW SCHEMA DATABASE NAMESPACE CATALOG FUNCTION PROCEDURE VOLUME INDEX BLOOMFILTER WIDGET
  TEMPORARY TEMP GLOBAL MATERIALIZED STREAMING LIVE FLOW LOCATION CONNECTION SHARE RECIPIENT ROLE FOREIGN`.split(/\s+/);

/** Follows a project's DDL, statement by statement, to the tables that it leaves. */
class Schemas {
  readonly tables = new Map<string, Declaration>();
  /** The tables that were made under a short name after USE, by that name. */
  readonly shortNames = new Map<string, { readonly name: readonly string[]; readonly keys: Set<string> }>();
  #catalog: readonly string[] = [];
  #schema: readonly string[] = [];

  constructor(private readonly variables: Variables) {}

  read(source: SqlSource): void {
    [this.#catalog, this.#schema] = [[], []];
    for (const tokens of splitScript(source.text)) {
      const cursor = new Cursor(source.text, tokens, (span) => showPlace(source, span));
      const unclosed = tokens.find(({ kind }) => kind === "unclosed");
      if (unclosed) cursor.fail("this is never closed", unclosed);
      if (!cursor.sees(...OTHER_STATEMENTS)) cursor.unexpected("a statement such as CREATE TABLE", OTHER_STATEMENTS);
      this.#follow(source, tokens, cursor);
      // The statement would otherwise swallow the next one.
      const words = tokens.map(({ key }) => key);
      const hidden = words.findIndex((word, at) => at > 0 && word === "CREATE" && startsTable(words, at));
      if (hidden > 0) cursor.fail("a semicolon is missing before this", tokens[hidden]);
    }
  }

  #follow(source: SqlSource, tokens: readonly Token[], written: Cursor): void {
    const where = `${source.file}:${positionOf(source, tokens[0]?.start ?? 0).line}`;
    const after = (...openings: string[]): Cursor | undefined => {
      const cursor = written.sees(...openings) ? this.#filledIn(source, tokens) : undefined;
      cursor?.accept(...openings);
      return cursor;
    };
    const creating = after("CREATE TABLE", "CREATE EXTERNAL TABLE");
    const replacing = after("CREATE OR REPLACE TABLE", "CREATE OR REPLACE EXTERNAL TABLE", "REPLACE TABLE");
    const [altering, dropping, using] = [after("ALTER TABLE"), after("DROP TABLE"), after("USE")];
    if (creating) this.#create(creating, where, false);
    else if (replacing) this.#create(replacing, where, true);
    else if (altering) this.#alter(altering);
    else if (using) this.#use(using);
    else if (dropping) {
      dropping.accept("IF EXISTS");
      this.tables.delete(tableKey(this.#fullName(dropping.dottedName())));
    } else if (written.accept("CREATE OR REPLACE", "CREATE OR REFRESH", "CREATE")) {
      written.accept("EXTERNAL", "PRIVATE");
      if (!written.sees(...OTHER_OBJECTS)) written.unexpected("TABLE", OTHER_OBJECTS);
    }
  }

  /** The statement with a setting's text in place of each `${name}`. */
  #filledIn(source: SqlSource, tokens: readonly Token[]): Cursor {
    const range = spanOver(tokens);
    // One in a string is part of a location or a comment, which needs no value.
    const outsideStrings = tokens.filter(({ kind }, at) => kind !== "string" || tokens[at - 1]?.key === "DEFAULT");
    const { text, toSource } = applyEdits(source.text, range, textEdits(source, outsideStrings, this.variables));
    return new Cursor(text, tokenize(text), (span) => showPlace(source, toSource(span)));
  }

  #fullName(name: readonly string[]): readonly string[] {
    const schema = this.#schema.length > 0 || this.#catalog.length === 0 ? this.#schema : ["default"];
    return name.length === 3 ? name : [...this.#catalog, ...(name.length === 1 ? schema : []), ...name];
  }

  #use(cursor: Cursor): void {
    const isCatalog = cursor.accept("CATALOG");
    cursor.accept("SCHEMA", "DATABASE", "NAMESPACE");
    if (cursor.token?.kind === "string") cursor.fail("write the name with no quotes");
    const name = cursor.dottedName();
    if (isCatalog || name.length > 1) this.#catalog = name.slice(0, 1);
    this.#schema = isCatalog ? [] : name.slice(-1);
  }

  #create(cursor: Cursor, where: string, replaces: boolean): void {
    const ifNotExists = cursor.accept("IF NOT EXISTS");
    const { token } = cursor;
    const written = cursor.dottedName();
    const name = this.#fullName(written);
    const key = tableKey(name);
    const body = cursor.accept("LIKE") ? this.#existing(cursor) : readTableBody(cursor);
    const earlier = this.tables.get(key);
    if (earlier && (ifNotExists || isDeepStrictEqual(earlier.columns, body?.columns))) return;
    if (earlier && !replaces) cursor.fail(`"${name.join(".")}" has other columns in ${earlier.where}`, token);
    if (body === undefined) this.tables.delete(key);
    else this.tables.set(key, { ...body, name, where });
    if (written.length === name.length) return;
    const short = this.shortNames.get(tableKey(written)) ?? { name: written, keys: new Set() };
    this.shortNames.set(tableKey(written), short);
    short.keys.add(key);
  }

  #existing(cursor: Cursor): Declaration | undefined {
    return this.tables.get(tableKey(this.#fullName(cursor.dottedName())));
  }

  #alter(cursor: Cursor): void {
    const table = this.#existing(cursor);
    if (table === undefined) {
      if (cursor.sees("ADD COLUMN", "ADD COLUMNS", "DROP COLUMN", "DROP COLUMNS", "RENAME COLUMN"))
        cursor.fail("no CREATE TABLE before this lists the table's columns. Files are read in order of name");
      return;
    }
    const altered = alteredTable(cursor, table);
    this.tables.delete(tableKey(table.name));
    this.tables.set(tableKey(altered.name), altered);
  }
}

const startsTable = (words: readonly string[], at: number): boolean =>
  /^CREATE (OR REPLACE )?(EXTERNAL )?TABLE (?!ON |, )/.test(words.slice(at, at + 7).join(" ")) &&
  words[at - 1] !== "SHOW";

/** The tables that the statements declare. One that was made after USE also goes by the name that it was written with. */
export function readDdl(sources: readonly SqlSource[], variables: Variables): Declaration[] {
  const schemas = new Schemas(variables);
  for (const source of sources) schemas.read(source);
  const { tables, shortNames } = schemas;
  for (const [key, { name, keys }] of shortNames) {
    const table = keys.size === 1 ? tables.get([...keys].join()) : undefined;
    if (table && !tables.has(key)) tables.set(key, { ...table, name });
  }
  return [...tables.values()];
}
