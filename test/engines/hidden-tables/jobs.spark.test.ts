import { test } from "vitest";
import { project } from "../../support/project.js";
import { expectCases, file, ids, job } from "../../support/python.js";

const given = ids('Given a table "t"', 1, 2);
const isNow = (name: string, ...values: number[]) => ids(`Then the table "${name}" is`, ...values);
const sql = (text: string) => `When I execute SQL "${text}"\n`;
const HIDE = 'spark.table("t").where("id > 1").createOrReplaceTempView("t")';
const HIDE_IN_SQL = "CREATE OR REPLACE TEMP VIEW t AS SELECT * FROM t WHERE id > 1";
const TYPESCRIPT = `export default async (spark) => spark.createView("t", await spark.sql("SELECT * FROM t WHERE id > 1"));`;
const STILL_THERE = isNow("t", 2) + isNow("default.t", 1, 2) + sql("DROP VIEW t") + isNow("t", 1, 2);

test("a job's view hides a given table on both engines", async () => {
  const cases = {
    SQL: given + sql(HIDE_IN_SQL) + STILL_THERE,
    TypeScript: `${given}${file("job.ts", TYPESCRIPT)}When I run "job.ts"\n${STILL_THERE}`,
    "given again": `${given}${sql("CREATE TEMP VIEW v AS SELECT * FROM t")}${ids('Given a table "t"', 5)}${isNow("v", 5)}`,
    "given again while hidden": given + sql(HIDE_IN_SQL) + ids('Given a table "t"', 0) + isNow("t", 0),
    "stored while hidden": given + sql(HIDE_IN_SQL) + ids('Given a stored table "t"', 0) + isNow("t", 0),
    "stored in its place": `${given}${sql("CREATE TEMP VIEW v AS SELECT * FROM t")}${ids('Given a stored table "t"', 5)}${isNow("v", 5)}`,
    "dropped first": given + sql("DROP VIEW IF EXISTS t; CREATE TEMP VIEW t AS SELECT 7 AS id") + isNow("t", 7),
  };
  await expectCases(project(), cases, "--engine", "both");
});

test("a PySpark job's view hides a given table", async () => {
  await expectCases(project(), {
    frame: given + job(HIDE) + STILL_THERE,
    "stored table": ids('Given a stored table "t"', 1, 2) + job(HIDE) + STILL_THERE,
    SQL: given + job(`spark.sql("${HIDE_IN_SQL}")`) + STILL_THERE,
    dropped:
      given +
      job(`${HIDE}\nspark.catalog.dropTempView("t")\nreturn spark.table("t")`) +
      ids("Then the result is", 1, 2),
    "older and newer views":
      given +
      sql("CREATE TEMP VIEW older AS SELECT * FROM t") +
      job(`${HIDE}\nspark.sql("CREATE TEMP VIEW newer AS SELECT * FROM t")`) +
      isNow("older", 1, 2) +
      isNow("newer", 2),
    "hidden after the job": given + job('return spark.table("t")') + sql(HIDE_IN_SQL) + STILL_THERE,
  });
});
