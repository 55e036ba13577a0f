import { expect, test } from "vitest";
import { type Case, expectCases } from "../support/cases.js";
import { feature, PASSING, project } from "../support/project.js";

const FILES = {
  "spin.mjs": `export const plain = () => { console.log("begun"); for (;;); };
    export const later = async (spark) => { await spark.sql("select 1"); for (;;); };
    export const promises = async () => { for (;;) await 0; };
    export const timer = () => new Promise(() => setTimeout(() => { for (;;); }));
    export const retries = async (spark) => { for (;;) await spark.sql("select 1").catch(() => {}); };`,
  "top.mjs": "for (;;);",
};
const stopped = (job: string, place = ""): Case => [`When I run "${job}"\nThen it fails`, "cancelled after 1 s", place];

test("a time-out stops a loop, fails its step with the line, and lets the run go on", () =>
  expectCases(
    {
      plain: stopped("spin.mjs:plain", "at spin.mjs:1"),
      "after an await": stopped("spin.mjs:later", "at spin.mjs:2"),
      "of promises": stopped("spin.mjs:promises", "at spin.mjs:3"),
      "in a timer": stopped("spin.mjs:timer", "at spin.mjs:4"),
      "that catches the cancellation": stopped("spin.mjs:retries"),
      "as the job loads": stopped("top.mjs", "at top.mjs:1"),
      "in a step": ["When I spin", "cancelled after 1 s"],
      "in a hook": [`When I spin afterwards`, "cancelled after 1 s"],
      "in an expression": [
        'When I execute SQL "select size(sequence(id, id + 500000)) from range(9999)"',
        "cancelled after 1 s",
      ],
      next: ["When I am patient"],
    },
    {
      ...FILES,
      "features/own.steps.ts": `import { After, When } from "sparkin";
        When("I spin", () => { for (;;); });
        When("I spin afterwards", function () { this.spins = true; });
        After(function () { while (this.spins); });
        When("I am patient", { timeout: 60_000 }, () => { for (const end = Date.now() + 1500; Date.now() < end; ); });`,
    },
    "--timeout",
    "1",
  ));

test("a loop outside any step ends the run", async () => {
  const scratch = project({
    "features/a.feature": feature({ one: PASSING }),
    "features/own.steps.mjs": 'import { BeforeAll } from "@cucumber/cucumber";\nBeforeAll(() => { for (;;); });',
  });
  const run = await scratch.sparkin("--timeout", "1");
  expect(run).toMatchObject({ code: 2, stderr: expect.stringMatching(/outside any step.*own\.steps\.mjs:2/s) });
});

test("`sparkin run` takes a time-out", async () => {
  const run = await project(FILES).sparkin("run", "spin.mjs:later", "--timeout", "1");
  expect(run).toMatchObject({ code: 1, stderr: expect.stringContaining("the job was cancelled after 1 s") });
});

test
  .skipIf(process.platform === "win32")
  .for([[[]], [["--parallel", "2"]], [["--watch"]], [["run", "spin.mjs:plain"]]])(
  "Ctrl-C stops a loop, and leaves nothing %j",
  async ([flags]) => {
    const steps = 'When I run "spin.mjs:plain" with:\n| out | ${folder} |';
    const scratch = project({ ...FILES, "features/a.feature": feature({ endless: steps }) });
    const { child, done } = scratch.launch(flags);
    child.stdout.once("data", () => {
      // One that comes before the watchdog has started is not seen.
      const pressing = setInterval(() => child.kill("SIGINT"), 500);
      child.once("exit", () => clearInterval(pressing));
    });
    expect((await done).code).toBe(130);
    expect(scratch.leftovers()).toEqual([]);
  },
);
