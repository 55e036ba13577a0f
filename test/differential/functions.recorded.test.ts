import { test } from "vitest";
import { EXAMPLE_ROWS } from "../../src/engine/embedded/functions/definition.js";
import { FAMILIES } from "../../src/engine/embedded/functions/function-table.js";
import { expectAgreement } from "./agreement.js";
import { compareFunctions } from "./functions.js";
import { pairCases } from "./pair-cases.js";
import { recordedSuite } from "./recorded-spark.js";
import { textCases } from "./text-cases.js";

test.each(Object.entries(FAMILIES))("%s: the embedded engine answers as Spark does", async (family, entries) => {
  const { comparer } = recordedSuite(`functions/${family}`, { common: EXAMPLE_ROWS });
  expectAgreement(family, await compareFunctions(comparer, entries, { seed: 1, variations: 4 }));
});

test("two types meet as they do on Spark", async () => {
  const { comparer, keptCases } = recordedSuite("generated/pairs");
  expectAgreement("pairs", await comparer.compare(await keptCases(() => pairCases(comparer, 400, 1))));
});

test("random patterns, formats and addresses mean what they do on Spark", async () => {
  const { comparer } = recordedSuite("generated/texts");
  expectAgreement("texts", await comparer.compare(textCases(700, 1)));
});
