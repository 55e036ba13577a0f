import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { feature, project } from "../support/project.js";

const command = (line: string) => `When I run the command "${line}"\n`;

test("only a command's own failure satisfies it fails", async () => {
  const scenarios = {
    expected: `${command("node fail.js")}Then it fails with "no depot"`,
    unexpected: command("node fail.js"),
    "no program": `${command("no-such-program")}Then it fails`,
    "no script": `${command("node none.js")}Then it fails`,
    clock: `Given the current time is "2024-01-31"\n${command("spark-submit job.jar")}Then it fails`,
  };
  const files = { "features/a.feature": feature(scenarios), "fail.js": 'console.error("no depot"); process.exit(3)' };
  expect(await project(files).verdicts()).toEqual({
    expected: "passed",
    unexpected: expect.stringMatching(/exit code 3.*no depot/s),
    "no program": expect.stringContaining("no-such-program"),
    "no script": expect.stringContaining("none.js"),
    clock: expect.stringContaining("real clock"),
  });
});

test("the folder stays one argument, whatever its name holds", async () => {
  const steps = `${command("node write.js ${folder}/a.txt")}Then the file "a.txt" exists`;
  const where = project({
    "features/a.feature": feature({ steps }),
    "write.js": 'require("node:fs").writeFileSync(process.argv[2], "")',
  });
  const temporary = join(where.folder, "$HOME & more; (or less)");
  mkdirSync(temporary);
  const run = await where.launch([], { TMPDIR: temporary, TEMP: temporary }).done;
  expect(run).toMatchObject({ code: 0, stdout: expect.stringContaining("1 passed") });
});
