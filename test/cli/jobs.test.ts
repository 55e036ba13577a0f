import { expect, test } from "vitest";
import { type Case, expectCases } from "../support/cases.js";
import { feature, project } from "../support/project.js";

const REFUSED = "select java_method('java.lang.Math', 'abs', -1)";
const ENDLESS = "select max(a.id * b.id % 7) from range(3000000) a, range(3000000) b";

test("`it fails` takes only Spark's errors and a job's own", () => {
  const fails = (job: string, text = "") => `When I run "${job}"\nThen it fails${text && ` with "${text}"`}`;
  const divide = 'When I execute SQL "select 1 / n as marker from values (0) t(n)"';
  return expectCases(
    {
      spark: [`${divide}\nThen it fails with "DIVIDE_BY_ZERO"\nAnd it fails with "BY_ZERO]"`],
      "other words": [`${divide}\nThen it fails with "ARITHMETIC_OVERFLOW"`, "does not hold", "DIVIDE_BY_ZERO"],
      "words that only sparkin may use": [`${divide}\nThen it fails with "zero"`, "needs Spark"],
      "words of the query": [`${divide}\nThen it fails with "marker"`, "needs Spark"],
      "not the next step": [`${divide}\nAnd the time zone is "UTC"\nThen it fails`, "DIVIDE_BY_ZERO"],
      "an old error": [`${divide}\nThen it fails\nWhen I execute SQL "select 1"\nThen it fails`, "raised no error"],
      "no result afterwards": [
        `When I execute SQL "select 1"\n${divide}\nThen it fails\nAnd the result has 1 row`,
        "no result",
      ],
      "a failed check": ['When I execute SQL "select 1"\nThen the result is empty\nAnd it fails', "should be empty"],
      refusal: [`When I execute SQL "${REFUSED}"\nThen it fails`, "needs Spark"],
      thrown: [fails("jobs.ts:throws", "no rates")],
      "words of the place": [fails("jobs.ts:throws", "jobs.ts"), "does not hold"],
      "a lazy error": [fails("jobs.ts:lazy", "DIVIDE_BY_ZERO")],
      "a refusal wrapped": [fails("jobs.ts:wraps"), "needs Spark"],
      "a refusal swallowed": ['When I run "jobs.ts:swallows"', "needs Spark"],
      "a call not awaited": ['When I run "jobs.ts:forgets"', "TABLE_OR_VIEW_NOT_FOUND"],
      "no such export": [fails("jobs.ts:absent"), "exports no function absent", "jobs.ts:throws"],
      "a syntax error": [fails("broken.ts"), "cannot load broken.ts"],
      "a missing import": [fails("imports.ts"), "cannot load imports.ts"],
      "a missing file": [fails("job.ts"), 'Did you mean "jobs.ts"'],
    },
    {
      "jobs.ts": `import { sql, type Session } from "sparkin";
        export const throws = () => { throw new Error("no rates today"); };
        export const forgets = (spark: Session) => void spark.sql("select 1; select * from nowhere");
        export const lazy = () => sql\`select 1 / n from values (0) t(n)\`;
        export const swallows = (spark: Session) => spark.sql("${REFUSED}").catch(() => spark.sql("select 1"));
        export const wraps = (spark: Session) => spark.sql("${REFUSED}").catch(() => { throw new Error("mine"); });`,
      "broken.ts": "export default (",
      "imports.ts": 'import x from "./nowhere.js"; export default () => x;',
    },
  );
});

