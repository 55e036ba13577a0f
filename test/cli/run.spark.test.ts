import { expect, test } from "vitest";
import { project } from "../support/project.js";

test.for([
  ["job.py:old", 'def old(spark):\n    return spark.read.csv("data/*.csv").localCheckpoint()\n'],
  ["job.py:old", 'def old(spark):\n    return spark.sql("select * from csv.`data`")\n'],
  ["job.sql", "create temp view v using csv options (path 'data/old.csv'); select * from v"],
])("--output does not replace what %s reads on Spark", async ([job, text]) => {
  const scratch = project({ [job.split(":")[0]]: text, "data/old.csv": "a\n" });
  const run = await scratch.sparkin("run", job, "--engine", "spark", "--output", "data/old.csv");
  expect(run).toMatchObject({ code: 1, stderr: expect.stringContaining("the job reads") });
  expect(scratch.read("data/old.csv")).toBe("a\n");
});

test.for([
  ["select id from range(7000000)", "more than the 6,250,000 rows that --memory allows"],
  ["select repeat(string(id), 1000) from range(12000)", "too wide for the memory"],
])("Spark's result ends: %s", async ([text, says]) => {
  const run = await project({ "job.sql": text }).sparkin("run", "job.sql", "--engine", "spark", "--memory", "128MB");
  expect(run).toMatchObject({ code: 1, stderr: expect.stringContaining(says) });
});
