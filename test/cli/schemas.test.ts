import { expect, test } from "vitest";
import { expectCases } from "../support/cases.js";
import { feature, project } from "../support/project.js";
import { SCHEMA_CASES, SCHEMA_FILES } from "../support/schema-cases.js";

test("declared schemas, and the steps that go with them", () =>
  expectCases(SCHEMA_CASES, SCHEMA_FILES, "--engine", "embedded"));

test("a declared check holds a write, and not the rows that were given", () => {
  const bins = 'Given the schemas in "bins.sql"\nAnd a stored table "yard.bins":\n| id |\n| 1 |\n';
  const run = (sql: string) => `${bins}When I execute SQL "use yard; ${sql}"\nThen the table "yard.bins" is not empty`;
  return expectCases(
    {
      kept: [run("update bins set id = 7; insert into bins values (2, 8)")],
      "made false": [run("update bins set kg = 9"), "CHECK (kg < 9) is false"],
      "made null": [run("insert into bins (id) values (2)"), "CHECK (kg < 9) is null"],
      replaced: [run("create or replace table bins (kg int) using delta; insert into bins values (9)")],
    },
    { "bins.sql": "create table yard.bins (id int, kg int check (kg < 9))" },
    ...["--engine", "embedded"],
  );
});

test("a passing scenario shows a table that can be pasted, and a step's table makes a frame", async () => {
  const scratch = project({
    "features/a.feature": feature({
      shown: `When I make:\n| n: bigint | s |\n| 1 | a\\|b |\nThen I show the result\nAnd it holds:\n| n |\n| 1 |`,
      wrong: "When I make:\n| n |\n| 1 |\nThen it holds:\n| n |\n| 2 |",
    }),
    "features/a.steps.ts": `import { assertTable, table, Then, When } from "sparkin";
      When("I make:", function (rows) { this.result = table(rows); });
      Then("it holds:", function (rows) { return assertTable(this.spark, this.result, rows); });`,
  });
  const { stdout } = await scratch.sparkin();
  expect(stdout).toContain("the result has 1 row:\n      | n: bigint | s    |\n      | 1         | a\\|b |\n");
  expect(stdout).toMatch(/Failed: wrong.*1 passed, 1 failed/s);
});

test("a file of schemas is no job for coverage to miss", async () => {
  const scratch = project({
    "ddl/t.sql": "CREATE TABLE t (n int)",
    "job.sql": "SELECT n FROM t",
    "features/a.feature": feature({ a: 'Given the schemas in "ddl"\nWhen I run "job.sql"\nThen the result is empty' }),
  });
  const { stdout } = await scratch.sparkin("--coverage");
  expect(stdout).toContain("job.sql");
  expect(stdout).not.toContain("t.sql");
});
