import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { generatedFiles } from "../../scripts/generated-files.js";
import { FAMILIES } from "../../src/engine/embedded/functions/function-table.js";

test("the list of functions and the steps for editors are up to date (npm run docs rewrites them)", () => {
  for (const [file, text] of generatedFiles()) expect(readFileSync(file, "utf8")).toBe(text);
});

test("each function has one entry, with examples", () => {
  const entries = Object.values(FAMILIES).flat();
  const names = entries.flatMap((entry) => entry.names);
  expect(names.filter((name, i) => names.indexOf(name) < i)).toEqual([]);
  expect(entries.filter((entry) => entry.examples.length === 0)).toEqual([]);
});
