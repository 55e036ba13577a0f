import { expect, test } from "vitest";
import { Comparer } from "./comparer.js";
import { constantCases } from "./generator/expressions.js";
import { compareGenerated } from "./generator/generate.js";
import { generatorTables } from "./generator/tables.js";
import { differencesText } from "./report.js";

test("generated expressions and queries are answered as on Spark", async ({ onTestFinished }) => {
  const fixture = await generatorTables();
  const comparer = await Comparer.open({ fixture });
  onTestFinished(() => comparer.close());
  const found = await compareGenerated(comparer, fixture.facts, {
    seed: 1,
    expressions: 2000,
    queries: 150,
    shrunk: 2,
  });
  const constants = await comparer.compare(constantCases(fixture.facts));
  for (const { total, refusals, differences } of [...Object.values(found), constants]) {
    expect.soft(differencesText(differences, 3).join("\n")).toBe("");
    expect.soft(refusals.length).toBeLessThan(total / 2);
  }
});
