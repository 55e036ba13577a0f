import { mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { sep } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import type { EngineSession, WriteTarget } from "../../engine.js";
import { embeddedEngine } from "../embedded-engine.js";

let session: EngineSession;
let folder: string;

beforeEach(async () => {
  session = await embeddedEngine().open();
  folder = mkdtempSync(`${tmpdir()}/sparkin-files-`).replaceAll(sep, "/");
});
afterEach(async () => {
  vi.restoreAllMocks();
  await session.close();
  rmSync(folder, { recursive: true, force: true });
});

const rows = async (query: string) => (await session.run(query))?.rows;
const names = (path: string) =>
  readdirSync(`${folder}/${path}`)
    .map((name) => name.replace(/^part-.*c000/, "part"))
    .sort();
const write = (query: string, target: Partial<WriteTarget> = {}) =>
  session.write(query, {
    format: "json",
    path: `${folder}/out`,
    mode: "overwrite",
    partitionBy: [],
    options: {},
    ...target,
  });

async function view(format: string, text: string, schema: string, mode = "PERMISSIVE"): Promise<void> {
  writeFileSync(`${folder}/in`, text);
  await session.run(
    `CREATE OR REPLACE TEMP VIEW v (${schema}) USING ${format} OPTIONS (path '${folder}/in', mode '${mode}')`,
  );
}

const RAGGED = "1,x\nz,y\n3\n4,a,b\n";

test("which records are bad hangs on the columns that are read", async () => {
  await view("csv", RAGGED, "a int, b string", "DROPMALFORMED");
  expect(await rows("SELECT * FROM v")).toEqual([[1, "x"]]);
  expect(await rows("SELECT sum(a) FROM v")).toEqual([[8n]]);
  expect(await rows("SELECT count(*) FROM v")).toEqual([[4n]]);
  await expect(rows("SELECT b FROM v WHERE a > 0 OR true")).rejects.toThrow("needs Spark");
  await view("csv", RAGGED, "a int, b string", "FAILFAST");
  await expect(rows("SELECT * FROM v")).rejects.toThrow(/FAILED_READ_FILE.*z,y/);
});

test("the corrupt-record column holds bad lines, but cannot be read alone", async () => {
  await view("csv", RAGGED, "a int, b string, _corrupt_record string");
  expect(await rows("SELECT a, _corrupt_record FROM v WHERE _corrupt_record IS NOT NULL")).toEqual([[null, "z,y"]]);
  await expect(rows("SELECT _corrupt_record FROM v")).rejects.toThrow("QUERY_ONLY_CORRUPT_RECORD_COLUMN");
});

test("a filter that Spark may apply to half a JSON record needs Spark", async () => {
  await view("json", '{"a":1,"b":2}\n{"a":2,"b":\n', "a int, b int");
  expect(await rows("SELECT * FROM v WHERE a > 0")).toEqual([[1, 2]]);
  await expect(rows("SELECT * FROM v WHERE a IS NULL")).rejects.toThrow("needs Spark");
});

test("a view whose files have changed needs Spark, and so does an unknown option", async () => {
  await view("csv", "1\n", "a int");
  writeFileSync(`${folder}/in`, "1\n2\n");
  await expect(rows("SELECT * FROM v")).rejects.toThrow("needs Spark");
  const odd = `CREATE TEMP VIEW w USING csv OPTIONS (path '${folder}/in', modifiedAfter '2020-01-01T00:00:00')`;
  await expect(rows(odd)).rejects.toThrow("the option modifiedAfter needs Spark");
});

test("each mode does its part", async () => {
  await write("SELECT 1 AS a", { mode: "error" });
  await expect(write("SELECT 2 AS a", { mode: "error" })).rejects.toThrow("PATH_ALREADY_EXISTS");
  await write("SELECT 4 AS a", { mode: "ignore" });
  await write("SELECT 8 AS a", { mode: "append" });
  expect(await rows(`SELECT sum(a) FROM json.\`${folder}/out\``)).toEqual([[9n]]);
  await write("SELECT 1 AS a, 'x/y' AS k", { partitionBy: ["K"] });
  await write("SELECT 2 AS a, '' AS k", { partitionBy: ["K"], options: { partitionOverwriteMode: "dynamic" } });
  expect(names("out")).toEqual(["K=__HIVE_DEFAULT_PARTITION__", "K=x%2Fy", "_SUCCESS"]);
});

test("a write that cannot be done deletes nothing", async () => {
  await write("SELECT 1 AS a, 1 AS k", { partitionBy: ["k"] });
  await expect(write("SELECT array(1) AS a", { format: "csv" })).rejects.toThrow(
    "UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE",
  );
  await expect(write("SELECT map(array(1), 1) AS a")).rejects.toThrow("needs Spark");
  await expect(write(`SELECT a FROM json.\`${folder}/out\``, { path: `${folder}/out/k=1` })).rejects.toThrow(
    "needs Spark",
  );
  vi.spyOn(process, "cwd").mockReturnValue(`${folder}/out/k=1`);
  await expect(write("SELECT 2 AS a")).rejects.toThrow("will not overwrite");
  expect(await rows(`SELECT * FROM json.\`${folder}/out\``)).toEqual([[1n, 1]]);
});

test("an overwrite does not follow a link", async () => {
  for (const name of ["kept", "out"]) mkdirSync(`${folder}/${name}`);
  writeFileSync(`${folder}/kept/file`, "");
  symlinkSync(`${folder}/kept`, `${folder}/out/link`, "junction");
  await write("SELECT 1 AS a");
  expect([names("kept"), names("out")]).toEqual([["file"], ["_SUCCESS", "part.json"]]);
});
