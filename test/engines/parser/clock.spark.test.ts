import { afterAll, beforeAll, expect, test } from "vitest";
import type { EngineSession } from "../../../src/engine/engine.js";
import { sparkEngine } from "../../../src/engine/spark/spark-engine.js";
import { prepareScript } from "../../../src/sql/script.js";

const now = { instantMicros: BigInt(Date.parse("2024-01-31T23:00:00Z")) * 1000n + 987_654n };
const FORMS = `current_timestamp, (current_timestamp()), NOW(), current_date, curdate(), localtimestamp(), unix_timestamp(),
  \`current_date\`, current_time, current_time(3)`;

let spark: EngineSession;
beforeAll(async () => {
  spark = await sparkEngine().open({ settings: { "spark.sql.timeType.enabled": "true" } });
});
afterAll(() => spark.close());

function fixed(text: string): string {
  const options = { literals: new Map(), texts: new Map(), now };
  return prepareScript({ text, file: "job.sql", firstLine: 1, indent: 0 }, options)[0].text;
}
const columnsOf = async (sql: string) => (await spark.run(sql)).columns;

test("a fixed clock keeps the names and types of columns", async () => {
  expect(await columnsOf(fixed(`SELECT ${FORMS}`))).toEqual(await columnsOf(`SELECT ${FORMS}`));
});

test("a struct of the clock keeps the names of its fields", async () => {
  const sql = "SELECT struct(current_date, now()) AS s";
  expect(await columnsOf(fixed(sql))).toEqual(await columnsOf(sql));
});

test("Spark reads 'today' by the real clock wherever it meets a date, so a fixed clock refuses it", async () => {
  for (const form of ["d = 'today'", "d IN ('today', 'tomorrow')", "d = IF(d IS NULL, d, 'today')"]) {
    const sql = `SELECT ${form} FROM (SELECT current_date() AS d)`;
    expect((await spark.run(sql)).rows).toEqual([[true]]);
    expect(() => fixed(sql)).toThrow("real clock");
  }
});

test("a label of 'today' stays text, even where a later part of the query makes a date of it", async () => {
  for (const label of ["'today'", "IF(id = 0, 'today', 'later')"]) {
    const sql = `SELECT try_cast(label AS date) FROM (SELECT ${label} AS label FROM range(1))`;
    expect((await spark.run(fixed(sql))).rows).toEqual([[null]]);
  }
});

test("a fixed clock is a constant that follows the session's time zone", async () => {
  await spark.run("SET TIME ZONE 'Asia/Tokyo'");
  const forms = ["now()", "current_date", "localtimestamp()", "unix_timestamp()", "current_time(3)"];
  const result = await spark.run(fixed(`VALUES (${forms.map((form) => `string(${form})`).join(", ")})`));
  const local = "2024-02-01 08:00:00.987654";
  expect(result.rows).toEqual([[local, "2024-02-01", local, "1706742000", "08:00:00.987"]]);
});
