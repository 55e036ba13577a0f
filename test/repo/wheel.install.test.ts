import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { localInstallation } from "../../src/engine/spark/local/installation.js";
import { pythonIn } from "../../src/engine/spark/local/programs.js";
import { blocksOf } from "../support/manual.js";
import { FAILING, feature, PASSING, project, ROOT, start } from "../support/project.js";

const top = mkdtempSync(join(tmpdir(), "sparkin-wheel-test-"));
const python = pythonIn(join(top, "venv"));
/** No Node and no Java, and the environment is not even activated. */
const BARE = { PATH: join(top, "nothing"), JAVA_HOME: "", VIRTUAL_ENV: "", SPARKIN_CACHE: join(top, "cache") };

beforeAll(() => {
  const pip = (...args: string[]) => execFileSync(python, ["-m", "pip", "--quiet", ...args], { stdio: "pipe" });
  execFileSync(process.platform === "win32" ? "python" : "python3", ["-m", "venv", join(top, "venv")]);
  pip("wheel", "--no-deps", "--wheel-dir", join(top, "wheels"), ROOT);
  const wheel = join(top, "wheels", readdirSync(join(top, "wheels"))[0]);
  pip("install", "--no-compile", wheel, "pyspark-client==4.1.2", "pandas<3", "pytest", "chispa");
});
afterAll(() => rmSync(top, { recursive: true, force: true }));

function runner(files: Record<string, string>, env: object = BARE) {
  const where = project(files);
  const run = (program: string, ...args: string[]) =>
    start(join(dirname(python), program), args, where.folder, env).done;
  /** Each test's name, with "passed" or why it did not. */
  async function verdicts(...args: string[]) {
    const { output } = await run("pytest", "--junitxml=junit.xml", ...args);
    const cases = where.read("junit.xml").matchAll(/<testcase [^>]*? name="(.*?)"[^>]*?(?:\/>|>(.*?)<\/testcase>)/gs);
    return { output, ...Object.fromEntries([...cases].map(([, name, why]) => [name, why ?? "passed"])) };
  }
  return { ...where, run, verdicts };
}

test("the wheel runs a SQL job, a PySpark job, a Python step and a chispa test, with no Node and no Java", async () => {
  const manual = blocksOf("docs/python-projects.md").filter(({ file }) => file !== undefined);
  const { run } = runner(Object.fromEntries(manual.map(({ file, code }) => [file, code])));
  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  expect(readdirSync(join(top, "wheels"))[0]).toContain(`sparkin-${version}-`);
  expect((await run("sparkin", "init")).code).toBe(0);
  expect(await run("sparkin")).toMatchObject({ code: 0, stdout: expect.stringContaining("2 passed (embedded,") });
  expect(await run("pytest", "--sparkin")).toMatchObject({ code: 0, stdout: expect.stringContaining("3 passed") });
  expect((await run("pytest", "--collect-only", "--quiet")).stdout).toContain("1 test collected");
});

test("scenarios are tests like any other", async () => {
  const { verdicts, read } = runner({
    "features/a.feature": feature({ good: PASSING, bad: FAILING, later: PASSING }),
    "features/a.steps.ts": `import { appendFileSync } from "node:fs";
      import { AfterAll, BeforeAll } from "@cucumber/cucumber";
      BeforeAll(() => appendFileSync("log", "<"));
      AfterAll(() => appendFileSync("log", ">"));`,
  });
  const { output, ...first } = await verdicts("--sparkin", "features", "-x");
  expect(first).toEqual({ good: "passed", bad: expect.stringContaining("features/a.feature:7") });
  expect(read("log")).toBe("<>");
  expect(Object.keys(await verdicts("--sparkin=embedded", "--lf"))).toEqual(["output", "bad"]);
});

