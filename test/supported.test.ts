import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { PAGE, withFunctionList } from "../scripts/write-supported.js";
import { FAMILIES } from "../src/engine/embedded/functions/function-table.js";

test("the manual lists the functions of the table (npm run docs rewrites it)", () => {
  const page = readFileSync(PAGE, "utf8");
  expect(page).toBe(withFunctionList(page));
});

test("each function has one entry, with examples", () => {
  const entries = Object.values(FAMILIES).flat();
  const names = entries.flatMap((entry) => entry.names);
  expect(names.filter((name, i) => names.indexOf(name) < i)).toEqual([]);
  expect(entries.filter((entry) => entry.examples.length === 0)).toEqual([]);
});
