import type { QueryResult } from "../engine/engine.js";
import { SparkinError } from "../errors.js";
import { parseName, sqlName } from "../sql/names.js";
import { quoteName } from "../types/data-types.js";
import type { Table } from "../types/values.js";
import type { Connection } from "./connection.js";
import type { Query } from "./query.js";

/** A lazy query. Nothing runs until a session reads it. */
export class DataFrame {
  /** @internal */
  readonly toQuery: (connection: Connection) => Promise<Query>;
  /** @internal Set on a snapshot, which has all the rows only if they are few enough. Only a move to Spark changes it. */
  snapshot: QueryResult | undefined;
  // Keeps other objects from passing for a DataFrame in the published types.
  declare protected readonly isDataFrame: true;

  /** @internal */
  constructor(toQuery: (connection: Connection) => Promise<Query>, snapshot?: QueryResult) {
    this.toQuery = toQuery;
    this.snapshot = snapshot;
  }
}

export function asFrame(value: unknown, what: string): DataFrame {
  if (value instanceof DataFrame) return value;
  const hint = value instanceof Promise ? ", not a promise: add await" : "";
  throw new SparkinError(`${what} must be a DataFrame${hint}`);
}

export const queryFrame = (query: Query): DataFrame => new DataFrame(async () => query);

export const tableFrame = (name: string): DataFrame =>
  queryFrame({ text: `SELECT * FROM ${sqlName(parseName(name))}` });

/** Builds a frame's query once for each connection. */
export function once(build: (connection: Connection) => Promise<Query>): (connection: Connection) => Promise<Query> {
  const built = new WeakMap<Connection, Promise<Query>>();
  return (connection) => {
    const query = built.get(connection) ?? build(connection);
    built.set(connection, query);
    return query;
  };
}

/** Sends rows to the engine. They go under plain names, because a result may repeat a name and a table may not. */
export async function loadRows(connection: Connection, table: Table): Promise<Query> {
  const name = connection.privateName();
  const columns = table.columns.map(({ type }, index) => ({ name: `c${index}`, type }));
  await connection.load([name], { columns, rows: table.rows });
  return withNames(name, table);
}

/** Reads a table whose columns are c0, c1 and so on under their true names. */
export function withNames(name: string, { columns }: Table): Query {
  return {
    text: `SELECT ${columns.map((column, index) => `c${index} AS ${quoteName(column.name)}`).join(", ")} FROM ${name}`,
  };
}
