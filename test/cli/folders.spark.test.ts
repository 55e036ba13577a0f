import { expect, test } from "vitest";
import { AWKWARD, FILE_SCENARIOS, projectIn } from "../support/awkward-folder.js";

const JOBS = `
from datetime import date
from pathlib import Path
from pyspark.sql import functions as F
import days

def relative(spark):
    spark.read.option("header", True).csv("data/t.c*").write.parquet("by python")
    return spark.read.option("path", "by python").load()

def beside(spark):
    return spark.read.json(str(Path(__file__).parent / "data" / "t.json"))

def today(spark):
    return spark.range(1).select(F.lit(date.today()).alias("here"), F.udf(days.today, "date")().alias("there"))
`;
const FILES = { "jobs.py": JOBS, "days.py": "from datetime import date\n\ndef today():\n    return date.today()\n" };

const CLOCK = {
  clock: `Given the current time is "2020-02-03 04:05"\nWhen I run "jobs.py:today"
    Then the result is:\n| here | there |\n| 2020-02-03 | 2020-02-03 |`,
};

test("Spark takes the names of the project's folder and the temporary folder as they stand", async () => {
  const python = (name: string) => `When I run "jobs.py:${name}"\nThen the result has 1 row`;
  const scenarios = { ...FILE_SCENARIOS, ...CLOCK, relative: python("relative"), beside: python("beside") };
  const sparkin = await projectIn(AWKWARD, scenarios, FILES);
  const { output } = await sparkin("a.feature", "--engine", "both", "--coverage");
  expect(output).toContain("14 scenarios: 14 passed");
  expect(output).toMatch(/jobs\.py +\d+\/\d+ 100%/);
});

test("a project under a folder with a library's name is still the project", async () => {
  const sparkin = await projectIn("pyspark/py4j/my-packages", CLOCK, FILES);
  const { output } = await sparkin("a.feature", "--coverage");
  expect(output).toContain("1 scenario: 1 passed");
  expect(output).toMatch(/jobs\.py +[1-9]/);
});
