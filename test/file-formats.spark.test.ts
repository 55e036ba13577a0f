import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, sep } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { afterAll, afterEach, beforeEach, expect, test } from "vitest";
import type { EngineSession, QueryResult } from "../src/engine/engine.js";
import { Both, optionsSql, outcome, SCALE, SEED, show, tableText } from "./file-formats/both.js";
import { CSV_FILES, FOLDERS, JSON_FILES, type ReadCase, writeCases } from "./file-formats/file-cases.js";
import { CSV_CALL, JSON_CALL } from "./file-formats/function-cases.js";

const root = mkdtempSync(join(tmpdir(), "sparkin-formats-")).replaceAll(sep, "/");
let folders = 0;
let both: Both;

const newFolder = (): string => `${root}/${++folders}`;
const sample = <T>(cases: fc.Arbitrary<T>, count: number): T[] =>
  fc.sample(cases, { seed: SEED, numRuns: count * SCALE, unbiased: true });

beforeEach(async () => {
  both = await Both.open();
});
afterEach(() => both.close());
afterAll(() => rmSync(root, { recursive: true, force: true }));

function expectAgreement(): void {
  const { answered, refusals, differences } = both;
  if (SCALE > 1) console.log(`${answered} answered, ${refusals.length} refused, ${differences.length} different`);
  const shortest = [...differences].sort((a, b) => a.length - b.length).slice(0, 8);
  expect(shortest.join("\n\n")).toBe("");
  expect(refusals.length).toBeLessThan(answered);
}

async function compareRead({ format, files, path = "", options = {}, schema, query = "SELECT * FROM v" }: ReadCase) {
  const folder = newFolder();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), name.endsWith(".gz") ? gzipSync(text) : text);
  }
  const all = { ...options, path: folder + path, ...(options.basePath && { basePath: folder }) };
  const view = `CREATE OR REPLACE TEMP VIEW v ${schema ? `(${schema})` : ""} USING ${format} OPTIONS (${optionsSql(all)})`;
  await both.compareQuery(show(files), [view, query]);
}

/** The lines in each kind of file. How many part files there are is Spark's own affair, and each repeats the header. */
function folderText(folder: string): string {
  const found = new Set<string>();
  for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    if (name.endsWith(".crc") || statSync(join(folder, name)).isDirectory()) continue;
    const kind = name.replace(/part-\d{5}-[\da-f-]{36}/, "part");
    const bytes = name.endsWith(".parquet") ? Buffer.alloc(0) : readFileSync(join(folder, name));
    const text = (name.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString("latin1");
    for (const line of ["", ...text.split(/(?<=[\n;])/)]) found.add(show([kind, line]));
  }
  return [...found].sort().join("\n");
}

const readParquet = (path: string) => async (session: EngineSession) =>
  tableText((await session.run(`SELECT * FROM parquet.\`${path}\``)) as QueryResult, false);

test.each([
  ["JSON", JSON_CALL],
  ["CSV", CSV_CALL],
])("the %s functions answer as Spark's do", async (_, calls) => {
  await both.compareExpressions(sample(calls, 200));
  expectAgreement();
});

test.each([
  ["messy CSV files", CSV_FILES],
  ["messy JSON files", JSON_FILES],
  ["folders, partitions and globs", FOLDERS],
])("%s are read as Spark reads them", async (_, cases) => {
  for (const each of sample(cases, 15)) await compareRead(each);
  expectAgreement();
});

test.each(["csv", "json", "parquet"])("%s is written as Spark writes it", async (format) => {
  for (const { query, ...target } of sample(writeCases(format), 6)) {
    const [ours, theirs] = [newFolder(), newFolder()];
    const label = show({ query, ...target });
    let written = 0;
    await both.compare(label, async (session) => {
      const path = session === both.spark ? theirs : ours;
      await session.write(query, { ...target, path });
      written++;
      return folderText(path);
    });
    if (format !== "parquet" || written < 2) continue;
    const expected = await outcome(() => readParquet(theirs)(both.spark));
    both.judge(`Spark reads ours: ${label}`, await outcome(() => readParquet(ours)(both.spark)), expected);
    for (const path of [ours, theirs])
      both.judge(`we read ${path}: ${label}`, await outcome(() => readParquet(path)(both.embedded)), expected);
  }
  expectAgreement();
});
