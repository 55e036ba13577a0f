import { extname } from "node:path";
import type { LoadOptions } from "../engine/engine.js";
import { SparkinError } from "../errors.js";
import { parseName, sqlName } from "../sql/names.js";
import { walk } from "../table/fixture/part-files.js";
import { parseTableSchema } from "../types/parse-type.js";
import type { Table } from "../types/values.js";
import { asParquet } from "./big-csv.js";
import { noteParquetRead } from "./big-files.js";
import { showPath } from "./caller.js";
import { checkNotNull } from "./checks/not-null.js";
import { type Connection, ROW_LIMIT } from "./connection.js";
import { tableFrame } from "./data-frame.js";
import { parquetOrDelta } from "./files/delta.js";
import { filesFrame } from "./read-files.js";

/** A Delta table that has no rows yet has only its log. */
export const isParquet = (path: string): boolean =>
  [...walk(path)].some(
    (entry) => extname(entry.path).toLowerCase() === ".parquet" || entry.path.endsWith("_delta_log"),
  );

/** Parquet carries its own types, so the engine reads it, whatever its size. */
export async function loadParquet(
  connection: Connection,
  name: string,
  path: string,
  schema?: string,
  options?: LoadOptions,
): Promise<void> {
  const format = parquetOrDelta(path, showPath(path));
  if (format === "delta" && schema !== undefined)
    throw new SparkinError(`${showPath(path)} is a Delta table, which has a schema of its own: leave this one out`);
  const table = tableFrame(name);
  noteParquetRead(connection, await table.toQuery(connection), path);
  await connection.load(parseName(name), await filesFrame(format, path, { schema }).toQuery(connection), options);
  if (schema !== undefined) await checkNotNull({ connection, name: showPath(path) }, table, parseTableSchema(schema));
}

export async function loadTable(connection: Connection, name: string, table: Table, options?: LoadOptions) {
  const parts = parseName(name);
  await connection.load(parts, table, options);
  // Otherwise each query would take the rows in afresh.
  if (table.rows.length > ROW_LIMIT && !options?.stored)
    await connection.run({ text: `CACHE TABLE ${sqlName(parts)}` });
}

/** Has the engine itself read the fixture, if it can: Parquet, and a big CSV file that is plain. Says whether it did. */
export async function loadInEngine(
  connection: Connection,
  name: string,
  path: string,
  schema?: string,
  options?: LoadOptions,
) {
  const parquet = isParquet(path) ? path : await asParquet(connection, path, schema);
  if (parquet !== undefined)
    await loadParquet(connection, name, parquet, parquet === path ? schema : undefined, options);
  return parquet !== undefined;
}

/** Makes a file, or a folder of part files, readable as a table. */
export async function loadFixture(connection: Connection, name: string, path: string, schema?: string) {
  if (await loadInEngine(connection, name, path, schema)) return;
  const { readFixture } = await import("../table/fixture/read-fixture.js");
  await loadTable(connection, name, await readFixture(path, { schema, zone: await connection.zone() }));
}
