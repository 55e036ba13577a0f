import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { feature, project } from "../../support/project.js";

const run = (sql: string) => `When I execute SQL "${sql}"`;
const one = (sql: string, steps: string) => feature({ S: `${run(sql)}\n${steps}` });
const outline = (sql: string, table: string) =>
  `Feature: F\nScenario Outline: O\n${run(sql)}\nThen the result is:\n${table}\nExamples:\n| x |\n| 1 |\n| 2 |\n`;
const OUTDATED = one("select 1 n", "Then the result is:\n| n |\n| 0 |");

/** A feature, and the reason why it is left as it is. */
const DECLINED: Record<string, [feature: string, reason: string]> = {
  contains: [one("select 1 n", "Then the result contains:\n| n |\n| 2 |"), '4: "contains" lists only some'],
  column: [one("select 1 n", "Then the result is:\n| m |\n| 1 |"), "4: the columns differ"],
  type: [one("select 1 n", "Then the result is:\n| n: string |\n| 1 |"), "4: the columns differ"],
  extra: [one("select 1 n, 2 m", "Then the result is exactly:\n| n |\n| 1 |"), "4: the columns differ"],
  twins: [one("select 1 n, 2 N", "Then the result is:"), "4: two columns have one name"],
  many: [one("select * from range(1001)", "Then the result is:"), "4: it would grow by 1001 rows"],
  folder: [one("select '${folder}/x' n", "Then the result is:"), "4: a value holds the scenario's folder"],
  option: [one("select 1 n", 'Then the result is, with "m" in any order:'), "4: the new table would not pass"],
  rowOrder: [
    one("select * from range(3) group by id", "Then the result is, in order:"),
    "4: the embedded engine does not vouch",
  ],
  arrayOrder: [
    one("select collect_set(id) n from range(3)", "Then the result is:"),
    "4: the embedded engine does not vouch",
  ],
  refusal: [one("select xpath('a', 'b')", "Then the result is:"), "3: the embedded engine does not vouch"],
  error: [one("select nothing", "Then the result is:"), "3: the failure is not one"],
  count: [one("select 1 n", "Then the result has 2 rows\nAnd the result is:"), "4: the failure is not one"],
  docString: [one("select 1 n", 'Then the result is:\n"""\n1\n"""'), "4: the failure is not one"],
  undefined: [one("select 1 n", "And I dance\nThen the result is:"), "4: the step is undefined"],
  placeholder: [outline("select 5 n", "| n |\n| <x> |"), "4: the table holds the outline's placeholder <x>"],
  lookalike: [outline("select '<' || 'x>' n", "| n |"), "4: a value holds <x>"],
  examples: [outline("select <x> n", "| n |"), "4: the examples of this outline give different rows"],
  onePasses: [outline("select <x> n", "| n |\n| 1 |"), "4: the examples of this outline give different rows"],
  leftOut: [
    `Feature: F\nBackground:\n${run("select 1 n")}\nThen the result is:\nScenario: A\n${run("select 1")}\n@slow\nScenario: B\n${run("select 1")}\n`,
    "4: not all of the scenarios that share this Background ran",
  ],
};

test("--update says what it will not rewrite, and rewrites the rest", async () => {
  const files = Object.entries(DECLINED).map(([name, [text]]) => [`${name}.feature`, text]);
  const scratch = project({ ...Object.fromEntries(files), "outdated.feature": OUTDATED });
  const { code, stdout } = await scratch.sparkin(".", "--update", "--tags", "not @slow");
  for (const [name, [text, reason]] of Object.entries(DECLINED)) {
    expect.soft(scratch.read(`${name}.feature`)).toBe(text);
    expect.soft(stdout.match(new RegExp(`^Not updated ${name}\\..*`, "m"))?.[0], name).toContain(`.feature:${reason}`);
  }
  expect(scratch.read("outdated.feature")).toBe(OUTDATED.replace("| 0 |", "| 1 |"));
  expect(stdout).toContain(`1 table updated; ${files.length} failing steps left`);
  expect(code).toBe(1);
});

test("a feature that changed during the run, or is not UTF-8, is kept", async () => {
  const edited = `${OUTDATED}And I save the feature\n`;
  const scratch = project({
    "edited.feature": edited,
    "save.steps.mjs": `import { appendFileSync } from "node:fs"; import { When } from "sparkin";
      When("I save the feature", () => appendFileSync("edited.feature", "# saved"));`,
  });
  const latin = Buffer.from(`# café\n${OUTDATED}`, "latin1");
  writeFileSync(join(scratch.folder, "latin.feature"), latin);
  const { code, stdout } = await scratch.sparkin(".", "--update");
  expect(stdout).toContain("Not updated edited.feature:4: the file changed during the run");
  expect(stdout).toContain("Not updated latin.feature:5: the file is not UTF-8");
  expect(scratch.read("edited.feature")).toBe(`${edited}# saved`);
  expect(readFileSync(join(scratch.folder, "latin.feature"))).toEqual(latin);
  expect(readdirSync(scratch.folder).sort()).toEqual(["edited.feature", "latin.feature", "save.steps.mjs"]);
  expect(code).toBe(1);
});

test("as a key of the configuration, it keeps links and modes, a format's output, and a hook's failure", async () => {
  const scratch = project({
    "sparkin.config.json": '{ "update": true }',
    "kept/a.feature": OUTDATED,
    "features/a.steps.mjs": `import { After } from "sparkin"; After(() => { throw new Error("no"); });`,
  });
  const [real, link] = ["kept/a.feature", "features/a.feature"].map((name) => join(scratch.folder, name));
  chmodSync(real, 0o640);
  const { mode } = statSync(real);
  // Windows lets only an administrator make one.
  const linked = process.platform !== "win32";
  if (linked) symlinkSync(real, link);
  const { code, stdout, stderr } = await scratch.sparkin("features", ...(linked ? [] : ["kept"]), "--format", "json");
  expect(scratch.read("kept/a.feature")).toContain("| 1 |");
  expect([statSync(real).mode, linked && lstatSync(link).isSymbolicLink()]).toEqual([mode, linked]);
  expect(JSON.parse(stdout)).toHaveLength(1);
  expect(stderr).toContain("1 table updated; the run still fails");
  expect(code).toBe(1);
});
