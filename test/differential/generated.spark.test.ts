import { expect, test } from "vitest";
import { Comparer } from "./comparer.js";
import { Dice } from "./generator/dice.js";
import { constantCases } from "./generator/expressions.js";
import { compareGenerated } from "./generator/generate.js";
import { guardCases } from "./generator/guards.js";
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
  const guards = await comparer.compare(guardCases(new Dice("1"), 300));
  for (const { total, refusals, differences } of [...Object.values(found), constants, guards]) {
    expect.soft(differencesText(differences, 3).join("\n")).toBe("");
    expect.soft(refusals.length).toBeLessThan(total / 2);
  }
});
