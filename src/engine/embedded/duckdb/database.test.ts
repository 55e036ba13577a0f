import { pbkdf2 } from "node:crypto";
import { setImmediate } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { INT } from "../../../types/data-types.js";
import { Database } from "./database.js";

const LONG = "SELECT max(a.range * b.range % 7) FROM range(50000) a, range(50000) b";

/** A connection whose next query has to wait for one of Node's threads. */
async function queuedConnection() {
  const connection = new Database();
  onTestFinished(() => connection.close());
  await connection.execute("SELECT 1");
  for (let i = 0; i < 8; i++) pbkdf2("", "", 100_000, 32, "sha256", () => {});
  return connection;
}

test("a signal cancels a query that has not begun yet, and no later one", async () => {
  const connection = await queuedConnection();
  const controller = new AbortController();
  const running = connection.cancellable(() => connection.execute(LONG), controller.signal);
  await setImmediate();
  controller.abort();
  await expect(running).rejects.toThrow(/interrupt/i);
  expect(await connection.read("SELECT max(range % 7)::int FROM range(30000000)", [INT])).toEqual([[6]]);
});

test("stopping ends a query that has not begun yet, and lets no other start", async () => {
  const connection = await queuedConnection();
  const running = connection.execute(LONG);
  await setImmediate();
  connection.stop();
  await expect(running).rejects.toThrow(/interrupt/i);
  await expect(connection.execute("SELECT 1")).rejects.toThrow("The session is closed.");
});

test("a big result keeps its order and its count when it is read in pages", async () => {
  const connection = await new Database().connection();
  onTestFinished(() => connection.close());
  await connection.useAllCores();
  const { rows, rowCount } = await connection.fetch(
    "SELECT range::int FROM range(400000) ORDER BY 1 DESC",
    [INT],
    150_000,
  );
  expect([rows.length, rowCount]).toEqual([150_000, 400_000]);
  expect(rows.findIndex(([value], index) => value !== 399_999 - index)).toBe(-1);
});
