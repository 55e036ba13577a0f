import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { givenTables } from "./generator/tables.js";
import { recordedSuite } from "./recorded-spark.js";

// Each line of queries/*.sql is a query that both engines must answer alike, or that ends in "-- refused".
const folder = new URL("queries/", import.meta.url);
const read = (name) => readFileSync(new URL(name, folder), "utf8");

const fixture = await givenTables({
  staff: `VALUES
    (1, 'Ann', 10, 120.50, DATE'2019-03-01', NULL, array('go', 'sql'), named_struct('town', 'Ely', 'floor', 2)),
    (2, 'Bo', 10, 80.00, DATE'2021-07-15', 1, array('sql'), named_struct('town', 'Hull', 'floor', NULL)),
    (3, 'Cy', 20, NULL, DATE'2021-07-15', 1, array(), NULL),
    (4, 'Di', NULL, 80.00, NULL, 2, NULL, named_struct('town', 'Ely', 'floor', 1)),
    (5, NULL, 40, 0.00, DATE'2024-02-29', 9, array('c', NULL), named_struct('town', NULL, 'floor', 0))
    t(id, name, team, pay, hired, boss, skills, desk)`,
  teams: `VALUES (10, 'Data', 2, '7'), (20, 'Web', 0, '8'), (30, 'Ops', 5, 'n/a'), (NULL, 'None', 1, '9')
    t(team, title, seats, code)`,
});

test.each(readdirSync(folder))("%s", async (name) => {
  const lines = read(name)
    .split("\n")
    .filter((line) => line && !line.startsWith("--"));
  const { comparer } = recordedSuite(`queries/${name.replace(".sql", "")}`, { fixture });
  const { differences, refusals } = await comparer.compare(
    lines.map((line) => ({ group: line, query: line.replace(/ -- refused$/, ""), settings: {} })),
  );
  expect
    .soft(differences.map(({ case: one, ...difference }) => `${one.group}: ${JSON.stringify(difference)}`))
    .toEqual([]);
  const refused = new Set(refusals.map((refusal) => refusal.case.group));
  const unexpected = refusals.filter((refusal) => !refusal.case.group.endsWith("-- refused"));
  expect.soft(unexpected.map((refusal) => `${refusal.case.group}: ${refusal.construct}`)).toEqual([]);
  expect.soft(lines.filter((line) => line.endsWith("-- refused") && !refused.has(line))).toEqual([]);
});
