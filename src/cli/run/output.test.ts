import { linkSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join, sep } from "node:path";
import { expect, test } from "vitest";
import { project } from "../../../test/support/project.js";
import { pathsRead } from "../../session/paths-read.js";
import { realPath } from "./files.js";
import { overlap, watchAccess } from "./inputs.js";
import { obstacleAt, replaceOutput } from "./replace-output.js";

const PART = "part-00000-0a1b2c3d-0a1b-0a1b-0a1b-0a1b2c3d4e5f-c000.snappy.parquet";

function files(...names: string[]): (name: string) => string {
  const { folder } = project(Object.fromEntries(names.map((name) => [name, name])));
  return (name) => `${folder.replaceAll(sep, "/")}/${name}`;
}

test.skipIf(process.platform === "win32")("an output is known for an input under any name", () => {
  const at = files("data/in.csv", "data/deep/x.csv", "other/b.csv", `t.parquet/${PART}`, "odd [1]/a.csv");
  symlinkSync("data/in.csv", at("link.csv"));
  symlinkSync("data/deep", at("short"));
  symlinkSync("../link.csv", at("other/again.csv"));
  linkSync(at("data/in.csv"), at("hard.csv"));
  const clashes = (output: string, path: string, filter?: string) =>
    overlap(realPath(at(output)), { path: at(path), filter }) !== undefined;
  for (const [output, input] of [
    ["data/in.csv", "link.csv"],
    ["link.csv", "data/in.csv"],
    ["hard.csv", "data/in.csv"],
    ["short/../in.csv", "data/in.csv"],
    ["data/in.csv", "other"],
    ["t.parquet", `t.parquet/${PART}`],
    ["t.parquet", "t.parquet/*"],
    ["data/in.csv", "d?ta/[h-j]*.{csv,tsv}"],
    ["data/in.csv", "{other/b,data/in}.csv"],
    ["odd [1]/a.csv", "odd \\[1\\]/*"],
    ["odd [1]/a.csv", "odd [1]/a.csv"],
  ]) {
    expect.soft(clashes(output, input), `${output} over ${input}`).toBe(true);
  }
  expect(overlap(at("hard.csv"), { path: `file://${at("link.csv")}` })).toBe("is what the job reads");
  expect(clashes("data/in.csv", "data/*.json")).toBe(false);
  expect(clashes("data/in.csv", "data", "*.json")).toBe(false);
  expect(clashes("data/new.csv", "data")).toBe(false);
  expect(clashes("data/out.csv", "data/in.csv")).toBe(false);
});

test.for([
  ["select * from csv.`/a`, json.`/b`", ["/a", "/b"]],
  ["create temp view v using csv options (header true, 'PATH' = '/a' '/b')", ["/a/b"]],
  ["create temp view v using csv options ('path' '/a', sep '/')", ["/a"]],
  ["create table t using csv location '/a'", ["/a"]],
  ["select * from identifier('csv.`/a`')", ["/a"]],
  ["select split(path, '/'), '/a' from t where path = '/'", []],
] as const)("%s reads %j", ([sql, paths]) => {
  expect(pathsRead(sql).map(({ path }) => path)).toEqual(paths);
});

test("only a folder of Spark's own files is earlier output", () => {
  const theirs = ["part-list.xlsx", "part-10234.csv", "_SUCCESS.txt", `${PART}.bak`, `${PART}/mine`, `k=1/${PART}`];
  const at = files(
    `a/${PART}`,
    `a/.${PART}.crc`,
    "a/_SUCCESS",
    "a/._SUCCESS.crc",
    ...theirs.map((name, i) => `${i}/${name}`),
  );
  expect(obstacleAt(at("a"))).toBeUndefined();
  for (const [i, name] of theirs.entries()) expect.soft(obstacleAt(at(`${i}`)), name).toContain(name.split("/")[0]);
});

test("a folder takes the place of a file, with its readers", () => {
  const at = files("out.parquet", `new/${PART}`);
  const readers = statSync(at("out.parquet")).mode & 0o444;
  replaceOutput(at("out.parquet"), at("new"), at("aside"));
  expect(readFileSync(join(at("out.parquet"), PART), "utf8")).toBe(`new/${PART}`);
  expect(statSync(at("out.parquet")).mode & 0o444).toBe(readers);
});

test("a read is noticed, on a disk that notes reads", ({ skip }) => {
  const at = files("a.csv");
  readFileSync(at("a.csv"));
  const wasOpened = watchAccess(at("a.csv"));
  const { atimeMs, mtimeMs } = statSync(at("a.csv"));
  expect(atimeMs).toBeLessThan(mtimeMs);
  expect(wasOpened()).toBe(false);
  readFileSync(at("a.csv"));
  skip(statSync(at("a.csv")).atimeMs === atimeMs, "this disk does not note reads");
  expect(wasOpened()).toBe(true);
});
