import type { Placement } from "../sql/placement.js";
import type { SqlSource } from "../sql/source.js";
import type { Connection } from "./connection.js";
import { type Bindings, runScript } from "./script.js";

/** Says where SQL is written, if that is in a job. It is called only under coverage or mutation. */
export type Placing = () => Placement | undefined | Promise<Placement | undefined>;

/** A copy would look up the caller's line, which a source does only when it must. */
export const withText = (source: SqlSource, text = source.text): SqlSource =>
  text === source.text ? source : { ...source, text };

async function inspected(connection: Connection, bindings: Bindings, placing: Placing) {
  const { inspection } = connection.instruments;
  const placement = inspection && (await placing());
  if (!inspection || !placement) return undefined;
  const { countIn, inspectScript } = await import("./inspection/inspected-sql.js");
  return inspectScript(connection, inspection, placement, countIn(connection, bindings));
}

/** As `runScript`, for SQL that coverage measures and mutation changes. */
export async function runPlaced(connection: Connection, source: SqlSource, bindings: Bindings, placing: Placing) {
  const sql = await inspected(connection, bindings, placing);
  return runScript(connection, withText(source, sql?.text), bindings, sql?.beforeStatement);
}

/** For SQL that the caller is about to run in a way of its own. Measures it, and gives the text to run. */
export async function inspectSql(connection: Connection, source: SqlSource, bindings: Bindings, placing: Placing) {
  const sql = await inspected(connection, bindings, placing);
  for (let index = 0; index < (sql?.statements ?? 0); index++) await sql?.beforeStatement(index);
  return sql?.text ?? source.text;
}

/** For a job file's own text. */
export const inFile =
  (path: string, { text }: SqlSource): Placing =>
  async () =>
    (await import("../sql/placement.js")).wholeFile({ path, text });

/** For SQL that has come from TypeScript. */
export const inCaller =
  ({ instruments }: Connection, source: SqlSource): Placing =>
  async () =>
    (await import("./inspection/script-strings.js")).placeInCaller(source, instruments);

/** Runs the text that code has given to `spark.sql`. */
export function runText(connection: Connection, source: SqlSource, bindings: Bindings) {
  const { runSql, sqlFileWith } = connection.instruments;
  const file = sqlFileWith?.(source.text);
  if (!file) return runPlaced(connection, source, bindings, inCaller(connection, source));
  if (runSql) return runSql({ connection, bindings, ...file });
  return runPlaced(connection, file.source, bindings, inFile(file.path, file.source));
}
