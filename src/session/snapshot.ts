import { randomInt } from "node:crypto";
import type { Leeway, QueryResult } from "../engine/engine.js";
import { SparkinError } from "../errors.js";
import { readsBigFiles } from "./big-files.js";
import { type Connection, ROW_LIMIT } from "./connection.js";
import { DataFrame, loadRows, once, withNames } from "./data-frame.js";
import { around, type Query, subquery } from "./query.js";

export const isWhole = (result: QueryResult): boolean => result.rows.length === result.rowCount;

/** Refuses if the engine knows of any value that Spark could give otherwise. */
export function requireNoDoubt({ columns, doubt }: QueryResult): void {
  doubt?.settle([...columns.keys()]);
}

/** Runs a frame and keeps its rows as they are now, so that every later check judges the same ones. */
export async function takeSnapshot(connection: Connection, frame: DataFrame): Promise<DataFrame> {
  if (frame.snapshot !== undefined) return frame;
  const query = await frame.toQuery(connection);
  return keep(connection, query, await connection.rows(query, ROW_LIMIT, { allowDoubt: true }));
}

/** A frame of the rows that the query gave. If the session moves to Spark, Spark's rows take their place. */
export async function keep(connection: Connection, query: Query, result: QueryResult): Promise<DataFrame> {
  const frame = await snapshotOf(connection, query, result);
  if (frame.snapshot === result) {
    connection.auto?.follow(result, (answer) => {
      frame.snapshot = answer as QueryResult;
    });
  }
  return frame;
}

/** Few rows are kept in Node. Many are cached in the engine, and counted again there. */
async function snapshotOf(connection: Connection, query: Query, result: QueryResult): Promise<DataFrame> {
  if (result.doubt) return inDoubt(connection, query, result);
  // The engine follows arrays of unknown order through a query, and would take rows sent back to it as certain.
  if (result.arrayOrderUnknown?.length) return new DataFrame(async () => query, result);
  if (isWhole(result)) {
    const frame: DataFrame = new DataFrame(
      once((target) => loadRows(target, frame.snapshot ?? result)),
      result,
    );
    return frame;
  }
  const stored = withNames(await holdInEngine(connection, query, result.columns.length), result);
  const rowCount = await countQuery(connection, stored);
  return new DataFrame(async () => stored, { columns: result.columns, rows: [], rowCount });
}

/** Rows in doubt never go back to the engine. A check that needs it runs their query again, while that means the same. */
function inDoubt(connection: Connection, query: Query, result: QueryResult): DataFrame {
  const { revision } = connection;
  const frame: DataFrame = new DataFrame(async (target) => {
    const rows = frame.snapshot ?? result;
    if (rows.doubt && connection.revision === revision) return query;
    requireNoDoubt(rows);
    return loadRows(target, rows);
  }, result);
  return frame;
}

/** Computes a query's rows once, into a table whose first columns are c0, c1 and so on. Resolves to its name. */
export async function holdInEngine(connection: Connection, query: Query, width: number): Promise<string> {
  const name = connection.privateName();
  const plainNames = Array.from({ length: width }, (_, index) => `c${index}`).join(", ");
  // Spark answers any session's query from its cache if the plan is the same. The mark makes this plan unlike any other.
  const text = `SELECT *, ${randomInt(2 ** 47)} AS mark FROM ${subquery(query)} AS t(${plainNames})`;
  await connection.load([name], around({ text }, query));
  await connection.run({ text: `CACHE TABLE ${name}` });
  return name;
}

export async function countQuery(connection: Connection, query: Query): Promise<number> {
  const { rows } = await connection.rows(around({ text: `SELECT count(*) FROM ${subquery(query)}` }, query));
  return Number(rows[0]?.[0]);
}

/** All of a frame's rows, in Node. Past the limit it throws, with the advice. */
export async function pullRows(
  connection: Connection,
  frame: DataFrame,
  subject: string,
  advice: string,
  leeway: Leeway = {},
) {
  const tooMany = (rowCount: number): never => {
    const [count, limit] = [rowCount, ROW_LIMIT].map((number) => number.toLocaleString("en-US"));
    throw new SparkinError(
      `${subject} has ${count} rows, and sparkin pulls at most ${limit} out of the engine: ${advice}`,
    );
  };
  // The engine itself refuses a doubt that the caller would not heed.
  let result = frame.snapshot?.doubt && !leeway.allowDoubt ? undefined : frame.snapshot;
  if (result === undefined) {
    const query = await frame.toQuery(connection);
    const rowCount = readsBigFiles(connection, query) ? await countQuery(connection, query) : 0;
    if (rowCount > ROW_LIMIT) tooMany(rowCount);
    result = await connection.rows(query, ROW_LIMIT, leeway);
  }
  return isWhole(result) ? result : tooMany(result.rowCount);
}
