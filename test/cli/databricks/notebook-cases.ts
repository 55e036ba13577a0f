import type { Case } from "../../support/cases.js";
import { file } from "../../support/python.js";
import { ON, result, rows, table } from "./dialect-cases.js";

/** A cell that starts with a magic is saved as comments. The first cell starts on line 2. */
export function source(mark: "#" | "--", ...cells: string[]): string {
  const saved = cells.map((cell) => (cell.startsWith("%") ? cell.replace(/^/gm, `${mark} MAGIC `) : cell));
  return `${mark} Databricks notebook source\n${saved.join(`\n\n${mark} COMMAND ----------\n\n`)}\n`;
}

export function jupyter(metadata: object, ...cells: string[]): string {
  const saved = cells.map((cell) => ({ cell_type: "code", source: cell.split(/(?<=\n)/) }));
  return JSON.stringify({ cells: [{ cell_type: "markdown", source: ["# Title"] }, ...saved], metadata }, null, 1);
}

const PARCELS = table("parcels", "id | kg", "1 | 1", "2 | 3");
const inSql = (...cells: string[]) => `${PARCELS}${file("n.sql", source("--", ...cells))}When I run "n.sql"`;
const inPython = (...cells: string[]) => `${PARCELS}${file("n.py", source("#", ...cells))}When I run "n.py"`;
const gives = (value: string) => `\nThen the query result is "${value}"`;
const show = (value: string) => `display(spark.createDataFrame([(str(${value}),)], "v string"))`;

const DATABRICKS = {
  "application/vnd.databricks.v1+notebook": {
    language: "sql",
    widgets: { least: { widgetInfo: { defaultValue: "2" } } },
  },
};

export const NOTEBOOK_FILES = {
  "query.ipynb": jupyter(DATABRICKS, "SELECT iff(kg > :least, id, 0) FROM parcels WHERE id = 2"),
  "wrong.ipynb": jupyter(DATABRICKS, "SELECT 1", "SELECT id,\n  weight FROM parcels"),
  "scala.ipynb": jupyter({ kernelspec: { language: "scala" } }, "val x = 1"),
  "broken.ipynb": '{\n"cells": [\n}',
  "untyped.ipynb": '{"cells": [{"source": "x = 1"}]}',
  "plain.ipynb": jupyter(
    {},
    "%pip install x\nleast = 2",
    "%%sql\nCREATE TEMP VIEW v AS SELECT * FROM parcels",
    "display(spark.table('v').where(f'kg > {least}').select('id'))",
  ),
  "raises.ipynb": jupyter({}, "x = 1", "y = 2\nraise ValueError('no ' + 'stock')"),
  "lib/setup.sql": source("--", "CREATE TEMP VIEW heavy AS SELECT * FROM parcels WHERE kg > ${least}"),
  "jobs/report.sql": source("--", '%run /Workspace/Repos/team/depot/lib/setup $least="2"', "SELECT id FROM heavy"),
};

/** These need no Python. */
export const SQL_NOTEBOOK_CASES: Record<string, Case> = {
  "widgets keep their defaults, and are text": [
    `${inSql("%md # Parcels", "CREATE WIDGET TEXT a DEFAULT '1';\nCREATE WIDGET DROPDOWN b DEFAULT \"x\" CHOICES SELECT 'x'", "SELECT concat(typeof(:a), :a, '${b}', '$b', getArgument('b'))")} with:\n| a | 2 |${gives("string2xxx")}`,
  ],
  "the result is as it was displayed": [
    `${inSql("CREATE TABLE t AS SELECT * FROM parcels", "SELECT count(*) FROM t", "DELETE FROM t")}${gives("2")}`,
  ],
  "every query runs": [inSql("SELECT 1 / (kg - 1) FROM parcels", "SELECT 1"), "DIVIDE_BY_ZERO", "n.sql:2:"],
  "%run by a path of the workspace": [`${PARCELS}When I run "jobs/report.sql"${gives("2")}`],
  "%run of nothing": [`${inSql("%run ./none")}\nThen it fails`, 'cannot find the notebook "./none"', "n.sql:2"],
  "%run in a circle": [inSql("%run ./n"), "n.sql → n.sql"],
  "%fs": [
    `${file("/mnt/in/a.csv", "id\n1")}${inSql("%fs cp -r /mnt/in dbfs:/mnt/out", "%fs rm -r /mnt/in")}\nThen the csv files in "/mnt/out" have 1 row`,
  ],
  "%fs of nothing": [inSql("%fs ls /mnt/none"), "FileNotFoundException", "n.sql:2"],
  "%fs leaves the project alone": [`${inSql("%fs rm -r file:lib")}\nThen it fails`, "this machine's"],
  "another language": [`${inSql("SELECT 1", "%scala\nval x = 1")}\nThen it fails`, "n.sql:6", "%scala cell"],
  "an error in a cell that is comments": [inSql("%sql\nSELECT weight FROM parcels"), "n.sql:3:17"],
  "a Jupyter file, with a widget made by hand": [`${PARCELS}When I run "query.ipynb"${gives("2")}`],
  "an error in a Jupyter file": [`${PARCELS}When I run "wrong.ipynb"`, "wrong.ipynb:19:", "cell 3"],
  "another kernel": ['When I run "scala.ipynb"', "(cell 2)", "%scala cell"],
  "a cell of no type": ['When I run "untyped.ipynb"', "each with its type"],
  "no notebook": ['When I run "broken.ipynb"', "broken.ipynb", "not valid JSON"],
};

