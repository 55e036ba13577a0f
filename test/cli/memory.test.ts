import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { type Case, expectCases } from "../support/cases.js";
import { feature, PASSING, project } from "../support/project.js";

const PAIRS = "range(100000) a, range(100000) b";
const TOO_BIG = /--memory allows.* needs Spark/;
const sql = (text: string) => `When I execute SQL "${text}"`;
const refused = (text: string, says: RegExp = TOO_BIG): Case => [`${sql(text)}\nThen it fails`, says];
const tables = (join: (name: string) => string) => Array.from({ length: 200 }, (_, i) => join(`t${i}`)).join(" ");

test("what would not fit is refused, and the run goes on", async () => {
  const { folder } = await expectCases(
    {
      selected: refused(`select a.id, b.id j from ${PAIRS}`),
      aggregated: refused(`select sum(a.id * b.id) from ${PAIRS}`),
      "on one key": refused(
        "cache table c as select a.id from range(99999) a join range(99999) b on a.id * 0 = b.id * 0",
      ),
      "wide rows": refused("select repeat(string(id), 250000) from range(100000)"),
      "a wide constant": refused("select id, repeat('x', 1000000) from range(100000)"),
      "long arrays": refused("select array_repeat(id, 1000000) from range(100000)"),
      "nested lambdas": refused("select size(transform(sequence(1, 100000), x -> array_repeat(x, 1000000)))"),
      "200 tables": refused(`select 1 from range(2) t ${tables((t) => `, range(2) ${t}`)} where t.id = t0.id`, /no ON/),
      "rows that spill": [
        `${sql("select id, id a, id b, id c from range(3000000)")}\nThen the result has 3,000,000 rows`,
      ],
    },
    {},
    "--memory",
    "160MB",
  );
  expect(readdirSync(folder).sort()).toEqual(["features", "verdicts.json"]);
});

test("DuckDB does not search for the best order of 200 joins", () =>
  expectCases({
    "200 joins": [
      `${sql(`select t.id from range(2) t ${tables((t) => `join range(2) ${t} on ${t}.id = t.id`)}`)}
         Then the result has 2 rows`,
    ],
  }));

test("workers share the bound, and each spills into a folder of its own", () => {
  const spills: Case = [
    `${sql("select id, id a, id b, id c from range(3000000)")}\nThen the result has 3,000,000 rows`,
  ];
  return expectCases(
    {
      one: spills,
      two: spills,
      wide: refused("select repeat(string(id), 250000) from range(9999)", /160 MB .* share/),
    },
    { "sparkin.config.json": '{ "memory": "320MB", "parallel": 2 }' },
  );
});

test.for([
  [["--memory", "lots"], "--memory must be a size such as 512MB"],
  [["--memory", "256MB", "--parallel", "3"], "each of 3 workers needs 128 MB"],
] as const)("%j is bad usage", async ([flags, says]) => {
  const run = await project({ "features/a.feature": feature({ one: PASSING }) }).sparkin(...flags);
  expect(run).toMatchObject({ code: 2, stderr: expect.stringContaining(says) });
});
