import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { embeddedEngine } from "../../engine/embedded/embedded-engine.js";
import { sparkEngine } from "../../engine/spark/spark-engine.js";
import { UTC } from "../../types/zone.js";
import { compareBigResults } from "./big-results.js";
import { bothEngines } from "./both-engines.js";

/** The real engines, made to differ by giving each a table `t` of its own. */
async function differing(onEmbedded: string, onSpark: string) {
  const holding = (engine, query) => ({
    async open(options) {
      const session = await engine.open(options);
      await session.load(["t"], query);
      return session;
    },
  });
  const session = await bothEngines(
    holding(embeddedEngine(), onEmbedded),
    holding(sparkEngine(), onSpark),
    (refusal) => {
      throw refusal;
    },
  ).open();
  onTestFinished(() => session.close());
  return session;
}

test.for([
  ["select 1 n", "select 2 n", "select * from t", "2 → 1"],
  ["select 1 n", "select 1 N", "select * from t", "spells its columns differently"],
  ["select 1 n", "select 1L n", "select * from t", "is int, not bigint"],
  ["select id n from range(3)", "select id n from range(4)", "select 1 from t", "1 missing"],
  ["select id n from range(30)", "select id n from range(40)", "select * from t", "10 missing"],
  ["select id n from range(1)", "select 1L n", "select 1 / n from t", /Spark: +no error\n.*DIVIDE_BY_ZERO/],
  ["select 1L n", "select id n from range(1)", "select 1 / n from t", /DIVIDE_BY_ZERO.*\n.*no error/],
  ["select 1 m", "select id n from range(1)", "select 1 / n from t", /DIVIDE_BY_ZERO.*\n.*UNRESOLVED_COLUMN/],
] as const)("%s against %s: %s", async ([onEmbedded, onSpark, query, says]) => {
  const session = await differing(onEmbedded, onSpark);
  await expect(session.run(query, { maxRows: 10 })).rejects.toThrow(says);
});

test("a different order is kept for a check that judges order", async () => {
  const session = await differing("select id n, id k from range(2)", "select id n, -id k from range(2)");
  expect((await session.run("select n from t order by k")).orderDispute.message).toContain("order");
  expect((await session.run("select n from t order by n")).orderDispute).toBeUndefined();
});

const big = (value: string, rows = 100_001) => `select id, ${value} v from range(${rows})`;

test("rows past the limit are compared, with the tolerance for floats", async () => {
  const session = await differing(big("if(id = 100000, 1D, id * 1.00000000000001D)"), big("id * 1D"));
  await expect(session.run("select * from t", { maxRows: 0 })).rejects.toThrow("100000.0 → 1.0");
  const noise = await session.run("select id, array(if(id = 100000, 0D, v)) a from t", { maxRows: 1 });
  expect([noise.rowCount, noise.rows.length]).toEqual([100_001, 1]);
});

test("written files are compared past the limit", async () => {
  const folder = mkdtempSync(join(tmpdir(), "sparkin-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const session = await differing(big("if(id = 100000, -1, id)"), big("id"));
  const write = session.run(`insert overwrite directory '${folder}/o' using parquet select * from t`);
  await expect(write).rejects.toThrow("100000 → -1");
});

test.for([
  ["map(id, array(null, 'a'))", "map(id, array(null, 'a'))", undefined, 0],
  ["if(id = 7, array(null, 1), array(1, null))", "array(1, null)", "1 changed", 1],
  ["if(id = 7, null, id)", "id", "differs", 1],
  ["if(id = 7, 7.1D, id)", "double(id)", "7.0 → 7.1", 1],
  ["if(id = 7, 7.00000000000001D, id)", "double(id)", undefined, 1],
] as const)("digests leave only the slices that differ: %s", async ([onEmbedded, onSpark, says, pulled]) => {
  const sessions = [await embeddedEngine().open(), await sparkEngine().open()];
  onTestFinished(() => Promise.all(sessions.map((session) => session.close())));
  const asked = [];
  const sides = [onEmbedded, onSpark].map((value, at) => ({
    query: big(value, 2000),
    engine: {
      load: (name, query) => sessions[at].load(name, query),
      run(query, options) {
        if (at === 0 && query.startsWith("SELECT c0")) asked.push(query);
        return sessions[at].run(query, options);
      },
    },
  }));
  const result = await sessions[0].run(sides[0].query, { maxRows: 0 });
  const disagreement = await compareBigResults("it", result, sides, { zone: UTC, sliceValues: 400 });
  expect(disagreement?.message).toEqual(says && expect.stringContaining(says));
  expect(asked.length).toBe(pulled);
});

test("written files are compared", async () => {
  const folder = mkdtempSync(join(tmpdir(), "sparkin-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const session = await differing("select 1 n", "select 2 n");
  await expect(session.run(`insert overwrite directory '${folder}/o' using json select * from t`)).rejects.toThrow(
    "2 → 1",
  );
});
