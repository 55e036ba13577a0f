import { expect, test } from "vitest";
import { project } from "./support/project.js";

const FILES = {
  "in.csv": "id;name\n1;a|b\n2;c\n",
  "job.sql": "select * from t where id <= :most order by id",
  "all.sql": "select * from t order by id",
};
const JOB = ["run", "job.sql", "--table", "t=in.csv"];

test("prints the result as a table", async () => {
  const run = await project(FILES).sparkin(...JOB, "--param", "most=1");
  expect(run).toMatchObject({ code: 0, stdout: "| id | name |\n| 1  | a\\|b |\n" });
});

test.for(["csv", "tsv", "json", "jsonl", "parquet"])("writes .%s, again too, and reads it back", async (extension) => {
  const scratch = project(FILES);
  for (const most of [1, 2]) {
    expect((await scratch.sparkin(...JOB, "--param", `most=${most}`, "--output", `out.${extension}`)).code).toBe(0);
  }
  const { stdout } = await scratch.sparkin("run", "all.sql", "--table", `t=out.${extension}`);
  expect(stdout).toBe("| id | name |\n| 1  | a\\|b |\n| 2  | c    |\n");
});

test.for([
  [JOB, 1, ":most has no value"],
  [["run", "all.sql"], 1, "TABLE_OR_VIEW_NOT_FOUND"],
  [["run", "nowhere.sql"], 2, "cannot find the job"],
  [["run", "job.sql", "--table", "in.csv"], 2, "NAME=FILE"],
  [[...JOB, "--output", "out.xlsx"], 2, "must end in"],
  [[...JOB, "--param", "most=1", "--output", "in.csv"], 2, "in.csv"],
] as const)("%j exits with %i", async ([args, code, says]) => {
  const scratch = project(FILES);
  expect(await scratch.sparkin(...args)).toMatchObject({ code, stderr: expect.stringContaining(says) });
  expect(scratch.read("in.csv")).toBe(FILES["in.csv"]);
});
