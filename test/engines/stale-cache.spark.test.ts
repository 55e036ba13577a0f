import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { ROW_LIMIT } from "../../src/session/connection.js";
import { openSession } from "../../src/session/open-session.js";
import type { Session } from "../../src/session/session.js";
import { takeSnapshot } from "../../src/session/snapshot.js";

async function open(): Promise<Session> {
  const spark = await openSession({ engine: "spark" });
  onTestFinished(() => spark.close());
  return spark;
}

function textFile() {
  const folder = mkdtempSync(join(tmpdir(), "sparkin-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, "lines.txt");
  const read = (spark: Session) => spark.read("text", path);
  const fill = (line: string, count: number) => writeFileSync(path, `${line}\n`.repeat(count));
  return { read, fill };
}

test("a result too big for Node does not answer a later query of a file that has changed", async () => {
  const { read, fill } = textFile();
  const [first, second] = [await open(), await open()];
  fill("old", ROW_LIMIT + 1);
  await takeSnapshot(first.connection, read(first));
  fill("new", ROW_LIMIT + 2);
  expect((await takeSnapshot(second.connection, read(second))).snapshot?.rowCount).toBe(ROW_LIMIT + 2);
});

test("what a job caches goes with its session", async () => {
  const { read, fill } = textFile();
  const [first, second] = [await open(), await open()];
  fill("old", 1);
  await first.createView("lines", read(first));
  await first.sql("CACHE TABLE lines");
  await first.close();
  fill("new", 1);
  expect(await second.collect(read(second))).toEqual([{ value: "new" }]);
});
