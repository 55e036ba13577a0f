import { existsSync, readdirSync } from "node:fs";
import { devNull } from "node:os";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { localInstallation } from "../../../src/engine/spark/local/installation.js";
import { LocalServer } from "../../../src/engine/spark/local/server.js";
import { feature, PASSING, project } from "../../support/project.js";

const run = (n: number, result: number) =>
  `When I run "jobs/size.py:run" with:\n| n | ${n} |\nThen the query result is "${result}"`;

const FILES = {
  "features/a.feature": feature({
    small: run(1, 2),
    large: run(200, 100),
    script: 'When I run "jobs/script.py"\nThen it fails with "ZeroDivisionError"',
  }),
  "jobs/__init__.py": "",
  "jobs/size.py": `"""Sizes."""
from pyspark.sql import functions as F
from .limits import capped

def run(spark, n):
    @F.udf("long")
    def same(value):
        return value
    return spark.range(1).select(same(F.lit(capped(n * 2))))
`,
  "jobs/limits.py": `def capped(n):
    if n > 100:
        return 100
    if n < 0:
        return 0
    return n
def unused():  # pragma: no cover
    return 8
`,
  "jobs/script.py": 'import os\nos.chdir("..")\n1 / 0\nprint("never")\n',
  "jobs/idle.py": "def run(spark):\n    if spark:\n        return 1\n",
  "jobs/unrelated.py": "print(1)\n",
  ".coveragerc": "[run]\nplugins = absent\nomit = *\n",
};

const rowsOf = (text: string) => [...text.matchAll(/^jobs.(\w+)\.py +(\S+) +\d+% +(\S+)/gm)].map((row) => row.slice(1));

test("Python jobs and their imports are measured, across workers, and the project is left as it was", async () => {
  const where = project(FILES);
  const { code, stdout, output } = await where.sparkin("--coverage", "--parallel", "2");
  expect(code, output).toBe(0);
  expect(rowsOf(stdout)).toEqual([
    ["idle", "0/3", "0/2"],
    ["limits", "5/6", "3/4"],
    ["script", "3/4", "-"],
    ["size", "6/7", "-"],
  ]);
  expect(stdout).toMatch(/limits.py:4 +a branch was never taken\n.*limits.py:5 +this never ran/);
  expect(where.read("coverage/lcov.info")).toMatch(/limits\.py\n(.*\n)*?DA:4,1\nDA:5,0\nDA:6,1\n/);
  const ofLimits = (report: string, end: string) => where.read(report).split("limits.py").at(-1)?.split(end)[0];
  expect(ofLimits("coverage/lcov.info", "end_of_record")?.match(/^BRDA:\d+/gm)).toEqual([
    "BRDA:2",
    "BRDA:2",
    "BRDA:4",
    "BRDA:4",
  ]);
  expect(ofLimits("coverage/cobertura-coverage.xml", "</class>")).toMatch(/number="4"[^>]*branch="true"[^>]*\(1\/2\)/);
  expect(readdirSync(where.folder).sort()).toEqual([".coveragerc", "coverage", "features", "jobs"]);
  expect(readdirSync(join(where.folder, "jobs"))).toHaveLength(6);
  expect(where.leftovers()).toEqual([]);
});

test("without coverage.py a job runs as ever, and the report says why it is not measured", async () => {
  const where = project({ ...FILES, "features/a.feature": feature({ small: run(1, 2) }) });
  const installation = await localInstallation();
  const { port, token } = await new LocalServer(installation).start(() => {});
  const env = {
    SPARK_REMOTE: `sc://localhost:${port}/;token=${token}`,
    SPARKIN_CACHE: join(where.folder, "cache"),
    VIRTUAL_ENV: dirname(dirname(installation.python)),
    PIP_NO_INDEX: "1",
    PIP_CONFIG_FILE: devNull,
  };
  const { code, stdout } = await where.launch(["--min-coverage", "1"], env).done;
  expect(stdout).toContain("1 passed");
  expect(stdout).toMatch(/size.py:1 +not measured \(coverage.py could not be installed: .*No matching distribution/);
  expect(code).toBe(1);
  expect([existsSync(env.SPARKIN_CACHE), where.leftovers()]).toEqual([false, []]);
});

test("files that never ran are at 0% with no Python to be found", async () => {
  const where = project({ ...FILES, "features/a.feature": feature({ sql: PASSING }) });
  const env = { PATH: "", VIRTUAL_ENV: "", SPARKIN_CACHE: join(where.folder, "none") };
  const { code, stdout } = await where.launch(["--coverage"], env).done;
  expect(rowsOf(stdout)).toEqual([
    ["idle", "0/3", "0/2"],
    ["size", "0/7", "-"],
  ]);
  expect(code).toBe(0);
});
