import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { FAILING, feature, PASSING, project } from "../support/project.js";

const GOOD = { "features/a.feature": feature({ one: PASSING }) };

test("init writes a passing feature, and overwrites nothing", async () => {
  const scratch = project();
  expect((await scratch.sparkin("init")).code).toBe(0);
  expect(await scratch.sparkin()).toMatchObject({ code: 0, stdout: expect.stringMatching(/^1 scenario: 1 passed/) });
  scratch.write("features/takings.sql", "mine");
  expect((await scratch.sparkin("init")).stdout).toContain("kept");
  expect(scratch.read("features/takings.sql")).toBe("mine");
});

test("the report gives cause, diff and place, and counts refusals apart", async () => {
  const refused = `When I execute SQL "select java_method('java.lang.Math', 'abs', -1)"`;
  const scratch = project({ "features/a.feature": feature({ good: PASSING, bad: FAILING, refused }) });
  const { code, stdout } = await scratch.sparkin();
  expect(code).toBe(1);
  expect(stdout).toMatch(
    /Failed: bad {2}# features.a\.feature:5\n.*\n\nthe result differs[\s\S]*at features.a\.feature:7\n/,
  );
  expect(stdout).toContain("3 scenarios: 1 passed, 1 failed, 1 refused");
  expect(stdout).not.toMatch(/\.js:\d/);
  expect(stdout).not.toContain("\x1b");
  expect((await scratch.launch([], { FORCE_COLOR: "1" }).done).stdout).toContain("\x1b[31m");
  expect((await scratch.launch([], { FORCE_COLOR: "1", NO_COLOR: "1" }).done).stdout).not.toContain("\x1b");
});

test.for([
  [["--engin", "spark"], {}, "--engine"],
  [["--engine", "duck"], {}, "embedded, spark or both"],
  [["--parallel", "-1"], {}, "--parallel must be"],
  [["--remote", "http://x/;token=secret"], {}, "sc://"],
  [["--tags", "@a and"], {}, "--tags"],
  [["--tags", "@none"], {}, "no scenario found"],
  [["--format", "junti:x"], {}, "Did you mean junit"],
  [["--format", "html:features"], {}, "cannot write"],
  [["nowhere"], {}, 'no file or folder "nowhere"'],
  [["features", "empty"], { "empty/x.txt": "" }, '"empty"'],
  [["features/a.feature:99"], {}, "no scenario found"],
  [["b.feature"], { "b.feature": "Feature: Nothing" }, "no scenario found"],
  [
    [],
    { "features/b.feature": `${feature({ x: PASSING })}    Thne oops\n` },
    /b\.feature:5 does not parse.*\n +Thne oops/,
  ],
  [[], { "sparkin.config.json": '{\n"engine": "both",\n}' }, "sparkin.config.json:3 is not valid JSON"],
  [[], { "sparkin.config.json": '{ "remote": secret }' }, "not valid JSON"],
  [[], { "sparkin.config.json": '{ "paralel": 2 }' }, 'Did you mean "parallel"'],
  [[], { "features/x.steps.ts": "const a = (" }, /cannot load features.x\.steps\.ts/],
  [[], { "features/x.steps.ts": 'import { Given } from "sparkin"; Given("a {colour}", () => {});' }, "{colour}"],
  [["--engine", "spark"], { "sparkin.config.json": '{ "remote": "sc://127.0.0.1:1" }' }, "127.0.0.1:1"],
  [["spark", "restart"], {}, "install, start, stop, status"],
] as const)("nothing can be judged: %j %j", async ([args, files, says]) => {
  const run = await project({ ...GOOD, ...files }).sparkin(...args);
  expect(run.stderr).toMatch(says);
  expect(run.output).not.toMatch(/secret|\n +at /);
  expect(run.code).toBe(2);
});

test("paths, lines, tags and names choose scenarios", async () => {
  const scratch = project({
    "v1.0 [x]/a.feature": `Feature: A\n@slow\nScenario: cost (net)\n${PASSING}\nScenario: cost net\n${PASSING}`,
    "sparkin.config.json": '{ "paths": "v1.0 [x]", "tags": "not @slow" }',
  });
  const chosen = async (...args: string[]) => Object.keys(await scratch.verdicts(...args));
  expect(await chosen()).toEqual(["cost net"]);
  expect(await chosen("--tags", "", "--name", "t (net)")).toEqual(["cost (net)"]);
  expect(await chosen("--tags", "", "v1.0 [x]/a.feature:6")).toEqual(["cost net"]);
});

test("the configuration's settings reach every scenario, in parallel too", async () => {
  const divide = 'When I execute SQL "select 1 / 0"\nThen the query result is "null"';
  const scratch = project({
    "features/a.feature": feature({ a: divide, b: divide, c: FAILING }),
    "sparkin.config.json": '{ "parallel": 2, "settings": { "spark.sql.ansi.enabled": false } }',
  });
  expect(await scratch.sparkin()).toMatchObject({ code: 1, stdout: expect.stringContaining("2 passed, 1 failed") });
});

test("every format writes its file, and so does a project's own", async () => {
  const scratch = project({
    "features/a.feature": feature({ "<b>": FAILING }),
    "mine.ts": `export default { type: "formatter", formatter({ on, write }: any) {
      on("message", (m: any) => m.testRunFinished && write("success: " + m.testRunFinished.success)); } };`,
    "old.mjs": `import { Formatter } from "@cucumber/cucumber";
      export default class extends Formatter { constructor(options) { super(options); this.log("a class"); } }`,
  });
  const says = {
    html: "the result differs",
    junit: "the result differs",
    message: "testRunFinished",
    pretty: "the result differs",
    progress: "1 failed",
    summary: "1 failed",
    rerun: "a.feature:2",
    usage: "query result",
    "./mine.ts": "success: false",
    "./old.mjs": "a class",
  };
  const run = await scratch.sparkin(...Object.keys(says).flatMap((name, at) => ["--format", `${name}:out/${at}`]));
  expect(run).toMatchObject({ code: 1, stderr: "" });
  for (const [at, text] of Object.values(says).entries()) expect(scratch.read(`out/${at}`)).toContain(text);
  const { stdout } = await scratch.sparkin("--format", "message");
  expect(JSON.parse(stdout.trim().split("\n").at(-1))).toHaveProperty("testRunFinished");
});

test("cucumber's configuration is not read, and nothing is published", async () => {
  let requests = 0;
  const server = createServer((_, response) => response.end(String(++requests)));
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close());
  const run = await project({ ...GOOD, "cucumber.json": '{ "default": { "tags": "@none", "publish": true } }' }).launch(
    [],
    {
      CUCUMBER_PUBLISH_ENABLED: "true",
      CUCUMBER_PUBLISH_TOKEN: "f318d9ec-5a3d-4727-adec-bd7b69e2edd3",
      CUCUMBER_PUBLISH_URL: `http://127.0.0.1:${server.address().port}`,
    },
  ).done;
  expect([run.code, requests]).toEqual([0, 0]);
});
