import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { blocksOf } from "../support/manual.js";
import { feature, PASSING, project } from "../support/project.js";

const STEPS = 'import { Given } from "sparkin"; Given("{int} parcels are due", () => {});';

test.for([[], ["--parallel", "2"], ["--update"], ["--name", "good"], ["mutate"]])(
  "a lost step of the project's own stops the run: %j",
  async (flags) => {
    const text = feature({ good: PASSING, lost: `Gvien 2 parcels are due\n${PASSING}` });
    const run = await project({ "features/a.feature": text, "features/a.steps.ts": STEPS }).sparkin(...flags);
    expect(run.stderr).toMatch(/^sparkin: features.a\.feature:6: .*"Given".*\n +Gvien 2 parcels are due\n$/);
    expect([run.code, run.stdout]).toEqual([2, ""]);
  },
);

test("what has nothing to run is an error only where it is chosen, and prose alone gets a notice", async () => {
  const scratch = project({
    "features/a.feature": `${feature({ good: PASSING })}@later\nScenario: to do\n`,
    "features/b.feature": "@later\nFeature: Not begun",
    "features/c.feature": "Feature: About these features\nThey are about parcels.",
  });
  const all = await scratch.sparkin();
  expect(all.stderr).toMatch(/b\.feature has no scenario[\s\S]*a\.feature:6: this scenario has no steps/);
  expect(all.code).toBe(2);
  const some = await scratch.sparkin("--tags", "not @later");
  expect(some).toMatchObject({ code: 0, stderr: expect.stringMatching(/c\.feature has no scenario/) });
});

test("each line that is asked for must pick a scenario", async () => {
  const outline = 'Scenario Outline: o\nWhen I execute SQL "select <n>"\nExamples:\n| n |\n| 1 |\n| 2 |';
  const scratch = project({ "a.feature": feature({ good: PASSING }) + outline });
  expect((await scratch.sparkin("a.feature:2:10")).stdout).toMatch(/^2 scenarios: 2 passed/);
  const run = await scratch.sparkin("a.feature:5", "a.feature:3");
  expect(run).toMatchObject({ code: 2, stderr: expect.stringMatching(/a\.feature:3: no scenario found .* such as 2/) });
});

test("a feature is decoded as a fixture is", async () => {
  const text = (name: string) =>
    feature({
      [name]: `When I execute SQL "select length('Müller') * 1000 + ascii('ü')"\nThen the query result is "6252"`,
    });
  const files = {
    windows: Buffer.from(text("windows"), "latin1"),
    marked: Buffer.from(`\ufeff${text("marked")}`, "utf16le"),
    unmarked: Buffer.from(text("unmarked"), "utf16le").swap16(),
    mac: Buffer.from(text("mac").replaceAll("\n", "\r")),
  };
  const scratch = project();
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(scratch.folder, `${name}.feature`), bytes);
  expect(await scratch.verdicts(".", "--update")).toEqual({
    windows: "passed",
    marked: "passed",
    unmarked: "passed",
    mac: "passed",
  });
  expect(readFileSync(join(scratch.folder, "marked.feature"))).toEqual(files.marked);
  writeFileSync(join(scratch.folder, "other.feature"), Buffer.from("Feature: a\n\xcf\xf0\xe8\xe2\xe5\xf2", "latin1"));
  expect(await scratch.sparkin(".")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("other.feature:2: the encoding"),
  });
});

test("types written as other tools want them get a hint, and an honest name stays quiet", async () => {
  const given = (rows: string, column: string) =>
    `Given a table "t":\n${rows}\nWhen I execute SQL "select ${column} from t"`;
  const { stdout, stderr } = await project({
    "features/a.feature": feature({
      fails: given("| due date |\n| 2024-01-01 |", "due"),
      passes: given("| int | string |\n| id | name |", "*"),
      arrives: 'Given a stream "s":\n| id |\n| 1 |\nWhen these rows arrive in "s":\n| id int |\n| 2 |',
      honest: given("| order date |\n| 2024-01-01 |", "`order date`"),
    }),
  }).sparkin();
  expect(stdout).toMatch(/Hint: features.a\.feature:4: .*"due: date"[\s\S]*2 passed, 2 failed/);
  expect(stderr).toMatch(/^sparkin: features.a\.feature:9: .*\| id: int \| name: string \|\n.*"id: int"\n$/);
});

test("the manual's example gives the manual's error", async () => {
  const [example, error] = blocksOf("docs/features.md");
  const { stderr } = await project({ [example.file]: example.code }).sparkin();
  expect(stderr.replaceAll("\\", "/")).toBe(error.code);
});
