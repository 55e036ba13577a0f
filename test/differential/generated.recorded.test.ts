import { test } from "vitest";
import { expectAgreement } from "./agreement.js";
import { Dice } from "./generator/dice.js";
import { constantCases, generateExpressions } from "./generator/expressions.js";
import { guardCases } from "./generator/guards.js";
import { generateQueries } from "./generator/queries.js";
import { generatorTables } from "./generator/tables.js";
import { recordedSuite } from "./recorded-spark.js";

const fixture = await generatorTables();

test("generated expressions are answered as on Spark", async () => {
  const { comparer, keptCases } = recordedSuite("generated/expressions", { fixture });
  const cases = await keptCases(() => generateExpressions(new Dice("e1"), fixture.facts, 2000));
  expectAgreement("expressions", await comparer.compare(cases));
});

test("a function of constants is a constant where it is one on Spark", async () => {
  const { comparer } = recordedSuite("generated/constants");
  expectAgreement("constants", await comparer.compare(constantCases(fixture.facts)));
});

test("generated queries are answered as on Spark", async () => {
  const { comparer } = recordedSuite("generated/queries", { fixture, harmless: true });
  expectAgreement("queries", await comparer.compare(generateQueries(new Dice("q1"), 150)));
});

test("generated guards shield an error only where they do on Spark", async () => {
  const { comparer } = recordedSuite("generated/guards", { fixture, harmless: true });
  expectAgreement("guards", await comparer.compare(guardCases(new Dice("1"), 300)));
});
