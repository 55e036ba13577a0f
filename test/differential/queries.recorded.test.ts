import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { givenTables } from "./generator/tables.js";
import { recordedSuite } from "./recorded-spark.js";

// Each line of queries/*.sql is a query that both engines must answer alike, or that ends in "-- refused".
const folder = new URL("queries/", import.meta.url);
const read = (name) => readFileSync(new URL(name, folder), "utf8");
const fixture = await givenTables({
  staff: `(${read("tables.sql")} TABLE staff)`,
  teams: `(${read("tables.sql")} TABLE teams)`,
});

test.each(readdirSync(folder).filter((name) => name !== "tables.sql"))("%s", async (name) => {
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
