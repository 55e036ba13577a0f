import { expect, onTestFinished, test, vi } from "vitest";
import { Database } from "../duckdb/database.js";
import { embeddedEngine } from "../embedded-engine.js";

const PARCELS = "VALUES (1, 'a', 2.50, 0.1D), (2, 'a', 1.25, 0.2D), (3, 'b', NULL, 0.3D), (4, NULL, 2.50, 0.7D)";

/** The rows or the error, and whether DuckDB was asked. The recorded suites hold both ways against Spark. */
async function run(sql, interprets = true) {
  const session = await embeddedEngine({ interprets }).open();
  const asked = vi.spyOn(Database.prototype, "connection");
  onTestFinished(() => session.close());
  const outcome = await session.run(`WITH p AS (SELECT * FROM ${PARCELS} v(id, depot, fee, weight)) ${sql}`).then(
    ({ rows }) => rows,
    (error) => error.message,
  );
  const onDuckDb = asked.mock.calls.length > 0;
  asked.mockRestore();
  return { outcome, onDuckDb };
}

test.each([
  "SELECT depot, count(*), count(DISTINCT fee), sum(fee), avg(id), max(fee) FILTER (WHERE id > 1) FROM p GROUP BY 1 ORDER BY 1",
  "SELECT a.id, b.id FROM p a FULL JOIN p b ON a.fee = b.fee AND a.id < b.id ORDER BY 1 DESC NULLS FIRST, 2",
  "SELECT id FROM p a ANTI JOIN p b ON a.depot = b.depot AND a.id > b.id ORDER BY id LIMIT 2 OFFSET 1",
  "SELECT id, (SELECT max(id) FROM p) AS b FROM p WHERE fee IN (SELECT fee FROM p WHERE id > 2) ORDER BY id",
  "SELECT fee FROM p EXCEPT ALL SELECT fee FROM p WHERE id = 1 ORDER BY 1",
  "SELECT id, rank() OVER (ORDER BY fee), lag(fee, 1, 0) OVER w, sum(id) OVER w FROM p WINDOW w AS (PARTITION BY depot ORDER BY id) ORDER BY id",
  "SELECT explode(sequence(1, id)) FROM p WHERE 10 / id > 4",
  "SELECT round(sum(weight), 3) FROM p",
])("%s needs no DuckDB, and gives its answer", async (sql) => {
  const { outcome } = await run(sql, false);
  expect(outcome).toBeInstanceOf(Array);
  expect(await run(sql)).toEqual({ outcome, onDuckDb: false });
});

test.each([
  "SELECT 1 / (id - 1) FROM p",
  "SELECT id FROM p WHERE id <> 1 AND 1 / (id - 1) > 0",
  "SELECT 1 / 0 FROM p WHERE id > 9",
  "SELECT id FROM p ORDER BY fee DESC LIMIT 1",
  "SELECT id, row_number() OVER (ORDER BY fee) FROM p",
  "SELECT first(id) FROM p GROUP BY depot",
  "SELECT sum(weight) = 1.3D FROM p",
  "SELECT count(*) FROM p a, p b, p c, p d, p e, p f, p g, p h",
])("%s is left to DuckDB", async (sql) => {
  expect(await run(sql)).toEqual({ outcome: (await run(sql, false)).outcome, onDuckDb: true });
});
