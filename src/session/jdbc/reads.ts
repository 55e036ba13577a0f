import { SparkinError } from "../../errors.js";
import { editWhole } from "../../sql/edits.js";
import { findReads } from "../../sql/outline/reads.js";
import { type Token, tokenize } from "../../sql/tokens.js";
import type { Connection } from "../connection.js";
import { isInProcess, type JdbcOptions, notGiven, partsOf, scenarioTable } from "./tables.js";

const COMMON_SYMBOL = /^([(),.*=<>-]|<>|<=|>=|!=)$/;
const BEFORE_BRACKET =
  /^(FROM|JOIN|ON|WHERE|HAVING|AND|OR|NOT|IN|EXISTS|USING|ALL|UNION|AS|COUNT|MIN|MAX|SUM|COALESCE)$/;
/** Databases differ on patterns, and on where nulls sort. */
const DIVISIVE_WORD = /^(LIKE|ILIKE|RLIKE|LIMIT|TOP|INTERVAL|ROWNUM|SYSDATE|CURRENT_\w+|LOCALTIME\w*)$/;

/** The first token that may mean something else to a database than to Spark. */
const dialectIn = (tokens: readonly Token[]): Token | undefined =>
  tokens.find(({ kind, key, text }, index) => {
    if (kind === "string") return !/^'[^\\]*'$/.test(text);
    if (kind === "symbol") return !COMMON_SYMBOL.test(key);
    if (kind !== "word") return kind !== "number" && kind !== "quoted";
    return DIVISIVE_WORD.test(key) || (tokens[index + 1]?.key === "(" && !BEFORE_BRACKET.test(key));
  });

/** Throws unless every database would read the SQL as Spark does. */
export function requirePlain(sql: string): void {
  const token = dialectIn(tokenize(sql));
  if (token === undefined) return;
  throw new SparkinError(
    `The job sends a database SQL with ${token.text} in it, which only that database can judge: ${sql.trim()}\nA scenario answers a table's name, or a plain query of its tables.`,
  );
}

/** The query of the scenario's tables that a read from a database means. Undefined if Spark is to make the read. */
export async function jdbcQuery(options: JdbcOptions, connection: Connection): Promise<string | undefined> {
  const [dbtable, query] = [options.get("dbtable"), options.get("query")];
  if ((dbtable === undefined) === (query === undefined))
    throw new SparkinError("A read from a database needs one of the options dbtable and query.");
  const name = partsOf(dbtable ?? "");
  const text = name ? "SELECT * FROM t" : `SELECT * FROM ${dbtable ?? `(${query}\n)`}`;
  const tables = name
    ? [{ parts: name, start: text.length - 1, end: text.length }]
    : findReads(tokenize(text), []).tables;
  const found = await Promise.all(tables.map(({ parts }) => scenarioTable(parts, connection)));
  // A cluster's own sources may be read, as its tables may.
  if (found.every((table) => table === undefined) && (connection.onCluster || isInProcess(options))) return undefined;
  requirePlain(text);
  const edits = tables.map(({ parts, start, end }, index) => {
    const table = found[index];
    if (table === undefined) throw notGiven(parts);
    return { start, end, text: table };
  });
  const unfollowed = ["customSchema", "prepareQuery", "sessionInitStatement"].find((key) =>
    options.has(key.toLowerCase()),
  );
  if (unfollowed)
    throw new SparkinError(`A scenario's table cannot stand for a database's under the option ${unfollowed}.`);
  return editWhole(text, edits).text;
}
