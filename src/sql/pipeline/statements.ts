import { SqlError } from "../../errors.js";
import { splitAtCommas, wordOf } from "../outline/lists.js";
import { afterWords } from "../outline/name-at.js";
import type { Piece } from "../splice.js";
import { type Token, tokenize } from "../tokens.js";
import { readColumns } from "./columns.js";
import { Cursor } from "./cursor.js";
import {
  type Changes,
  type ColumnChoice,
  type DataSetKind,
  DELETE,
  type DeclaredColumn,
  type Expectation,
  SEQUENCE,
  TRUNCATE,
} from "./definitions.js";

export interface FlowStatement {
  readonly target: readonly string[];
  readonly name?: string;
  /** Its query, of parts of the statement. */
  readonly query: readonly Piece[];
  readonly once?: boolean;
  readonly changes?: Changes;
}

export interface PipelineStatement {
  readonly dataSet?: {
    readonly name: readonly string[];
    readonly kind: DataSetKind;
    readonly columns: readonly DeclaredColumn[];
    readonly expectations: readonly Expectation[];
  };
  readonly flow?: FlowStatement;
  /** The catalog or the schema of the names that follow in the file. */
  readonly use?: { readonly isCatalog: boolean; readonly name: readonly string[] };
  readonly isSetting?: boolean;
}

const CREATE =
  /^CREATE (OR (REFRESH|REPLACE) )?((TEMP|TEMPORARY|PRIVATE) )?(MATERIALIZED VIEW|(STREAMING |INCREMENTAL )?LIVE (TABLE|VIEW)|STREAMING TABLE|VIEW) /;