const SUITE = `import unittest
import pytest
from pyspark.sql import SparkSession

@pytest.fixture(scope="module", autouse=True)
def parcels(spark):
    spark.createDataFrame([("Hull", 1), ("Derby", 2), ("Hull", 3)], "depot string, kg int").createTempView("parcels")

@pytest.fixture
def totals(spark): return spark.sql("SELECT depot, sum(kg) AS kg FROM parcels GROUP BY depot")

def test_any_order(totals):
    totals.show()
    assert sorted(totals.collect()) == [("Derby", 2), ("Hull", 4)]

def test_table(spark, totals, tmp_path):
    (tmp_path / "note").write_text("")
    totals.write.format("delta").saveAsTable("kept")
    assert sorted(row.kg for row in spark.table("kept").distinct().collect()) == [2, 4]

class TestCase(unittest.TestCase):
    def setUp(self): self.seen = []
    def test_unittest(self):
        self.seen += SparkSession.builder.getOrCreate().table("parcels").distinct().collect()
        self.assertEqual(len(self.seen), 3)

def test_new_view(spark, totals):
    totals.createTempView("fresh")
    assert len(spark.table("fresh").collect()) == 2

@pytest.fixture(scope="module")
def counter(spark): spark.sql("SELECT 0 AS n").createTempView("counter")

@pytest.mark.parametrize("count", [1, 2])
def test_counted(spark, counter, totals, count):
    spark.sql("SELECT n + 1 AS n FROM counter").createOrReplaceTempView("counter")
    assert len(totals.collect()) == 2 and spark.table("counter").first().n == count

def test_setting(spark, totals):
    assert len(totals.collect()) == 2 and spark.conf.get("shop.mode", "day") == "day"
    spark.conf.set("shop.mode", "night")

def test_condition(totals):
    with pytest.raises(Exception, match="UNRESOLVED_COLUMN"): totals.select("missing")

def test_sparks_words(spark, totals):
    totals.createTempView("made_once")
    with pytest.raises(Exception, match="Did you mean one of the following"): totals.select("missing")

def test_own_words(totals):
    with pytest.raises(Exception, match="There is no column"): totals.select("missing")

@pytest.mark.parametrize("first", ["Derby", "Hull"])
def test_order(totals, first): assert totals.collect()[0].depot == first

@pytest.mark.parametrize("first", ["Derby", "Hull"])
def test_shown(totals, first, capsys):
    totals.show()
    assert first in capsys.readouterr().out.splitlines()[3]

def test_effect(totals):
    with open("log", "a") as log: log.write("once")
    assert len(totals.collect()) == 2

def test_caught(spark):
    with pytest.raises(Exception): spark.sql("SELECT java_method('java.lang.Math', 'abs', 1)").collect()

def test_rdd(spark): assert spark.sparkContext.broadcast(1).value == 1
`;
const HONEST = { test_any_order: "passed", test_table: "passed", test_unittest: "passed", test_condition: "passed" };

test("with no Java, no test passes on a choice of the embedded engine's", async () => {
  const { verdicts, read } = runner({ "test_suite.py": SUITE });
  const found = await verdicts("--sparkin");
  expect(found.output).not.toContain("instance method");
  expect(found).toMatchObject(HONEST);
  for (const name of ["new_view", "counted[1]", "counted[2]", "setting"])
    expect.soft(found[`test_${name}`], `${name} begins each trial as it began the first`).toBe("passed");
  for (const name of ["own_words", "shown[Derby]", "shown[Hull]", "effect", "caught", "rdd"])
    expect.soft(found[`test_${name}`], name).toContain("needs Spark");
  expect([found["test_order[Derby]"], found["test_order[Hull]"]]).not.toContain("passed");
  expect(read("log")).toBe("once");
});

const PROBING = `import pytest
from pyspark.sql import SparkSession
try:
    SparkSession.builder.getOrCreate().sql("SELECT java_method('java.lang.Math', 'abs', 1)").collect()
except Exception:
    pytest.skip("no Java methods", allow_module_level=True)
`;

test("a module cannot skip itself for a refusal", async () => {
  const { output } = await runner({ "test_probing.py": PROBING }).verdicts("--sparkin");
  expect(output).toMatch(/ERROR collecting test_probing.py.*needs Spark/s);
});

test("Spark judges a test that fails on the embedded engine", async () => {
  const found = await runner({ "test_suite.py": SUITE }, {}).verdicts("--sparkin", "-k", "table or words");
  expect(found).toMatchObject({ test_table: "passed", test_sparks_words: "passed" });
  expect(found.test_own_words).toContain("Regex pattern did not match");
  expect(found.output).toContain("a test that fails on the embedded engine");
});

test("a test that needs a SparkContext gets the suite's own", async () => {
  const fixture = `import pytest
from pyspark.sql import SparkSession
@pytest.fixture(scope="session")
def spark(): return SparkSession.builder.master("local[1]").config("spark.ui.enabled", "false").getOrCreate()
def test_rdd(spark): assert spark.sparkContext.broadcast(1).value == 1
def test_wrong(spark): assert spark._jvm.java.lang.Math.abs(-1) == 2`;
  const { sparkHome } = await localInstallation();
  const env = { PYTHONPATH: dirname(sparkHome), SPARK_LOCAL_IP: "127.0.0.1" };
  const found = await runner({ "test_classic.py": fixture }, env).verdicts("--sparkin");
  expect(found).toMatchObject({ test_rdd: "passed", test_wrong: expect.stringContaining("assert 1 == 2") });
});
