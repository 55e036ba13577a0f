import { existsSync, lstatSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { openPage } from "../../support/browser.js";
import { FAILING, feature, PASSING, project } from "../../support/project.js";
import { WEAK } from "../../support/sizes.js";

const FORMATS = ["junit:r.xml", "html:r.html", "json:r.json", "message:r.ndjson"];
const FLAGS = FORMATS.flatMap((format) => ["--format", format]);

/** A project with the reports of an earlier run. */
const afterGreenRun = (files: Record<string, string>) =>
  project({
    ...Object.fromEntries(FORMATS.map((format) => [format.split(":")[1], "an earlier run"])),
    "features/a.feature": feature({ good: PASSING }),
    ...files,
  });

function expectRed({ read, folder }: ReturnType<typeof project>, reason: string): void {
  expect(read("r.xml")).toMatch(/<testsuite .*failures="[1-9]/);
  const results = JSON.parse(read("r.json")).flatMap(({ elements }) => elements.flatMap(({ steps }) => steps));
  expect(results.at(-1).result).toMatchObject({ status: "failed", error_message: expect.stringContaining(reason) });
  expect(JSON.parse(read("r.ndjson").trim().split("\n").at(-1)).testRunFinished.success).toBe(false);
  for (const name of ["r.xml", "r.html"]) expect(read(name)).toContain(reason);
  expect(readdirSync(folder).filter((name) => name.endsWith(".tmp"))).toEqual([]);
}

const job = (code: string) => ({
  "features/b.feature": feature({ ends: 'When I run "job.mjs"', later: PASSING }),
  "features/job.mjs": `import { writeFileSync } from "node:fs"; export default async () => { ${code} };`,
});
const hook = (name: string) => ({
  "features/a.steps.mjs": `import { ${name} } from "@cucumber/cucumber"; ${name}(() => { throw new Error("no coffee"); });`,
});
const KILL = job('process.kill(process.pid, "SIGKILL")');

test.for([
  ["a killed run", KILL, [], "did not finish"],
  ["a dead worker", KILL, ["--parallel", "2"], "a worker ended early"],
  ["process.exit", job("process.exit(0)"), [], "did not finish"],
  ["steps that do not load", { "features/a.steps.ts": "not TypeScript" }, [], "cannot load"],
  ["a feature that does not parse", { "features/b.feature": "oops" }, [], "does not parse"],
  ["no scenario", {}, ["--tags", "@none"], "no scenario found"],
  ["an unknown flag", {}, ["--remot=sc://x/;token=secret"], "flags are not valid"],
  ["a bad value", {}, ["--parallel", "many"], "--parallel must be"],
  ["no Spark", {}, ["--remote", "sc://127.0.0.1:1"], "127.0.0.1:1"],
  ["BeforeAll", hook("BeforeAll"), [], "no coffee"],
  ["AfterAll", hook("AfterAll"), [], "no coffee"],
  ["AfterAll in a worker", hook("AfterAll"), ["--parallel", "2"], "no coffee"],
  ["too little coverage", WEAK, ["--min-coverage", "90"], "below the minimum"],
] as const)("the reports are red after %s", async ([, files, flags, reason]) => {
  const scratch = afterGreenRun(files);
  const { code, output } = await scratch.sparkin(...flags, ...FLAGS);
  expect(code).not.toBe(0);
  expect(output).not.toContain("    at ");
  expectRed(scratch, reason);
  expect(scratch.read("r.xml")).not.toContain("secret");
});

test("the reports are red after Ctrl-C", async () => {
  const scratch = afterGreenRun(
    job('writeFileSync("begun", ""); await new Promise((done) => setTimeout(done, 60_000))'),
  );
  const { child, done } = scratch.launch(FLAGS);
  await vi.waitFor(() => scratch.read("begun"), 60_000);
  child.kill("SIGINT");
  await done;
  expectRed(scratch, "did not finish");
});

test("a broken configuration still voids the outputs that it names, and another command leaves them", async () => {
  const config = `{ "format": ${JSON.stringify([...FORMATS, "rerun:again.txt"])}, "coverage": true, }`;
  const scratch = afterGreenRun({ "sparkin.config.json": config, "again.txt": "", "coverage/lcov.info": "old" });
  await scratch.sparkin("steps", "--oops");
  expect(scratch.read("r.xml")).toBe("an earlier run");
  await scratch.sparkin();
  expectRed(scratch, "is not valid JSON");
  expect(["again.txt", "coverage/lcov.info"].filter((name) => existsSync(join(scratch.folder, name)))).toEqual([]);
});

test("a report on standard output is red too, and a link to a report stays a link", async () => {
  const scratch = afterGreenRun({});
  expect((await scratch.sparkin("--format", "junit", "--timeout", "soon")).stdout).toContain("<failure");
  symlinkSync("r.xml", join(scratch.folder, "latest.xml"));
  expect((await scratch.sparkin("--format", "junit:latest.xml")).code).toBe(0);
  expect(scratch.read("r.xml")).toContain('tests="1" skipped="0" failures="0"');
  expect(lstatSync(join(scratch.folder, "latest.xml")).isSymbolicLink()).toBe(true);
});

test("after a worker dies, the reports keep what finished and name what did not", async () => {
  const scratch = afterGreenRun(KILL);
  await scratch.sparkin("--parallel", "2", ...FLAGS);
  expect(scratch.read("r.xml")).toMatch(/name="good"[^>]*>\s*<system-out>[\s\S]*name="ends"[^>]*>\s*<failure/);
  const page = await openPage(join(scratch.folder, "r.html"));
  await page.getByText("a worker ended early").first().waitFor();
  await page.getByText("ended before the scenario did").first().waitFor();
});

test("the page of a run that never started shows why", async () => {
  const scratch = afterGreenRun({ "features/b.feature": feature({ "to do": "" }) });
  await scratch.sparkin(...FLAGS);
  const page = await openPage(join(scratch.folder, "r.html"));
  await page.getByText("this scenario has no steps").first().waitFor();
  expect(await page.locator("body").innerText()).toContain("(0 / 1) passed");
});

test("JUnit's names are unique, and each report shows the error that a bare `it fails` accepted", async () => {
  const scratch = project({
    "a.feature": feature({ same: PASSING }) + feature({ same: FAILING }).replace(/^Feature.*\n/, ""),
    "b.feature": feature({ same: 'When I execute SQL "select 1 / 0"\nThen it fails' }),
  });
  const { stdout } = await scratch.sparkin(".", ...FLAGS);
  const names = [...scratch.read("r.xml").matchAll(/<testcase .* name="(.*?)"/g)].map(([, name]) => name);
  expect(names).toEqual(["same", "same (a.feature:5)", "same (b.feature:2)"]);
  expect(stdout).toMatch(/^b\.feature:2 {2}it fails accepted: \[DIVIDE_BY_ZERO\].*\n3 scenarios/m);
  expect(scratch.read("r.xml")).toMatch(/<system-out>.*\nThen it fails \(accepted: \[DIVIDE_BY_ZERO\]/);
  const page = await openPage(join(scratch.folder, "r.html"));
  await page.getByText("DIVIDE_BY_ZERO").first().waitFor();
});
