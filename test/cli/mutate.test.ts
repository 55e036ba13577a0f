import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openPage } from "../support/browser.js";
import { FAILING, feature, PASSING, project } from "../support/project.js";
import { SIZE_SQL, STRONG, sizeSteps, WEAK } from "../support/sizes.js";

test("a survivor has its line, its change and the row that would catch it", async () => {
  const { sparkin, read, leftovers } = project(WEAK);
  const run = await sparkin("mutate", "--min-score", "90");
  expect(run.stdout).toContain(`Survived: ${join("features", "size.sql")}:1:22
  - SELECT id, CASE WHEN amount >= 100 THEN 'large' ELSE 'small' END AS size FR…
  + SELECT id, CASE WHEN amount > 100 THEN 'large' ELSE 'small' END AS size FRO…
  To catch it, add a row where amount is exactly 100.`);
  expect(run.stdout).toContain("9 mutants: 4 caught, 3 survived, 2 not reached; score 44%");
  expect(run.code).toBe(1);
  expect(read("features/size.sql")).toBe(SIZE_SQL);
  expect(leftovers()).toEqual([]);
  const idle = project({ ...STRONG, "features/idle.sql": "SELECT 1 + 1" });
  expect(await idle.sparkin("mutate", "--min-score", "100", "--jobs", "features")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("idle.sql is left as it is: no scenario ran"),
  });
});

test("only the scenarios that reach a change run, and none after the first that notices", async () => {
  const { sparkin, read } = project({
    ...WEAK,
    "features/size.feature": feature({
      Large: sizeSteps("500 paid large"),
      Small: sizeSteps("1 paid small"),
      Other: PASSING,
    }),
    "features/count.steps.ts": `import { appendFileSync } from "node:fs";
      import { Before } from "sparkin";
      Before(({ pickle }) => appendFileSync("ran.txt", pickle.name + "\\n"));`,
  });
  await sparkin("mutate", "--json", "m.json");
  const { mutants } = JSON.parse(read("m.json")).files["features/size.sql"];
  expect(mutants.find(({ replacement }) => replacement === "NULL")).toMatchObject({
    coveredBy: ["2"],
    killedBy: ["2"],
  });
  const ran = read("ran.txt").trim().split("\n");
  const everyPair = mutants.reduce((sum, { coveredBy }) => sum + coveredBy.length, 0);
  // All three run at first. The two that run the job do so twice more unchanged.
  expect(ran.length).toBeLessThan(3 + 2 + 2 + everyPair);
  expect(ran.filter((name) => name === "Other").length).toBe(1);
});

test("an invalid or refused mutant is not caught, and an error that a row causes is", async () => {
  const { sparkin, read } = project({
    "features/a.feature": feature({
      Invalid: 'When I run "invalid.sql"\n    Then the result has 1 row',
      Expected: 'When I run "expected.sql"\n    Then it fails with "DIVIDE_BY_ZERO"',
      Row: 'When I run "row.sql"\n    Then the result has 1 row',
      Refused: 'When I run "refused.sql"\n    Then the query result is "0"',
    }),
    "features/invalid.sql": "SELECT timestamp_millis(id * id) FROM range(1)",
    "features/expected.sql": "SELECT timestamp_millis(id * id), id / id FROM range(1)",
    "features/row.sql": "SELECT id * id FROM range(1)",
    "features/refused.sql": "SELECT id FROM range(1) ORDER BY id - id LIMIT 1",
  });
  await sparkin("mutate", "--json", "m.json");
  const { files } = JSON.parse(read("m.json"));
  const status = (job, change) =>
    files[`features/${job}.sql`].mutants.find(({ replacement }) => replacement === change).status;
  expect([status("invalid", "id / id"), status("expected", "id / id"), status("row", "id / id")]).toEqual([
    "CompileError",
    "CompileError",
    "Killed",
  ]);
  expect(status("refused", "2")).toBe("RuntimeError");
});

test("a SQL file that a step reads and runs is covered and mutated", async () => {
  const { sparkin } = project({
    ...WEAK,
    "features/size.feature": WEAK["features/size.feature"].replace('I run "size.sql"', "it is sized"),
    "features/own.steps.ts": `import { readFileSync } from "node:fs";
      import { When } from "sparkin";
      When("it is sized", async function () { this.result = await this.spark.sql(readFileSync("features/size.sql", "utf8")); });`,
  });
  expect((await sparkin("mutate")).stdout).toContain("9 mutants: 4 caught, 3 survived, 2 not reached");
  expect((await sparkin("--coverage")).stdout).toMatch(/^All +1\/1 100% +2\/4 +50%$/m);
});

test("it needs a green run and a SQL job", async () => {
  const red = await project({ ...WEAK, "features/b.feature": feature({ Red: FAILING }) }).sparkin("mutate");
  expect([red.code, red.stderr]).toEqual([1, expect.stringContaining("starts from a green run")]);
  const none = await project({ "features/b.feature": feature({ Inline: PASSING }) }).sparkin("mutate");
  expect([none.code, none.stderr]).toEqual([2, expect.stringContaining("no scenario ran a .sql job file")]);
});

test("the page shows the survivors, and markup stays text", async () => {
  const markup = "</script><img src=x onerror=alert(1)><!--";
  const { sparkin, folder } = project({
    "features/size.sql": SIZE_SQL.replace("small", markup),
    "features/size.feature": feature({ [markup]: sizeSteps("500 paid large") }),
  });
  await sparkin("mutate");
  const page = await openPage(join(folder, "reports/mutation/index.html"));
  await page.getByRole("link", { name: "size.sql" }).first().click();
  await page.getByText("Survived (3)").waitFor();
  expect(await page.locator("code").first().innerText()).toContain(markup);
  await page.locator("svg.mutant-dot.Survived").first().click();
  await page.getByText("a row where amount is exactly 100").first().waitFor({ state: "attached" });
  expect(await page.locator("img").count()).toBe(0);
});

test.for([2, 4])("a scenario that fails from its run %i on gives no score, and leaves no old one", async (run) => {
  const scratch = project({
    ...WEAK,
    "old.json": "{}",
    "features/own.steps.ts": `import { Before } from "sparkin";
      let runs = 0;
      Before(() => { if (++runs >= ${run}) throw new Error("it is there already"); });`,
  });
  const { code, stderr } = await scratch.sparkin("mutate", "--json", "old.json");
  expect(stderr).toMatch(/size\.feature:2: .* again on the unchanged job[\s\S]*it is there already/);
  expect([code, existsSync(join(scratch.folder, "old.json"))]).toEqual([2, false]);
});
