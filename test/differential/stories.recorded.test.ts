import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, sep } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { embeddedEngine } from "../../src/engine/embedded/embedded-engine.js";
import { FAMILIES } from "../../src/engine/embedded/functions/function-table.js";
import { SPARK_ONLY } from "../../src/engine/embedded/functions/spark-only.js";
import { outcomes, recordedOutcomes } from "./story.js";

// Each line of stories/*.sql is a statement that both engines must answer alike, or that ends in "-- refused".
const folder = new URL("stories/", import.meta.url);
const TABLES = readFileSync(new URL("queries/tables.sql", import.meta.url), "utf8");
const FILES = { "csv/a.csv": "id,name\n1,a\n2,\n", "js/a.json": '{"b":1,"a":"x"}\n', "pp/k=1/a.json": '{"b":1}\n' };

async function tell(session, statements) {
  const files = mkdtempSync(join(tmpdir(), "sparkin-"));
  onTestFinished(() => rmSync(files, { recursive: true }));
  for (const [name, text] of Object.entries(FILES)) {
    mkdirSync(dirname(join(files, name)), { recursive: true });
    writeFileSync(join(files, name), text);
  }
  for (const name of ["staff", "teams"]) await session.load([name], await session.run(`${TABLES} TABLE ${name}`));
  const path = files.replaceAll(sep, "/");
  const told = await outcomes(
    session,
    statements.map((sql) => sql.replace(" -- refused", "").replaceAll("${files}", path)),
  );
  // The folder is another on each run, and an answer may name it.
  return JSON.parse(JSON.stringify(told).replaceAll(path, "${files}"));
}

// Windows spells a file's URI in its own way, so input_file_name is refused there.
const STORIES = readdirSync(folder).filter((name) => name !== "input-files.sql" || process.platform !== "win32");

test.each(STORIES)("%s", async (name) => {
  const statements = readFileSync(new URL(name, folder), "utf8").trim().split("\n");
  const suite = `stories/${name.replace(".sql", "")}`;
  const theirs = await recordedOutcomes(suite, [TABLES, JSON.stringify(FILES)], statements, (spark) =>
    tell(spark, statements),
  );
  const embedded = await embeddedEngine().open();
  onTestFinished(() => embedded.close());
  const ours = await tell(embedded, statements);
  for (const [step, sql] of statements.entries())
    expect.soft(ours[step], sql).toEqual(sql.endsWith("-- refused") ? { refused: expect.any(String) } : theirs[step]);
});

test("each of Spark's functions is in the function table or is known to need Spark", async () => {
  const listing = ["SHOW FUNCTIONS"];
  const names = async (spark) => [
    (await spark.run(listing[0])).rows.map(([name]) => name).filter((name) => /^\w+$/.test(name)),
  ];
  const [theirs] = await recordedOutcomes("stories/listed-functions", [], listing, names);
  const known = new Set(Object.values(FAMILIES).flatMap((family) => family.flatMap((entry) => entry.names)));
  expect([...SPARK_ONLY]).toEqual(theirs.filter((name) => !known.has(name)).sort());
});