export const PYTHON_NOTEBOOK_CASES: Record<string, Case> = {
  "two languages share views, widgets and settings": [
    `${inPython("%pip install x", 'dbutils.widgets.text("least", "0")\nspark.conf.set("da.name", "parcels")', "%sql\nSELECT id FROM ${da.name} WHERE kg > :least", "_sqldf.selectExpr('id * 2').display()")} with:\n| least | 2 |${gives("4")}`,
  ],
  "Python in a SQL notebook": [
    inSql("SELECT 1", "%python\nx = 1\nraise ValueError('no stock')"),
    'n.sql", line 8',
    "no stock",
  ],
  "a Jupyter notebook": [`${PARCELS}When I run "plain.ipynb"${gives("2")}`],
  "an error in Jupyter's Python": [
    'When I run "raises.ipynb"',
    'raises.ipynb", line 19',
    "raise ValueError('no ' + 'stock')",
    "cell 3",
  ],
  "Databricks' errors can be caught": [
    `${inPython(
      `said = []
for call in (lambda: dbutils.widgets.get("x"), lambda: dbutils.fs.ls("/mnt/x"), lambda: dbutils.secrets.get("s", "k")):
    try:
        call()
    except Exception as error:
        said.append(str(error))
assert "InputWidgetNotDefined" in said[0] and "java.io.FileNotFoundException" in said[1] and "Secret does not" in said[2]`,
      show("len(said)"),
    )}${gives("3")}`,
  ],
  "what sparkin lacks cannot be caught": [
    inPython("try:\n    dbutils.credentials.assumeRole('x')\nexcept Exception:\n    pass"),
    "dbutils.credentials",
  ],
  "a path that is no text": [inPython("dbutils.fs.rm(None)"), "TypeError: None has the wrong type", 'n.py", line 2'],
  "secrets and flags": [
    `${inPython("import sys", show('dbutils.secrets.get(scope="s", key="key") + sys.argv[1]'))} with:\n| key | k |${gives("k--key")}`,
  ],
  "files, through a mount": [
    `${file("s3a://lake/in/a.csv", "id\n7")}${inPython(`dbutils.fs.mount("s3a://lake", "/mnt/lake")
[found] = dbutils.fs.ls("/mnt/lake/in")
assert (found.path, found.name, found.isFile()) == ("dbfs:/mnt/lake/in/a.csv", "a.csv", True), found
dbutils.fs.put("/mnt/lake/out/b.txt", dbutils.fs.head(found.path))
display(spark.read.csv(found.path, header=True))`)}${gives("7")}\nAnd the text files in "s3a://lake/out" have 2 rows`,
  ],
  "exit ends the notebook": [`${inPython(show("1"), 'dbutils.notebook.exit("done")', "%sh ls")}${gives("1")}`],
  "a notebook that another runs": [
    `${file("child.py", source("#", 'assert "x" not in globals()', "%sql SELECT 1 / :n", 'dbutils.notebook.exit(dbutils.widgets.get("n") + "!")'))}
     ${inPython(
       `x = dbutils.notebook.run("./child", 60, {"n": "1"})
try:
    dbutils.notebook.run("child", 60, {"n": "0"})
except Exception as error:
    x += str("DIVIDE_BY_ZERO" in str(error))`,
       show("x"),
     )}${gives("1!True")}`,
  ],
  "a restart loses the variables": [inPython("x = 1", "dbutils.library.restartPython()", "x"), "NameError"],
  "a shell line inside a cell": [`${inPython("x = 5 \\\n% 2\n!ls")}\nThen it fails`, "n.py:4", "shell cell"],
  "a function of a notebook": [
    `${file("setup.py", source("#", "least = 2"))}${inPython("%run ./setup", "def heavy(parcels):\n    return parcels.where(parcels.kg > least).select('id')").replace(/n\.py"$/, 'n.py:heavy"')}${gives("2")}`,
  ],
  "a UDF of a notebook": [
    `${inPython("least = 2\nheavy = udf(lambda kg: kg > least, 'boolean')", "display(table('parcels').where(heavy('kg')).select('id'))")}${gives("2")}`,
  ],
  "with the dialect, any file has the globals and Databricks SQL": [
    `${ON}${table("notes", "raw: string", '{"Kg": 2}')}${file(
      "job.py",
      `spark.conf.set("spark.databricks.io.cache.maxDiskUsage", "50g")
assert spark.conf.get("spark.databricks.io.cache.maxDiskUsage") == "50g"
spark.sql("USE CATALOG main")
spark.table("notes").where("iff(raw:kg = 2, true, false)").selectExpr("raw:kg::int").write.saveAsTable(dbutils.widgets.get("to"))
spark.sql("UPDATE depot.kg SET kg = kg + (SELECT max(kg) FROM depot.kg)")
spark.sql("OPTIMIZE depot.kg")`,
    )}When I run "job.py" with:\n| to | depot.kg |\n${rows('the table "main.depot.kg" is', "kg", "4")}`,
  ],
  "without it, none has": [`${file("job.py", "display(1)")}When I run "job.py"`, "NameError"],
  "Python's SQL names the dialect": [
    `${file("job.py", 'from pyspark.sql import SparkSession\nSparkSession.builder.getOrCreate().range(1).selectExpr("iff(true, 1, 2)")')}When I run "job.py"`,
    "the dialect is",
  ],
  "a Python job's QUALIFY": [
    `${inPython('display(spark.sql("SELECT id FROM parcels QUALIFY rank() OVER (ORDER BY kg DESC) <= :n", {"n": 1}))')}\n${result("id", "2")}`,
  ],
};
