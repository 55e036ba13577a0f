import { expect, test } from "vitest";
import { feature, project } from "../support/project.js";
import { expectCases, file } from "../support/python.js";

const FAILS = "Then it fails";
const UNPARSED = /code that does not parse.*name it: it fails with/;
const MISSPELT = /a misspelt name.*name it: it fails with/;

const sql = (text: string) => `When I execute SQL "${text}"\n`;
const job = (body: string) =>
  `${file("job.ts", `export default async (spark, params) => {\n${body}\n};`)}When I run "job.ts"\n`;
const node = (text: string) => `${file("job.cjs", text)}When I run the command "node \${folder}/job.cjs"\n`;

test("a bare it fails takes no slip in SQL or JavaScript, and a named one does", () =>
  expectCases(project(), {
    SQL: [sql("SELEC 1") + FAILS, UNPARSED, '"PARSE_SYNTAX_ERROR"'],
    "an empty name": [`${sql("SELEC 1")}${FAILS} with ""`, UNPARSED],
    "a type": [sql("SELECT cast(1 AS innt)") + FAILS, UNPARSED],
    "a file": [`${file("a.sql", "SELECT 1;\nSELECT (1")}When I run "a.sql"\n${FAILS}`, UNPARSED],
    "spark.sql": [job('await spark.sql("SELEC 1");') + FAILS, UNPARSED],
    "spark.sql, caught": [
      job('await spark.sql("SELEC 1").catch(() => {\nthrow new Error("no"); });') + FAILS,
      UNPARSED,
    ],
    "a late import": [`${file("lib.ts", "export const = 1;")}${job('await import("./lib.ts");')}${FAILS}`, UNPARSED],
    "a missing import": [job('await import("./none.ts");') + FAILS, MISSPELT],
    "a variable": [job("return sprak;") + FAILS, MISSPELT],
    "a method": [job('return spark.sqll("SELECT 1");') + FAILS, MISSPELT],
    "a property": [job("return params.amout.length;") + FAILS, MISSPELT],
    "in a throw": [job('throw new Eror("no");') + FAILS, MISSPELT],
    "a cause": [job('try { sprak; } catch (cause) {\nthrow new Error("no", { cause }); }') + FAILS, MISSPELT],
    "a message passed on": [
      job("try { sprak; } catch (error) {\nthrow new Error(`failed: ${error.message}`); }") + FAILS,
      MISSPELT,
    ],
    "a function of SQL": [sql("SELECT summ(1)") + FAILS, MISSPELT],
    "in a command": [node("sprak;") + FAILS, MISSPELT],
    "a command's syntax": [node("const = 1;") + FAILS, UNPARSED],
    "the shell's syntax": [`When I run the command "if then"\n${FAILS}`, UNPARSED],

    "named SQL": `${sql("SELEC 1")}${FAILS} with "PARSE_SYNTAX_ERROR"`,
    "a named variable": `${job("return sprak;")}${FAILS} with "sprak is not defined"`,
    data: sql("SELECT 1 / 0") + FAILS,
    "data that reads like a slip": sql("SELECT raise_error('NameError: no name')") + FAILS,
    "a column": sql("SELECT nope FROM range(1)") + FAILS,
    "bad JSON": job('JSON.parse("{");') + FAILS,
    "a null": job("const [{ n }] = await spark.collect(await spark.sql('SELECT null AS n'));\nn.length;") + FAILS,
    "no first row":
      job("const rows = await spark.collect(await spark.sql('SELECT id FROM range(0)'));\nrows[0].id;") + FAILS,
    "its own words": job('throw new Error("the region is not defined");') + FAILS,
    "its own TypeError": job('throw new TypeError("the amount is not a number");') + FAILS,
    "its own SyntaxError": job('throw new SyntaxError("line 3 has no amount");') + FAILS,
    "a command's own": node('throw new ReferenceError("no such depot");') + FAILS,
  }));

const STEPS = `
import assert from "node:assert";
import { assertTable, Given, Then, When } from "sparkin";
Then("the books balance", () => {
  throw new Error("they do not");
});
Then("the ledger is right", async function () {
  await assertTable(this.spark, this.spark.table("ledger"), "| n |");
});
Given("one is two", () => assert.equal(1, 2));
When("the depot refuses", () => {
  throw new Error("not today");
});`;

test("a bare it fails takes no error of a check, and a named one does", () => {
  const ONE = sql("SELECT 1 AS n");
  const CHECK = /an error of a check.*name it/;
  return expectCases(project({ "features/own.steps.ts": STEPS }), {
    "a missing table": [`${ONE}Then the table "none" has 1 row\nAnd it fails`, CHECK],
    "a rule": [`${ONE}And every row of the result satisfies "m > 0"\n${FAILS}`, CHECK],
    "a step's throw": ["Then the books balance\nAnd it fails", CHECK],
    assertTable: ["Then the ledger is right\nAnd it fails", CHECK],
    "an assertion": ["Then one is two\nAnd it fails", CHECK],

    named: 'Then the table "none" has 1 row\nAnd it fails with "TABLE_OR_VIEW_NOT_FOUND"',
    "a job after a check": `${ONE}Then the result has 1 row\nAnd I execute SQL "SELECT 1 / 0"\nAnd it fails\nAnd it fails`,
    "a step that acts": `When the depot refuses\n${FAILS}`,
    "a job's assertion": job('(await import("node:assert")).ok(false);') + FAILS,
  });
});

test("the error that a bare it fails took is attached, and a named one is not", async () => {
  const divide = sql("SELECT 1 / 0");
  const where = project({
    "a.feature": feature({ bare: divide + FAILS, named: `${divide}${FAILS} with "DIVIDE_BY_ZERO"` }),
  });
  await where.sparkin("a.feature", "--format", "message:run.ndjson");
  const messages = where.read("run.ndjson").trim().split("\n");
  const attachments = messages.flatMap((line) => JSON.parse(line).attachment ?? []);
  expect(attachments.filter(({ mediaType }) => mediaType.includes("accepted-error"))).toMatchObject([
    { body: expect.stringMatching(/^\[DIVIDE_BY_ZERO\]/) },
  ]);
});
