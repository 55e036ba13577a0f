import type { WriteTarget } from "../../engine/engine.js";
import { SparkinError } from "../../errors.js";
import { sqlName } from "../../sql/names.js";
import { wordOf } from "../../sql/outline/lists.js";
import { closing } from "../../sql/outline/name-at.js";
import { classify } from "../../sql/outline/statement.js";
import { type Token, tokenize } from "../../sql/tokens.js";
import type { Connection } from "../connection.js";
import { jdbcQuery } from "./reads.js";
import {
  isInProcess,
  isJdbc,
  type JdbcOptions,
  jdbcOptions,
  lastingName,
  makeWritable,
  partsOf,
  scenarioTable,
  writtenParts,
} from "./tables.js";

/** The views that stand for a database's tables, and the scenario's table behind each. */
const views = new WeakMap<object, Map<string, string>>();

/** The options in the brackets that open at a token. */
function optionsAt(tokens: readonly Token[], open: number): JdbcOptions {
  const pairs: Token[][] = [[]];
  for (const token of tokens.slice(open + 1, closing(tokens, open))) {
    if (token.key === ",") pairs.push([]);
    else if (token.key !== "=") pairs.at(-1)?.push(token);
  }
  return jdbcOptions(
    pairs.map((pair) => [pair.slice(0, -1).map(wordOf).join(""), pair.slice(-1).map(wordOf).join("")]),
  );
}

/** A statement that defines a view or a table `USING jdbc`, or inserts into one, as one on the scenario's tables. */
export async function jdbcStatement(text: string, connection: Connection): Promise<string> {
  const tokens = tokenize(text);
  const [target] = classify(tokens).targets;
  if (target === undefined) return text;
  const known = views.get(connection.paths) ?? new Map<string, string>();
  views.set(connection.paths, known);
  const name = sqlName(target.parts);
  const table = known.get(name.toLowerCase());
  if (table && target.words.startsWith("INSERT")) {
    await makeWritable(table, connection);
    return text.slice(0, target.start) + table + text.slice(target.end);
  }
  if (target.verb === "drop" || target.verb.startsWith("create")) known.delete(name.toLowerCase());
  const indexOf = (word: string): number => tokens.findIndex(({ key }) => key === word);
  const [using, listed] = [indexOf("USING"), indexOf("OPTIONS")];
  if (!target.verb.startsWith("create") || using < 0 || listed < using) return text;
  const options = optionsAt(tokens, listed + 1);
  const format = tokens.slice(using + 1, listed).map(wordOf);
  if (!isJdbc(format.join(""), options)) return text;
  if (using !== target.next || closing(tokens, listed + 1) !== tokens.length - 1) {
    if (isInProcess(options) || connection.onCluster) return text;
    throw new SparkinError(
      "A scenario never reaches a database, and its tables can stand for one's only in a plain CREATE … USING jdbc OPTIONS (…).",
    );
  }
  const query = await jdbcQuery(options, connection);
  if (query === undefined) return text;
  const parts = partsOf(options.get("dbtable") ?? "");
  const source = parts && (await scenarioTable(parts, connection));
  if (source) known.set(name.toLowerCase(), source);
  const isLasting = target.verb === "createTable";
  const words = isLasting ? "CREATE OR REPLACE VIEW" : text.slice(0, target.start).replace(/\bTABLE\b/i, "VIEW");
  return `${words} ${name} AS ${query}`;
}

/** The statement that a write to a database means. Undefined if Spark is to make the write. */
export async function jdbcWrite(
  query: string,
  target: WriteTarget,
  connection: Connection,
): Promise<string | undefined> {
  const options = jdbcOptions(Object.entries(target.options));
  if (!isJdbc(target.format, options)) return undefined;
  const parts = writtenParts(options);
  const table = await scenarioTable(parts, connection);
  if (table === undefined && isInProcess(options)) return undefined;
  if (table) await makeWritable(table, connection);
  if (table && target.mode === "append") return `INSERT INTO ${table} BY NAME ${query}`;
  if (table && target.mode === "overwrite") return `CREATE OR REPLACE TABLE ${table} USING delta AS ${query}`;
  const ifNew = target.mode === "ignore" ? "IF NOT EXISTS" : "";
  return `CREATE TABLE ${ifNew} ${table ?? lastingName(parts, connection)} USING delta AS ${query}`;
}
