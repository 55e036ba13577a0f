import { describe, expect, test } from "vitest";
import { feature, project } from "../support/project.js";
import { STRONG, WEAK } from "../support/sizes.js";

const gapsIn = (output: string) =>
  [...output.matchAll(/^features.\w+\.\w+:(\d+) {2}(.*)/gm)].map(([, line, lack]) => `${line} ${lack}`);

const TABLES = `Given a table "orders":
      | id | customer | amount | tags: array<int> |
      | 1  | 1        | 10     | [1, 2] |
      | 2  | 1        | 0      | []     |
      | 3  | 9        | null   | [2]    |
    And a table "customers":
      | id | country |
      | 1  | GB      |
    And a stored table "stock":
      | id | amount |
      | 1  | 5      |`;

/** Each job, and what its scenario leaves uncovered. */
const JOBS: Record<string, [sql: string, ...gaps: string[]]> = {
  joins: [
    "SELECT o.id FROM orders o\nFULL JOIN customers c ON c.id = o.customer\nAND c.country = 'GB'",
    "2 no row of customers went unmatched",
    "3 no row that got this far made c.country = 'GB' false or null",
  ],
  guarded: [
    "SELECT CASE WHEN amount = 0 THEN 0\nWHEN 10 / amount > 5 THEN if(id = 1, 1, 2)\nEND, coalesce(amount, id, -1) FROM orders",
    "2 no row took WHEN 10 / amount > 5",
    "2 no row made id = 1 true",
    "2 no row made id = 1 false or null",
    "3 no row fell back on -1",
  ],
  filtered: ["SELECT if(amount IS NULL, 0, 1) FROM orders WHERE amount >= 0", "1 no row made amount IS NULL true"],
  grouped: [
    "SELECT if(customer = 1, 'a', 'b') AS k, if(count(*) > 2, sum(if(amount > 0, 1, 0)), 0) AS n\nFROM orders GROUP BY ALL HAVING n = 0",
    "1 no row made count(*) > 2 true",
    "2 no row made n = 0 false or null",
  ],
  tables: [
    "WITH none AS (SELECT * FROM orders LIMIT 0),\nidle AS (SELECT 1)\nSELECT * FROM none",
    "1 this statement never gave a row",
    "1 none never gave a row",
    "2 nothing reads idle",
  ],
  correlated: [
    "SELECT id FROM orders o WHERE EXISTS (SELECT 1 FROM customers c\nWHERE c.id = o.customer AND o.id < 5)",
    "2 no row that got this far made o.id < 5 false or null",
  ],
  lambda: [
    "SELECT transform(tags, t -> CASE t WHEN 1 THEN 'a' WHEN 3 THEN 'c' ELSE 'b' END) FROM orders",
    "1 no row took WHEN 3",
  ],
  merge: [
    `MERGE INTO stock s USING orders o ON s.id = o.id
     WHEN MATCHED AND o.amount = 0 THEN DELETE
     WHEN MATCHED THEN UPDATE SET amount = s.amount + o.amount
     WHEN NOT MATCHED THEN INSERT (id, amount) VALUES (o.id, o.amount)
     WHEN NOT MATCHED BY SOURCE THEN DELETE;
     DELETE FROM stock WHERE id > 7`,
    "2 no row took WHEN MATCHED AND o.amount = 0 THEN",
    "5 no row took WHEN NOT MATCHED BY SOURCE THEN",
    "6 this statement never gave a row",
    "6 no row made id > 7 true",
  ],
};

describe.each(["embedded", "spark"])("on %s", (engine) => {
  test("one order leaves branches uncovered, and three more cover them", async () => {
    const weak = await project(WEAK).sparkin("--coverage", "--engine", engine);
    expect(weak.stdout).toMatch(/^All +1\/1 100% +2\/4 +50%$/m);
    expect(gapsIn(weak.stdout)).toEqual(["1 no row made status = 'paid' false or null", "1 no row took ELSE 'small'"]);
    expect(weak.code).toBe(0);
    const strong = await project(STRONG).sparkin("--min-coverage", "100", "--engine", engine);
    expect(strong.stdout).toMatch(/^All +1\/1 100% +4\/4 100%$/m);
    expect(strong.code).toBe(0);
  });

  test("each kind of branch counts only when a row took it, and no write is repeated", async () => {
    const merged = `\n    Then the table "stock" is:\n      | id | amount |\n      | 1 | 15 |\n      | 2 | 0 |\n      | 3 | null |`;
    const names = Object.keys(JOBS);
    const steps = names.map((name) => [
      name,
      `${TABLES}\n    When I run "${name}.sql"${name === "merge" ? merged : ""}`,
    ]);
    const run = await project({
      "features/a.feature": feature(Object.fromEntries(steps)),
      ...Object.fromEntries(names.map((name) => [`features/${name}.sql`, JOBS[name][0]])),
    }).sparkin("--coverage", "--engine", engine);
    expect(run.stdout).toContain(`${names.length} passed`);
    expect(gapsIn(run.stdout)).toEqual(names.toSorted().flatMap((name) => JOBS[name].slice(1)));
  });
});

test("a pipe, a script and a function that Spark ran count as not covered", async () => {
  const jobs = {
    pipe: "FROM range(1) |> SELECT CASE WHEN id > 5 THEN 'big' ELSE 'small' END AS size",
    script: "BEGIN IF 1 > 2 THEN SELECT 1; ELSE SELECT 2; END IF; END",
    sized: "CREATE TEMPORARY FUNCTION sized(n INT) RETURNS INT RETURN if(n > 5, 1, 2)",
  };
  const run = await project({
    "features/a.feature": feature(
      Object.fromEntries(Object.keys(jobs).map((name) => [name, `When I run "${name}.sql"`])),
    ),
    ...Object.fromEntries(Object.entries(jobs).map(([name, sql]) => [`features/${name}.sql`, sql])),
  }).sparkin("--min-coverage", "1", "--engine", "spark");
  expect(run.stdout).toMatch(/3 passed[\s\S]*^All +0\/3 +0% +0\/6 +0%$/m);
  expect(run.code).toBe(1);
});
