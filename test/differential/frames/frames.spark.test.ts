import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { FLOORS } from "../floors.js";
import { Dice } from "../generator/dice.js";
import { comparePrograms } from "./compare.js";
import { generatePrograms } from "./programs.js";

/** Programs that seeds seldom make, with a blank line between two. */
const HARD = readFileSync(new URL("hard-programs.txt", import.meta.url), "utf8")
  .split(/\r?\n\r?\n/)
  .map((text) => ({ lines: text.split(/\r?\n/).filter((line) => line.startsWith("f")), ordered: false }));

test("generated DataFrame programs mean what they do in a classic session", async () => {
  const { total, differences, refusals } = await comparePrograms([...generatePrograms(new Dice("f1"), 200), ...HARD]);
  expect.soft(differences.join("\n\n")).toBe("");
  expect((100 * (total - refusals.length)) / total).toBeGreaterThanOrEqual(FLOORS.frames);
});
