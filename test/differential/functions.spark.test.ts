import { afterAll, beforeAll, expect, test } from "vitest";
import { FAMILIES } from "../../src/engine/embedded/functions/function-table.js";
import { Comparer } from "./comparer.js";
import { compareFunctions } from "./functions.js";
import { pairCases } from "./pair-cases.js";
import { differencesText } from "./report.js";
import { textCases } from "./text-cases.js";

let comparer: Comparer;
beforeAll(async () => {
  comparer = await Comparer.open();
});
afterAll(() => comparer.close());

test.each(Object.entries(FAMILIES))("%s: the embedded engine answers as Spark does", async (_, entries) => {
  const { total, refusals, differences } = await compareFunctions(comparer, entries, { seed: 1, variations: 4 });
  expect(differencesText(differences, 3).join("\n")).toBe("");
  expect(refusals.length).toBeLessThan(total / 2);
});

test("two types meet as they do on Spark", async () => {
  const { differences } = await comparer.compare(await pairCases(comparer, 400, 1));
  expect(differencesText(differences, 3).join("\n")).toBe("");
});

test("random patterns, formats and addresses mean what they do on Spark", async () => {
  const { total, refusals, differences } = await comparer.compare(textCases(700, 1));
  expect(differencesText(differences, 3).join("\n")).toBe("");
  expect(refusals.length).toBeLessThan(total / 2);
});
