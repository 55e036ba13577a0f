import { expect, onTestFinished, test, vi } from "vitest";
import { INT } from "../../../types/data-types.js";
import { embeddedEngine } from "../embedded-engine.js";
import { PreparedQueries } from "./prepared-queries.js";

/** The query's rows in a new session, where `t` has these numbers. */
async function answer(sql: string, ...numbers: number[]) {
  const session = await embeddedEngine({ interprets: false }).open();
  try {
    await session.load(["t"], { columns: [{ name: "n", type: INT }], rows: numbers.map((n) => [n]) });
    return (await session.run(sql))?.rows;
  } finally {
    await session.close();
  }
}

test("a job is planned once for many scenarios, and answers each from its own rows", async () => {
  const runs = vi.spyOn(PreparedQueries.prototype as never as Record<string, () => unknown>, "runPrepared");
  onTestFinished(() => runs.mockRestore());
  const sql = "SELECT sum(12 div a.n) FROM t a JOIN t b ON a.n = b.n";
  for (const n of [1, 2, 3]) expect(await answer(sql, n, 12)).toEqual([[BigInt(12 / n + 1)]]);
  runs.mockClear();
  expect(await answer(sql, 4, 4)).toEqual([[12n]]);
  expect(runs).toHaveBeenLastCalledWith(expect.any(String), expect.any(String), expect.anything());
  await expect(answer(sql, 0, 12)).rejects.toThrow(/DIVIDE_BY_ZERO/);
  expect(await answer(sql, 6, 12)).toEqual([[3n]]);
});

test("queries that differ only in their JavaScript, or in a text like a column's name, keep their own answers", async () => {
  for (const k of [1, 2, 3, 4]) {
    expect(await answer(`SELECT array(${k}) FROM t`, 0)).toEqual([[[k]]]);
    expect(await answer(`SELECT n + ${k} FROM t`, 10)).toEqual([[10 + k]]);
    expect(await answer(`SELECT 'c${k}' FROM t`, 0)).toEqual([[`c${k}`]]);
  }
});

test("sessions that run side by side get their own answers", async () => {
  const numbers = [1, 2, 3, 4, 5, 6];
  for (const _ of numbers)
    expect(await Promise.all(numbers.map((n) => answer("SELECT max(n) FROM t", n)))).toEqual(numbers.map((n) => [[n]]));
});
