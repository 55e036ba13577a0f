import { expect, onTestFinished, test, vi } from "vitest";
import { feature, PASSING, project } from "../support/project.js";

function watching(files: Record<string, string>) {
  const scratch = project(files);
  const { child, done } = scratch.launch(["--watch"]);
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  onTestFinished(async () => {
    child.kill();
    await done;
  });
  const until = (text: string) => vi.waitFor(() => expect(output).toContain(text), { timeout: 60_000, interval: 10 });
  const save = (name: string, text: string, expected: string) => {
    output = "";
    scratch.write(name, text);
    return until(expected);
  };
  return { ...scratch, child, done, until, save };
}

const runs = (job: string, result: number) => `When I run "${job}"\n    Then the query result is "${result}"`;
const steps = (word: string) =>
  `import { Given } from "sparkin";\nimport "../lib/word.js";\nGiven("${word}", () => {});\n`;

test("a save runs only the scenarios that it touches", async () => {
  const { until, save, child, done, leftovers } = watching({
    "features/a.feature": feature({
      Sql: runs("one.sql", 1),
      Fixture: `Given a table "t" from the file "rows.csv"\n    ${runs("count.sql", 1)}`,
      Script: runs("job.ts", 3),
    }),
    "features/b.feature": feature({ Again: runs("one.sql", 1), Inline: PASSING }),
    "features/one.sql": "SELECT 1",
    "features/count.sql": "SELECT count(*) FROM t",
    "features/rows.csv": "n\n1\n",
    "features/job.ts":
      'import { sql } from "sparkin";\nimport { n } from "./n.js";\nexport default () => sql`SELECT ${n}`;',
    "features/n.ts": "export const n: number = 3;",
  });
  await until("5 scenarios: 5 passed");
  await until("Watching");
  await save("features/one.sql", "SELECT 2", "2 scenarios: 2 failed");
  await save("features/one.sql", "SELECT 1", "2 scenarios: 2 passed");
  await save("features/rows.csv", "n\n1\n2\n", "1 scenario: 1 failed");
  await save("features/n.ts", "export const n: number = 4;", "1 scenario: 1 failed");
  await save("features/b.feature", "Feature: x\n  Scenario: y\n    Given a\n  oops", "b.feature:4 does not parse");
  await save("features/one.sql", "SELECT  1", "1 scenario: 1 passed");
  await save("features/b.feature", feature({ New: runs("new.sql", 1) }), 'cannot find the job "new.sql"');
  await save("features/new.sql", "SELECT 1", "1 scenario: 1 passed");
  await save("features/c.feature", feature({ Added: PASSING, Too: PASSING }), "2 scenarios: 2 passed");
  child.kill("SIGINT");
  if (process.platform !== "win32") expect((await done).code).toBe(130);
  expect(leftovers()).toEqual([]);
});

test("steps and configuration are loaded again, and may be broken meanwhile", async () => {
  const { until, save } = watching({
    "features/a.feature": feature({ Own: "Given this" }),
    "features/own.steps.ts": steps("that"),
    "lib/word.ts": "",
  });
  const saveAndWait = async (name: string, text: string, expected: string) => {
    await until("Watching");
    await save(name, text, expected);
  };
  await until("1 undefined");
  await saveAndWait("features/own.steps.ts", steps("this"), "1 passed");
  await saveAndWait("lib/word.ts", "const broken = (", "cannot load");
  await saveAndWait("lib/word.ts", "", "1 passed");
  await saveAndWait("sparkin.config.json", "{", "is not valid JSON");
  await saveAndWait("sparkin.config.json", "{}", "1 passed");
});
