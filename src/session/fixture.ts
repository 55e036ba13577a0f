import { readdirSync, statSync } from "node:fs";
import { extname } from "node:path";
import { parseName } from "../sql/names.js";
import { quoteName } from "../table/types.js";
import { noteParquetRead } from "./big-files.js";
import { type Connection, ROW_LIMIT } from "./connection.js";
import { tableFrame } from "./data-frame.js";
import { filesFrame } from "./read-files.js";

const isParquet = (path: string): boolean =>
  extname(path).toLowerCase() === ".parquet" ||
  (statSync(path).isDirectory() &&
    readdirSync(path, { recursive: true }).some((name) => String(name).endsWith(".parquet")));

/** Makes a file readable as a table. Parquet carries its own types, so the engine reads it, whatever its size. */
export async function loadFixture(connection: Connection, name: string, path: string, schema?: string) {
  const parts = parseName(name);
  if (isParquet(path)) {
    noteParquetRead(connection, await tableFrame(name).toQuery(connection), path);
    return connection.load(parts, await filesFrame("parquet", path, { schema }).toQuery(connection));
  }
  const { readFixture } = await import("../table/fixture/read-fixture.js");
  const table = await readFixture(path, { schema, zone: await connection.zone() });
  await connection.load(parts, table);
  // Otherwise each query would take the rows in afresh.
  if (table.rows.length > ROW_LIMIT) await connection.run({ text: `CACHE TABLE ${parts.map(quoteName).join(".")}` });
}
