import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Connection } from "./connection.js";
import type { Query } from "./query.js";

// Parquet is counted from its footers, so a big one can be refused at once. Reading it would take far longer.

const BIG_BYTES = 4_000_000;

const bigReads = new WeakMap<Connection, Set<string>>();

/** A glob, a URL and whatever cannot be listed count as nothing: the engine will say what is wrong with them. */
function bytesAt(path: string): number {
  try {
    const stats = statSync(path);
    return stats.isDirectory()
      ? readdirSync(path).reduce((sum, name) => sum + bytesAt(join(path, name)), 0)
      : stats.size;
  } catch {
    return 0;
  }
}

/** Notes a query that does nothing but read these Parquet files. */
export function noteParquetRead(connection: Connection, { text }: Query, path: string): void {
  if (bytesAt(path) > BIG_BYTES) bigReads.set(connection, (bigReads.get(connection) ?? new Set<string>()).add(text));
}

export const readsBigFiles = (connection: Connection, { text }: Query): boolean =>
  bigReads.get(connection)?.has(text) ?? false;
