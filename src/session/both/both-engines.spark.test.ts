import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { embeddedEngine } from "../../engine/embedded/embedded-engine.js";
import { sparkEngine } from "../../engine/spark/spark-engine.js";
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
  ["select id n from range(30)", "select id n from range(40)", "select * from t", "30 rows, not 40"],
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

test("written files are compared", async () => {
  const folder = mkdtempSync(join(tmpdir(), "sparkin-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const session = await differing("select 1 n", "select 2 n");
  await expect(session.run(`insert overwrite directory '${folder}/o' using json select * from t`)).rejects.toThrow(
    "2 → 1",
  );
});