test("jobs get their parameters, and errors point into their files", () =>
  expectCases(
    {
      typed: [
        `When I run "typed.sql" with:\n| day | 2030-01-02 |\n| fee: decimal(4,2) | 1.5 |\n| code | "12" |
         Then the result is:\n| day: date | fee: decimal(4,2) | code: string |\n| 2030-01-02 | 1.50 | 12 |`,
      ],
      "types pass through TypeScript": [
        `When I run "pass.mjs" with:\n| day | 2030-01-02 |\nThen the result has the schema "day date"`,
      ],
      twice: ['When I run "typed.sql" with:\n| day | 1 |\n| day | 2 |', /a\.feature:\d+: .*given twice/],
      "one column": ['When I run "typed.sql" with:\n| day |', "two columns"],
      "an error in a file": ['When I run "wrong.sql"', /wrong\.sql:3:3\n.*oops\n +\^{4}$/],
      "an error in a doc string": [
        'When I run the SQL:\n  """\n  select 1,\n    oops\n  """',
        /a\.feature:\d+:5\n.*oops\n +\^{4}$/,
      ],
      "an error in a nested tag": ['When I run "nested.ts"', /nested\.ts:4:\d+\n.*oops/],
      "a job's own error": ['When I run "nested.ts:typo"', /^TypeError: .*\n\nat nested\.ts:6$/],
      "module state, first": ['When I run "count.ts"\nThen the query result is "1"'],
      "module state, second": ['When I run "count.ts"\nThen the query result is "1"'],
    },
    {
      "typed.sql": "\uFEFFselect :day as day, :fee as fee, :code as code",
      "pass.mjs": 'export default (spark, params) => spark.sql("select :day as day", params);',
      "wrong.sql": "select 1;\nselect\n  oops",
      "nested.ts": [
        'import { sql } from "sparkin";',
        "const inner = sql`",
        "  select ${1} as n,",
        "    oops`;",
        "export default () => sql`select * from ${inner}`;",
        "export const typo = (spark: any) => spark.tabel();",
      ].join("\n"),
      "count.ts": 'import { sql } from "sparkin"; let runs = 0; export default () => sql`select ${++runs}`;',
    },
  ));

test("a time-out cancels the step, never satisfies `it fails`, and the next scenario runs", () =>
  expectCases(
    {
      query: [`When I execute SQL "${ENDLESS}"\nThen it fails`, "cancelled after 2 s"],
      code: ['When I run "hang.js"\nThen it fails', "cancelled after 2 s"],
      next: ['When I execute SQL "select 1"'],
    },
    { "hang.js": "export default () => new Promise(() => setInterval(() => {}, 100));" },
    "--timeout",
    "2",
  ));

test.for([[[]], [["--parallel", "2"]]])("a job that exits with 0 does not pass the run %j", async ([flags]) => {
  const scratch = project({
    "features/a.feature": feature({ exits: 'When I run "exit.js" with:\n| out | ${folder} |' }),
    "exit.js": "export default () => process.exit(0);",
  });
  expect((await scratch.sparkin(...flags)).code).not.toBe(0);
  expect(scratch.leftovers()).toEqual([]);
});

test.for([[[]], [["--parallel", "2"]]])("Ctrl-C cancels the job and leaves nothing %j", async ([flags]) => {
  const scratch = project({
    "features/a.feature": feature({ endless: 'When I run "endless.js" with:\n| out | ${folder} |' }),
    "endless.js": `export default (spark) => { console.log("begun"); return spark.sql("${ENDLESS}"); };`,
  });
  const { child, done } = scratch.launch(flags);
  child.stdout.once("data", () => child.kill("SIGINT"));
  const run = await done;
  expect(run).toMatchObject({ code: 130, stdout: "begun\n", stderr: "sparkin: interrupted; cleaning up\n" });
  expect(scratch.leftovers()).toEqual([]);
});

test("what a job changes does not reach the next scenario, and what the steps set up does", () => {
  const untouched: Case = ['When I run "meddle.ts"\nThen the query result is "1 1 1 1 1 true kept undefined set-up"'];
  const counter = "let n = 0; const next = () => ++n;";
  return expectCases(
    { first: untouched, second: untouched },
    {
      "meddle.ts": `import { existsSync } from "node:fs";
        import a from "./a.mjs"; import b from "./b.cjs"; import c from "./c.js"; import d from "./esm/d.js";
        import data from "./data.json"; import { options } from "./options.mjs";
        export default (spark) => {
          const { env } = process;
          const seen = [a(), b(), c(), d(), ++data.n, existsSync("meddle.ts"), env.OF_HOOK, env.OF_JOB, options.mode];
          process.chdir("esm");
          env.OF_JOB = "leaked";
          delete env.OF_HOOK;
          return spark.sql("select :text", { text: seen.map(String).join(" ") });
        };`,
      "a.mjs": 'export { default } from "./inner.mjs";',
      "inner.mjs": `${counter} export default next;`,
      "b.cjs": 'module.exports = require("./inner.cjs");',
      "inner.cjs": `${counter} module.exports = next;`,
      "c.js": `${counter} module.exports = next;`,
      "esm/package.json": '{ "type": "module" }',
      "esm/d.js": `${counter} export default next;`,
      "data.json": '{ "n": 0 }',
      "options.mjs": "export const options = {};",
      "features/own.steps.mjs": `import { BeforeAll } from "@cucumber/cucumber";
        import { options } from "../options.mjs";
        BeforeAll(() => { process.env.OF_HOOK = "kept"; options.mode = "set-up"; });`,
    },
  );
});
