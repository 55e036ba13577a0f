import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, sep } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { afterAll, expect, test } from "vitest";
import { Both, optionsSql, outcome, readParquet, SCALE, sample, show } from "./file-formats/both.js";
import { CSV_FILES, FOLDERS, JSON_FILES, type ReadCase, writeCases } from "./file-formats/file-cases.js";
import { CSV_CALL, JSON_CALL } from "./file-formats/function-cases.js";

const root = mkdtempSync(join(tmpdir(), "sparkin-formats-")).replaceAll(sep, "/");
let folders = 0;

const newFolder = (): string => `${root}/${++folders}`;
afterAll(() => rmSync(root, { recursive: true, force: true }));

/** `floor` is the percentage that must be answered. */
function expectAgreement({ answered, refusals, differences }: Both, floor: number): void {
  if (SCALE > 1) console.log(`${answered} answered, ${refusals.length} refused, ${differences.length} different`);
  const shortest = [...differences].sort((a, b) => a.length - b.length).slice(0, 8);
  expect(shortest.join("\n\n")).toBe("");
  expect((100 * answered) / (answered + refusals.length)).toBeGreaterThanOrEqual(floor);
}

async function compareRead(both: Both, read: ReadCase) {
  const { format, files, path = "", options = {}, schema, query = "SELECT * FROM v" } = read;
  const folder = newFolder();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), name.endsWith(".gz") ? gzipSync(text) : text);
  }
  const all = { ...options, path: folder + path, ...(options.basePath && { basePath: folder }) };
  const view = `CREATE OR REPLACE TEMP VIEW v ${schema ? `(${schema})` : ""} USING ${format} OPTIONS (${optionsSql(all)})`;
  await both.compareQuery(read, [view, query]);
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

test.each([
  ["JSON", JSON_CALL, 95],
  ["CSV", CSV_CALL, 95],
])("the %s functions answer as Spark's do", async (name, calls, floor) => {
  const both = await Both.open(`${name} functions`);
  await both.compareExpressions(sample(calls, 200));
  expectAgreement(both, floor);
});

test.each([
  ["messy CSV files", CSV_FILES, 93],
  ["messy JSON files", JSON_FILES, 99],
  ["folders, partitions and globs", FOLDERS, 99],
])("%s are read as Spark reads them", async (name, cases, floor) => {
  const both = await Both.open(name);
  for (const each of sample(cases, 15)) await compareRead(both, each);
  expectAgreement(both, floor);
});

test.each([
  ["csv", 99],
  ["json", 99],
  ["parquet", 99],
])("%s is written as Spark writes it", async (format, floor) => {
  const both = await Both.open(`written ${format}`);
  for (const { query, ...target } of sample(writeCases(format), 6)) {
    await both.compare({ query, ...target }, async (session) => {
      const path = newFolder();
      await session.write(query, { ...target, path });
      return folderText(path) + (format === "parquet" ? `\n${await outcome(() => readParquet(session, path))}` : "");
    });
  }
  expectAgreement(both, floor);
});
