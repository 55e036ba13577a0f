import { test } from "vitest";
import { expectCases } from "./support/cases.js";
import { FILE_CASES, PROJECT_FILES } from "./support/file-cases.js";
import { SCRIPT_CASES, SCRIPT_FILES } from "./support/script-cases.js";

test("variables and notebooks, on both engines", () => expectCases(SCRIPT_CASES, SCRIPT_FILES, "--engine", "both"));

test("checks of files, on both engines", () => expectCases(FILE_CASES, PROJECT_FILES, "--engine", "both"));

test("a Delta table is read as Delta, and a Python notebook's cell is refused", () => {
  const job = `When I execute SQL "CREATE TABLE d USING delta LOCATION '\${folder}/d' AS SELECT * FROM range(3); DELETE FROM d WHERE id > 0"`;
  return expectCases(
    {
      delta: [
        `${job}\nAnd a table "t" from the file "d"\nThen the table "t" has 1 row
         And the parquet files in "d" have 1 row\nAnd the parquet files in "d" contain:\n| id |\n| 2 |`,
        'the Delta table in "d"',
        "2 → 0",
      ],
      notebook: ['When I run "n.py"\nThen it fails', "n.py:2", "%sql cell"],
    },
    { "n.py": "# Databricks notebook source\n# MAGIC %sql DELETE FROM t\n" },
    "--engine",
    "spark",
  );
});
