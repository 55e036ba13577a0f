import { expect, test } from "vitest";
import { project } from "../support/project.js";
import { STRONG, WEAK } from "../support/sizes.js";

async function statuses(files: Record<string, string>, engine: string) {
  const { sparkin, read } = project(files);
  await sparkin("mutate", "--engine", engine, "--json", "out/mutants.json");
  const { mutants } = JSON.parse(read("out/mutants.json")).files["features/size.sql"];
  return mutants.map(({ replacement, status }) => `${replacement}: ${status}`);
}

test("one order leaves the boundary's mutant alive, three more kill it, and the engines agree", async () => {
  const [weak, strong] = [await statuses(WEAK, "embedded"), await statuses(STRONG, "embedded")];
  expect(weak).toContain("amount > 100: Survived");
  expect(strong).toContain("amount > 100: Killed");
  expect(strong.filter((mutant) => !mutant.endsWith("Killed"))).toEqual([]);
  expect([await statuses(WEAK, "spark"), await statuses(STRONG, "spark")]).toEqual([weak, strong]);
});
