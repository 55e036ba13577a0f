import { expect, onTestFinished, test } from "vitest";
import { embeddedEngine } from "../../embedded-engine.js";

const ROWS = "(SELECT DISTINCT id, id % 12000 AS k FROM range(24000))";

/** What is left open. With `maxRows` below the count, the runs are compared inside DuckDB. */
async function judged(sql: string, maxRows: number) {
  const session = await embeddedEngine().open();
  onTestFinished(() => session.close());
  return session.run(sql, { maxRows }).then(
    (result) => ({ sorted: !result?.rowOrderUnknown, arrays: result?.arrayOrderUnknown ?? [] }),
    (error) => (/depends on the order of tied/.test(error.message) ? "refused" : error),
  );
}

test.each([
  [`SELECT * FROM ${ROWS} ORDER BY id`, { sorted: true, arrays: [] }],
  [`SELECT id, id, k FROM ${ROWS} ORDER BY k`, { sorted: false, arrays: [] }],
  [`SELECT k, collect_list(id) FROM ${ROWS} GROUP BY k`, { sorted: false, arrays: [1] }],
  [`SELECT k, first(id) FROM ${ROWS} GROUP BY k`, "refused"],
  [`SELECT k, first(id * 1D) FROM ${ROWS} GROUP BY k`, "refused"],
  [`SELECT * FROM ${ROWS} ORDER BY k LIMIT 23999`, "refused"],
])("many rows are judged in the engine as in Node: %s", async (sql, verdict) => {
  expect(await judged(sql, 10)).toEqual(verdict);
  expect(await judged(sql, Infinity)).toEqual(verdict);
});
