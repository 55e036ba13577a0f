import { extname } from "node:path";
import { parseName } from "../sql/names.js";
import type { Connection } from "./connection.js";
import { filesFrame } from "./read-files.js";

/** Makes a file readable as a table. Parquet carries its own types, so the engine reads it, whatever its size. */
export async function loadFixture(
  connection: Connection,
  name: string,
  file: { path: string; label: string },
  schema?: string,
) {
  const parts = parseName(name);
  if (extname(file.path).toLowerCase() === ".parquet") {
    return connection.load(parts, await filesFrame("parquet", file.path, { schema }).toQuery(connection));
  }
  const { readFixture } = await import("../table/fixture/read-fixture.js");
  return connection.load(parts, await readFixture(file.path, { schema, zone: await connection.zone() }));
}
