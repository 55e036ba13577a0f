import { extname } from "node:path";
import { SparkinError } from "../errors.js";
import { parseName } from "../sql/names.js";
import { walk } from "../table/fixture/part-files.js";
import { quoteName } from "../types/data-types.js";
import { parseTableSchema } from "../types/parse-type.js";
import { noteParquetRead } from "./big-files.js";
import { showPath } from "./caller.js";
import { checkNotNull } from "./checks/not-null.js";
import { type Connection, ROW_LIMIT } from "./connection.js";
import { tableFrame } from "./data-frame.js";
import { parquetOrDelta } from "./files/delta.js";
import { filesFrame } from "./read-files.js";

/** A Delta table that has no rows yet has only its log. */
const isParquet = (path: string): boolean =>
  [...walk(path)].some(
    (entry) => extname(entry.path).toLowerCase() === ".parquet" || entry.path.endsWith("_delta_log"),
  );

/** Parquet carries its own types, so the engine reads it, whatever its size. */
async function loadParquet(connection: Connection, name: string, path: string, schema?: string): Promise<void> {
  const format = parquetOrDelta(path, showPath(path));
  if (format === "delta" && schema !== undefined)
    throw new SparkinError(`${showPath(path)} is a Delta table, which has a schema of its own: leave this one out`);
  const table = tableFrame(name);
  noteParquetRead(connection, await table.toQuery(connection), path);
  await connection.load(parseName(name), await filesFrame(format, path, { schema }).toQuery(connection));
  if (schema !== undefined) await checkNotNull({ connection, name: showPath(path) }, table, parseTableSchema(schema));
}

/** Makes a file, or a folder of part files, readable as a table. */
export async function loadFixture(connection: Connection, name: string, path: string, schema?: string) {
  const parts = parseName(name);
  if (isParquet(path)) return loadParquet(connection, name, path, schema);
  const { readFixture } = await import("../table/fixture/read-fixture.js");
  const table = await readFixture(path, { schema, zone: await connection.zone() });
  await connection.load(parts, table);
  // Otherwise each query would take the rows in afresh.
  if (table.rows.length > ROW_LIMIT) await connection.run({ text: `CACHE TABLE ${parts.map(quoteName).join(".")}` });
}
