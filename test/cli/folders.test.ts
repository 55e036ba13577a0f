import { join } from "node:path";
import { expect, test } from "vitest";
import { AWKWARD, FILE_SCENARIOS, projectIn } from "../support/awkward-folder.js";
import { feature, project } from "../support/project.js";

test("the names of the project's folder and the temporary folder are never globs", async () => {
  const sparkin = await projectIn(AWKWARD, FILE_SCENARIOS);
  const { output } = await sparkin("a.feature", "--engine", "embedded", "--coverage");
  expect(output).toContain("11 scenarios: 11 passed");
  expect(output).toMatch(/copy\.ts +\d+\/\d+ 100%/);
});

test.for(["missing", "a.feature"])("a temporary folder that is %s gives way to the system's", async (name) => {
  const where = project({ "a.feature": feature({ folder: FILE_SCENARIOS["the scenario's folder"] }) });
  const temporary = join(where.folder, name);
  const run = await where.launch(["a.feature", "--coverage"], { TMPDIR: temporary, TEMP: temporary }).done;
  expect(run).toMatchObject({ code: 0, stderr: "" });
});
