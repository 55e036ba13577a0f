import { readdirSync, readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Comparer } from "./comparer.js";

// Each line of queries/*.sql is a query that both engines must answer alike, or that ends in "-- refused".
const folder = new URL("queries/", import.meta.url);
const read = (name) => readFileSync(new URL(name, folder), "utf8");
const tables = read("tables.sql").replace(/^--.*\n/, "");

let comparer: Comparer;
beforeAll(async () => {
  comparer = await Comparer.open();
});
afterAll(() => comparer.close());

test.each(readdirSync(folder).filter((name) => name !== "tables.sql"))("%s", async (name) => {
  const lines = read(name)
    .split("\n")
    .filter((line) => line && !line.startsWith("--"));
  const { differences, refusals } = await comparer.compare(
    lines.map((line) => ({ group: line, query: tables + line, settings: {} })),
  );
  expect
    .soft(differences.map(({ case: one, ...difference }) => `${one.group}: ${JSON.stringify(difference)}`))
    .toEqual([]);
  const refused = new Set(refusals.map((refusal) => refusal.case.group));
  const unexpected = refusals.filter((refusal) => !refusal.case.group.endsWith("-- refused"));
  expect.soft(unexpected.map((refusal) => `${refusal.case.group}: ${refusal.construct}`)).toEqual([]);
  expect.soft(lines.filter((line) => line.endsWith("-- refused") && !refused.has(line))).toEqual([]);
});
