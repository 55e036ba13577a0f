import { afterAll, beforeAll, expect, test } from "vitest";
import { NeedsSpark } from "../../../errors.js";
import type { EngineSession } from "../../engine.js";
import { embeddedEngine } from "../embedded-engine.js";

let session: EngineSession;
beforeAll(async () => {
  session = await embeddedEngine().open();
  await session.set("spark.sql.session.timeZone", "America/New_York");
});
afterAll(() => session.close());

const textOf = async (expression) =>
  (await session.run(`SELECT CAST(${expression} AS string) AS text FROM range(1)`))?.rows[0]?.[0];

test.each([
  ["TIMESTAMP'2024-03-09 02:30:00' + INTERVAL 24 HOURS", "2024-03-10 03:30:00"],
  ["timestampadd(HOUR, 24, TIMESTAMP'2024-03-09 12:00:00')", "2024-03-10 13:00:00"],
  ["unix_seconds(TIMESTAMP'2024-11-04 01:30:00' - INTERVAL 1 DAY)", "1730615400"],
  ["unix_seconds(date_trunc('hour', TIMESTAMP'2024-11-03 06:30:00Z'))", "1730613600"],
  ["timestampdiff(MONTH, TIMESTAMP'2024-01-31 12:00:00', TIMESTAMP'2024-03-31 11:59:59')", "1"],
  ["months_between('2023-02-27 10:30:00', '2022-10-30')", "3.91733871"],
  ["extract(YEAROFWEEK FROM DATE'2021-01-03')", "2020"],
  ["INTERVAL -5 MONTH * 0.5", "INTERVAL '-0-3' YEAR TO MONTH"],
  ["sequence(DATE'2024-01-31', DATE'2024-04-29', INTERVAL 1 MONTH)", "[2024-01-31, 2024-02-29, 2024-03-31]"],
  ["array_insert(array(1, 2), -5, 9)", "[9, null, null, 1, 2]"],
  ["array_distinct(array(0D, -0D, 0D))", "[0.0, -0.0]"],
  ["array_position(array(1), NULL)", null],
  ["array_sort(array('bb', 'a', 'cc', 'd'), (a, b) -> if(length(a) > length(b), 1, -1))", "[d, a, cc, bb]"],
])("%s", async (expression, expected) => {
  expect(await textOf(expression)).toBe(expected);
});

test.each([
  "from_utc_timestamp(CAST(nullif(id, 0) AS timestamp), 'Not/AZone')",
  "date_format(CAST(nullif(id, 0) AS timestamp), 'YYYY')",
  "array(10, 20)[CAST(nullif(id, 0) AS int)]",
  "array(id)[3]",
])("refuses %s, whose outcome hangs on Spark's plan", async (expression) => {
  await expect(textOf(expression)).rejects.toThrow(NeedsSpark);
});
