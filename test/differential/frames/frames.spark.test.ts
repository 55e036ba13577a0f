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
  const generated = generatePrograms(new Dice("f1"), 100);
  const { differences, refusals } = await comparePrograms([...generated, ...HARD]);
  expect.soft(differences.join("\n\n")).toBe("");
  const answered = generated.filter((program) => !refusals.has(program));
  expect((100 * answered.length) / generated.length).toBeGreaterThanOrEqual(FLOORS.frames);
});