const CHANGE_CLAUSE =
  /^(KEYS \(|WHERE|IGNORE NULL UPDATES|APPLY AS|(SYSTEM )?SEQUENCE BY|COLUMNS|STORED AS|TRACK HISTORY) /;
const BODY = /^(AS|FLOW|SELECT|WITH (?!SCHEMA)\S+) /;
const END = /^(?!)/;
const ALL: ColumnChoice = { only: null, except: [] };

const namesIn = (tokens: readonly Token[]): string[] =>
  splitAtCommas(tokens.filter(({ key }) => key !== "(" && key !== ")")).flatMap((item) => item.slice(-1).map(wordOf));

function readChoice(cursor: Cursor): ColumnChoice {
  if (cursor.take(/^\* (?!EXCEPT )/)) return ALL;
  const isExcept = cursor.take(/^\* EXCEPT /) !== undefined;
  const names = namesIn(cursor.until(CHANGE_CLAUSE, "A list of columns").tokens);
  return isExcept ? { only: null, except: names } : { only: names, except: [] };
}

/** From the FROM of `AUTO CDC` or `APPLY CHANGES` on. */
function readChanges(cursor: Cursor, target: readonly string[]): FlowStatement {
  const copy = (wanted: string): Piece => {
    const { start, end } = cursor.until(CHANGE_CLAUSE, wanted);
    return { start, end };
  };
  if (!cursor.take(/^FROM /)) cursor.fail("FROM");
  const source = copy("A source");
  if (!cursor.take(/^KEYS /)) cursor.fail("KEYS");
  const changes = {
    keys: cursor.list().flatMap(namesIn),
    type: 1 as 1 | 2,
    columns: ALL,
    tracked: ALL,
    keptIfNull: null as ColumnChoice | null,
  };
  const parts: { where?: Piece; deletes?: Piece; truncates?: Piece; sequence?: Piece } = {};
  while (!cursor.isAtEnd) {
    if (cursor.take(/^WHERE /)) parts.where = copy("A condition");
    else if (cursor.take(/^IGNORE NULL UPDATES /)) changes.keptIfNull = cursor.take(/^ON /) ? readChoice(cursor) : ALL;
    else if (cursor.take(/^APPLY AS DELETE WHEN /)) parts.deletes = copy("A condition");
    else if (cursor.take(/^APPLY AS TRUNCATE WHEN /)) parts.truncates = copy("A condition");
    else if (cursor.take(/^SEQUENCE BY /)) parts.sequence = copy("A column");
    else if (cursor.take(/^COLUMNS (?!TO UPDATE )/)) changes.columns = readChoice(cursor);
    else if (cursor.take(/^TRACK HISTORY ON /)) changes.tracked = readChoice(cursor);
    else if (cursor.take(/^STORED AS SCD TYPE /)) {
      const type = Number(cursor.tokens[cursor.at]?.text);
      changes.type = type === 1 || type === 2 ? type : cursor.fail("1 or 2");
      cursor.at++;
    } else cursor.fail("A clause of AUTO CDC that sparkin knows");
  }
  const { where, deletes = "false", truncates = "false", sequence = cursor.fail("SEQUENCE BY") } = parts;
  const added = ["(", sequence, `) AS ${SEQUENCE}, (`, deletes, `) AS ${DELETE}, (`, truncates, `) AS ${TRUNCATE}`];
  const query = ["SELECT *, ", ...added, " FROM ", source, ...(where ? [" WHERE ", where] : [])];
  return { target, query, changes: { ...changes, truncates: truncates !== "false" } };
}

function restAsQuery(cursor: Cursor): Piece[] {
  const { start, end } = cursor.until(END, "A query");
  return [{ start, end }];
}

/** From AUTO CDC or INSERT on. `own` is the table whose statement holds the flow, if one does. */
function readFlow(cursor: Cursor, own?: readonly string[]): FlowStatement {
  if (cursor.take(/^(AUTO CDC|APPLY CHANGES) /)) {
    cursor.take(/^ONCE /);
    return readChanges(cursor, own ?? (cursor.take(/^INTO /) ? cursor.name() : cursor.fail("INTO")));
  }
  const words = cursor.take(/^INSERT (ONCE )?(INTO (ONCE )?)?/) ?? cursor.fail("INSERT INTO or AUTO CDC INTO");
  const target = own ?? cursor.name();
  const isOnce = words.includes("ONCE") || cursor.take(/^ONCE /) !== undefined;
  if (!cursor.take(/^BY NAME /)) cursor.fail("BY NAME");
  return { target, query: restAsQuery(cursor), once: isOnce };
}

function kindOf(words: string): DataSetKind {
  if (words.endsWith("VIEW")) return words.includes("MATERIALIZED") ? "materialized view" : "view";
  return /STREAMING|INCREMENTAL/.test(words) ? "streaming table" : "materialized view";
}

function readDataSet(cursor: Cursor, words: string, text: string): PipelineStatement {
  cursor.take(/^IF NOT EXISTS /);
  const name = cursor.name();
  const dataSet = { name, kind: kindOf(words), ...readColumns(cursor.sees(/^\( /) ? cursor.list() : [], text) };
  // What lies between only labels the table, lays it out or says when to refresh it.
  const labels = cursor.isAtEnd || cursor.sees(BODY) ? [] : cursor.until(BODY, "AS").tokens;
  const misplaced = labels.find((_, at) => afterWords(labels, at, /^CONSTRAINT \S+ EXPECT /) !== undefined);
  if (misplaced) throw new SqlError("An expectation must be in the brackets straight after the name", misplaced);
  if (cursor.sees(/^WITH ROW FILTER /))
    cursor.fail("sparkin cannot apply a row filter, which depends on who reads the table. AS");
  if (cursor.isAtEnd) return { dataSet };
  if (cursor.take(/^FLOW /)) return { dataSet, flow: readFlow(cursor, name) };
  cursor.take(/^AS /);
  return { dataSet, flow: { target: name, query: restAsQuery(cursor) } };
}

/** Throws a SqlError, with a span of the text, for a statement that a pipeline cannot have. */
export function readPipelineStatement(text: string): PipelineStatement {
  const cursor = new Cursor(tokenize(text));
  const words = cursor.take(CREATE);
  if (words !== undefined) return readDataSet(cursor, words, text);
  if (cursor.take(/^CREATE FLOW /)) {
    const name = cursor.name().join(".");
    cursor.take(/^COMMENT _ /);
    if (!cursor.take(/^AS /)) cursor.fail("AS");
    return { flow: { ...readFlow(cursor), name } };
  }
  if (cursor.sees(/^(AUTO CDC|APPLY CHANGES) /)) return { flow: readFlow(cursor) };
  const use = cursor.take(/^((USE|SET) CATALOG |USE ((SCHEMA|DATABASE|NAMESPACE) )?)(?=[^=])/);
  if (use !== undefined) return { use: { isCatalog: use.includes("CATALOG"), name: cursor.name() } };
  if (cursor.sees(/^SET /)) return { isSetting: true };
  cursor.take(/^CREATE (OR (REFRESH|REPLACE) )?/);
  return cursor.fail("In a pipeline, a MATERIALIZED VIEW, a STREAMING TABLE, a VIEW or a FLOW");
}
