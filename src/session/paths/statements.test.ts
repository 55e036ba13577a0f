import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { enginePath } from "../read-files.js";
import { realPaths } from "./paths.js";
import { ScenarioPaths } from "./scenario-paths.js";
import { withPlacedText } from "./statements.js";

test.for([
  "SELECT * FROM json.`@package.json`",
  "SELECT * FROM t JOIN text.`@src/*.ts`, text.`@src/index.ts`",
  "INSERT OVERWRITE DIRECTORY '@out' USING csv SELECT 'out'",
  "CREATE TEMP VIEW v (a int) USING csv OPTIONS (sep ';', 'path' = '@in.csv')",
  "SELECT json.`src`, 1 directory FROM delta.`orders` json WHERE (path = 'in.csv')",
  "CREATE TEMP VIEW v USING csv OPTIONS (path 's3://bucket/in.csv')",
  "CREATE TEMP VIEW v AS SELECT * FROM t WHERE (path = 'x')",
  "CREATE TABLE t USING csv OPTIONS (path 'in')",
])("outside a scenario, only the paths marked @ change: %s", (statement) => {
  const placed = withPlacedText(statement.replaceAll("@", ""), realPaths(false));
  expect(placed).toBe(statement.replaceAll("@", `${enginePath(".")}/`));
});

function scenario({ onCluster = false, project = [process.cwd()] } = {}) {
  const folder = enginePath(mkdtempSync(join(tmpdir(), "paths-")));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return { folder, paths: new ScenarioPaths({ folder, make() {}, project, onCluster }) };
}

test.for([
  ["s3/lake/a/b", "s3://lake/a/b", "s3a://lake/a//b/", "S3N://key:secret@lake/../a/b"],
  ["dbfs/mnt/a", "/mnt/a", "dbfs:/mnt/a", "/dbfs/mnt/a", "dbfs:///mnt/a/", "file:/dbfs/mnt/a"],
  ["dbfs/Volumes/c/s/v", "/Volumes/c/s/v", "dbfs:/Volumes/c/s/v"],
  ["abfs/raw@acme.dfs.core.windows.net/a", "abfss://raw@acme.dfs.core.windows.net/a"],
  ["hdfs/node-8020/a", "hdfs://node:8020/a"],
  ["hdfs/default/a", "hdfs:///a", "hdfs:/a"],
  ["gs/-/a", "gs://../../a"],
])("the spellings of a remote place mean %s in the scenario's folder", ([name, ...spellings]) => {
  const { folder, paths } = scenario();
  for (const spelling of spellings) {
    const place = paths.forWriting(spelling);
    expect([place, paths.forReading(spelling), paths.forWriting(place)]).toEqual(
      Array(3).fill(`${folder}/remote-storage/${name}`),
    );
    expect(paths.asWritten(`file:${place}/x`)).not.toMatch(/secret|remote-storage|^file:\/tmp/);
  }
});

test("a project under /mnt is not remote, and nor is a folder whose name only starts so", () => {
  const { paths } = scenario({ project: ["/mnt/c/shop"] });
  expect(["/mnt/c/shop/a", "/mnt/c/shopping", "/mnt2/a", "/mnt/../etc"].map((path) => paths.isPrivate(path))).toEqual([
    false,
    true,
    false,
    false,
  ]);
});

test("a cluster's own path is read until the scenario writes there", () => {
  const { paths } = scenario({ onCluster: true });
  expect(paths.forReading("s3://lake/a/*.csv")).toBe("s3://lake/a/*.csv");
  const place = paths.forWriting("s3://lake/a");
  expect([paths.forReading("s3://lake/a/*.csv"), paths.forReading("s3://lake/ab")]).toEqual([
    `${place}/*.csv`,
    "s3://lake/ab",
  ]);
});

test("a table over this machine's files that are not copied can only be read", () => {
  const { paths } = scenario({ project: [] });
  paths.defaultStorage = "hdfs://node";
  // Like a big folder, a glob is never copied.
  const real = `${dirname(process.execPath)}/*`;
  const placed = (statement: string) => withPlacedText(statement.replaceAll("@", real), paths);
  expect(placed("CREATE TABLE shop.big USING delta LOCATION '@'")).toContain(`'${real}'`);
  placed("CREATE TEMP VIEW files USING csv OPTIONS (path '@')");
  for (const statement of ["INSERT INTO copy SELECT * FROM shop.big", "MSCK REPAIR TABLE shop.big", "DROP VIEW files"])
    expect(placed(statement)).toBe(statement);
  for (const statement of [
    "DELETE FROM spark_catalog.shop.BIG",
    "INSERT OVERWRITE files SELECT 1",
    "CREATE OR REPLACE TABLE shop.big AS SELECT 1",
    "EXECUTE IMMEDIATE 'TRUNCATE TABLE shop.big'",
    "VACUUM '@'",
    "DELETE FROM IDENTIFIER('delta.`@`')",
  ])
    expect(() => placed(statement), statement).toThrow("too big to copy");
});

test("a relative path means the scenario's file only if it has one", () => {
  const { folder, paths } = scenario();
  mkdirSync(join(folder, "in"));
  writeFileSync(join(folder, "in/a.csv"), "");
  expect(["in/*.csv", "in/b.csv", "."].map((path) => paths.forReading(path))).toEqual([
    `${folder}/in/*.csv`,
    enginePath("in/b.csv"),
    enginePath("."),
  ]);
});

test.for([
  "MERGE INTO delta.`@a` t USING csv.`@b/*.csv` s ON t.path = 's3://lake/c' WHEN MATCHED THEN DELETE",
  "CREATE TABLE t (location string) USING delta LOCATION '@a' COMMENT 's3://lake/c'",
  "CREATE TABLE t USING csv OPTIONS (path '@a') AS SELECT 's3://lake/c' location",
  "INSERT OVERWRITE DIRECTORY USING csv OPTIONS (path = '@a') SELECT 1",
  "CREATE TABLE delta.`@a` SHALLOW CLONE delta.`@b`",
  "ALTER TABLE t ADD PARTITION (a = 1) LOCATION '@a'",
  "LOAD DATA INPATH '@a' INTO TABLE t",
  "DESCRIBE HISTORY '@a'",
  "VACUUM delta.`@a`",
  "EXECUTE IMMEDIATE 'SELECT * FROM json.`@a`'",
])("in a scenario, only the paths marked @ change: %s", (statement) => {
  const { folder, paths } = scenario();
  expect(withPlacedText(statement.replaceAll("@", "s3://lake/"), paths)).toBe(
    statement.replaceAll("@", `${folder}/remote-storage/s3/lake/`),
  );
});
