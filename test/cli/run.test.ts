import { chmodSync, lstatSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { project } from "../support/project.js";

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

test.for([
  ["glob.sql", "select * from json.`${name}*.json`", "is what the job reads"],
  ["read.mjs", 'export default (spark) => spark.read("json", "old.json");', "is what the job reads"],
  [
    "import.mjs",
    'import old from "./old.json"; export default (spark) => spark.sql("select :n", old);',
    "was read while the job ran",
  ],
])("--output does not replace what %s reads", async ([job, text, says]) => {
  const scratch = project({ [job]: text, "old.json": '{ "n": 1 }\n' });
  const run = await scratch.sparkin("run", job, "--param", "name=ol", "--output", "old.json");
  expect(run).toMatchObject({ code: 1, stderr: expect.stringContaining(says) });
  expect(scratch.read("old.json")).toBe('{ "n": 1 }\n');
  expect(readdirSync(scratch.folder).sort()).toEqual([job, "old.json"].sort());
});

test.skipIf(process.platform === "win32")("--output writes through a link, and keeps the file's mode", async () => {
  const scratch = project({ "one.mjs": 'export default (spark) => spark.sql("select 1 n");', "kept/a.csv": "old" });
  const [link, file] = [join(scratch.folder, "latest.csv"), join(scratch.folder, "kept/a.csv")];
  symlinkSync("kept/a.csv", link);
  chmodSync(file, 0o640);
  expect((await scratch.sparkin("run", "one.mjs", "--output", "latest.csv")).code).toBe(0);
  expect(scratch.read("kept/a.csv")).toBe("n\n1\n");
  expect([lstatSync(link).isSymbolicLink(), statSync(file).mode & 0o777]).toEqual([true, 0o640]);
});
