import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, sep } from "node:path";
import { expect, test } from "vitest";
import { embeddedEngine } from "../../src/engine/embedded/embedded-engine.js";
import { sparkEngine } from "../../src/engine/spark/spark-engine.js";
import { NeedsSpark } from "../../src/errors.js";
import { IN_LONDON, outcome, readParquet, sample } from "./file-formats/both.js";
import { writeCases } from "./file-formats/file-cases.js";

test("each engine reads the Parquet files that the other writes", async ({ onTestFinished }) => {
  const root = mkdtempSync(join(tmpdir(), "sparkin-parquet-")).replaceAll(sep, "/");
  const [embedded, spark] = [await embeddedEngine().open(IN_LONDON), await sparkEngine({}).open(IN_LONDON)];
  onTestFinished(async () => {
    await Promise.all([embedded.close(), spark.close()]);
    rmSync(root, { recursive: true, force: true });
  });
  let compared = 0;
  for (const [i, { query, ...target }] of sample(writeCases("parquet"), 6).entries()) {
    const [ours, theirs] = [`${root}/ours${i}`, `${root}/theirs${i}`];
    // The recorded tests judge refusals and errors.
    const written = await outcome(() => embedded.write(query, { ...target, path: ours }).then(() => "written")).catch(
      (error) => (error instanceof NeedsSpark ? "refused" : Promise.reject(error)),
    );
    if (written !== "written") continue;
    await spark.write(query, { ...target, path: theirs });
    const expected = await outcome(() => readParquet(spark, theirs));
    expect(await outcome(() => readParquet(spark, ours)), query).toBe(expected);
    expect(await outcome(() => readParquet(embedded, theirs)), query).toBe(expected);
    compared++;
  }
  expect(compared).toBeGreaterThanOrEqual(5);
});
