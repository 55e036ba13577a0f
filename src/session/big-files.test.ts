import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { project } from "../../test/support/project.js";
import { loadFixture } from "./fixture.js";
import { openSession } from "./open-session.js";

test("big Parquet files are counted and refused, and never read", async () => {
  const spark = await openSession({ engine: "embedded" });
  onTestFinished(() => spark.close());
  const path = join(project().folder, "big");
  await spark.write(await spark.sql("SELECT id, id / 3D AS x FROM range(800000)"), "parquet", path, {
    compression: "none",
  });
  await loadFixture(spark.connection, "big", path);
  const asked = vi.spyOn(spark.connection, "rows");
  for (const frame of [spark.table("big"), spark.read("parquet", path)])
    await expect(spark.collect(frame)).rejects.toThrow("has 800,000 rows, and sparkin pulls at most 100,000");
  expect(asked.mock.calls.map(([{ text }]) => text.slice(0, 15))).toEqual(["SELECT count(*)", "SELECT count(*)"]);
});
