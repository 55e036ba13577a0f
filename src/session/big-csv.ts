import { rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { makeTemporaryFolder } from "../engine/temporary-folder.js";
import { versionOf } from "../table/fixture/part-files.js";
import { parseTableSchema } from "../types/parse-type.js";
import type { Connection } from "./connection.js";
import { loadCsvConverter } from "./open-session.js";

/** The usual reader takes under a second for less. */
const LEAST_BYTES = 2_000_000;

/** A check loads a fixture again, to tell whether a job has replaced its table. */
const conversions = new WeakMap<Connection, Map<string, string | undefined>>();

/** A big CSV fixture as a Parquet file that lasts as long as the session. Undefined if it needs the usual reader. */
export async function asParquet(connection: Connection, path: string, schema?: string): Promise<string | undefined> {
  // DuckDB would take such a name for a glob.
  if (connection.onCluster || !/^[^*?[]*\.csv$/i.test(path)) return undefined;
  const { size = 0 } = statSync(path, { throwIfNoEntry: false }) ?? {};
  if (size < LEAST_BYTES) return undefined;
  const known = conversions.get(connection) ?? new Map<string, string | undefined>();
  conversions.set(connection, known);
  const key = JSON.stringify([path, versionOf(path), schema, (await connection.zone()).id]);
  if (!known.has(key)) known.set(key, await convert(connection, path, schema));
  return known.get(key);
}

async function convert(connection: Connection, path: string, schema?: string): Promise<string | undefined> {
  const { NULL_SPELLINGS, plainColumns } = await import("../table/fixture/plain-csv.js");
  const fields = schema === undefined ? undefined : parseTableSchema(schema);
  const columns = plainColumns(path, fields, await connection.zone());
  if (columns === undefined) return undefined;
  const csvToParquet = await loadCsvConverter();
  const folder = makeTemporaryFolder();
  connection.onClose(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  const converted = join(folder, "fixture.parquet");
  // DuckDB fails on a day that no month has, and the usual reader then says what that means.
  return csvToParquet(path, converted, columns, NULL_SPELLINGS).then(
    () => converted,
    () => undefined,
  );
}
