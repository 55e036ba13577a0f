import { expect, test } from "vitest";
import { project } from "../../support/project.js";
import { expectCases, file, ids } from "../../support/python.js";

const SHAPES = `from __future__ import annotations
import abc, datetime, enum, os
from collections import namedtuple
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TYPE_CHECKING, Optional
import pandas as pd
from pyspark.sql import SparkSession, functions as F
if TYPE_CHECKING:
    from pyspark.sql import DataFrame

class Mode(enum.Enum):
    FULL = "full"

@dataclass
class Rate:
    fee: Decimal
    since: datetime.date

@dataclass
class Limits:
    least: int
    rates: list[Rate] = field(default_factory=list)
    mode: Mode | None = None

class Base(abc.ABC):
    def __init__(self, session: SparkSession, least=0): self.spark, self.least = session, least
    @abc.abstractmethod
    def transform(self, data): ...
    def run(self): return self.transform(self.spark.table("parcels"))

class Heavy(Base):
    def transform(self, data): return data.where(data.id > self.least)
    @staticmethod
    def same(df): return df
    @classmethod
    def named(cls, df_parcels): return df_parcels
    @property
    def count(self): return self.run().count()

def logged(function):
    def wrapper(*args, **kwargs): return function(*args, **kwargs)
    return wrapper
def supplied(function):
    def wrapper(*args, **kwargs): return function(7, *args, **kwargs)
    return wrapper
@logged
@logged
def wrapped(parcels, least): return parcels.where(parcels.id > least)
@supplied
def seven(n): return n

def heavy(df): return df.where("id > 1")
def doubled(frame): return frame.select((F.col("id") * 2).alias("id"))
def grouped(df): return df.groupBy("id").count().select("id")
def first(df): return df.first().id
def above(parcels, least): return parcels.where(parcels.id > least)
def without(left: DataFrame, right: Optional[DataFrame]): return left.join(right, "id", "left_anti")
def limited(parcelsDF, limits: Limits):
    assert limits == Limits(1, [Rate(Decimal("0.10000000000000000001"), datetime.date(2025, 3, 1))], Mode.FULL), limits
    return parcelsDF.where(F.col("id") > limits.least)
def configured(config: dict[str, str], columns: list[str], text): return f"{config['a']['b'] + 1} {columns[1]} {text[0]}"
def in_pandas(parcels: pd.DataFrame, least=0): return parcels[parcels.id > least].assign(n=7).groupby("id").sum()
def unnamed(parcels: pd.DataFrame): return parcels[parcels.id > 1]
def total(parcels: pd.DataFrame): return parcels.id.sum()
def pair(parcels, least): return namedtuple("Pair", "low high")(parcels.where(parcels.id <= least), parcels.where(parcels.id > least))
def by_name(parcels): return {"parcels": parcels.limit(0), "silver.kept": parcels}
def by_full_name(parcels): return {"default.parcels": parcels.limit(0)}
def leaves(): raise SystemExit(0)
def listed(parcels): return [parcels, parcels]
def broken(df): return df.select("missing")
def lazily_broken(df): return df.select(F.col("id") / 0)
def stage(spark): return spark.range(1).select(F.concat(F.lit(os.environ["STAGE"]), F.udf(lambda: os.environ["STAGE"])()))
def no_stage(spark): return spark.range(1).select(F.udf(lambda: os.environ.get("STAGE", "none"))())
`;

const PARCELS = ids('Given a table "parcels"', 1, 2);
const SENT = ids('Given a table "sent"', 1);
const is = (...values: number[]) => ids("Then the result is", ...values);
const gives = (text: string) => `Then the query result is "${text}"\n`;
const run = (name: string, parameters: Record<string, string> = {}) => {
  const rows = Object.entries(parameters).map(([key, cell]) => `| ${key} | ${cell} |\n`);
  return `When I run "shapes.py:${name}"${rows.length === 0 ? "" : " with:"}\n${rows.join("")}`;
};
const python = (code: string) => `When I run the Python:\n"""\n${code}\n"""\n`;
const declared = (table: string) => `${file("ddl.sql", `CREATE TABLE ${table}`)}And the schemas in "ddl.sql"\n`;
const LIMITS = '{"least": 1, "mode": "full", "rates": [{"fee": 0.10000000000000000001, "since": "2025-03-01"}]}';
const NO_JAVA = { JAVA_HOME: "no-java" };

/** These pass, and on either engine. */
const HONEST = {
  "the only table, then the result": PARCELS + run("heavy") + run("doubled") + is(4),
  "a constructor": PARCELS + run("Heavy.transform", { least: "1" }) + is(2),
  "named tables": PARCELS + SENT + run("without", { left: "parcels", right: "sent" }) + is(2),
  pandas: `${PARCELS}${run("in_pandas")}Then the result is:\n| id | n |\n| 1 | 7 |\n| 2 | 7 |`,
  "a named tuple, twice": `${PARCELS}${run("pair", { least: "0" })}${run("pair", { least: "1" })}${ids('Then the table "high" is', 2)}`,
  "a dict": `${PARCELS}${run("by_name")}${ids('Then the table "parcels" is', 1, 2)}${ids('And the table "silver.kept" is', 1, 2)}`,
  variables: `${PARCELS}${python("big = parcels.where('id > 1')\nbig")}${python("result.union(big).count()")}${gives("2")}`,
  "a common table": `${PARCELS}When I execute SQL "WITH c AS (SELECT 9 AS id) SELECT 1"
    ${python('spark.sql("WITH c AS (SELECT * FROM parcels WHERE id > :n) SELECT 1 FROM c", {"n": 1})')}${ids('Then the CTE "c" is', 2)}`,
  "an appended frame takes the defaults": `${declared("kept (n bigint, id int DEFAULT 5, twice bigint GENERATED ALWAYS AS (n * 2 + id))")}
    ${python('spark.range(1, 2).toDF("n").write.format("delta").mode("append").saveAsTable("kept")\nspark.range(2, 3).toDF("n").writeTo("kept").append()')}
    Then the table "kept" is:\n| n | id | twice |\n| 1 | 5 | 7 |\n| 2 | 5 | 9 |`,
  "the environment": `Given the environment variable "STAGE" is "a"\n${run("stage")}${gives("aa")}`,
  "the next scenario's environment": run("no_stage") + gives("none"),
};

test("functions, methods and snippets of every shape", async () => {
  const where = project({ "shapes.py": SHAPES, "rates.py": "def rate(): return 1" }, NO_JAVA);
  const priced = file("priced.py", "import rates\ndef run(): return rates.rate()");
  const verdicts = await expectCases(where, {
    ...HONEST,
    "inherited, static, class and property": `${PARCELS}${["Heavy.same", "Heavy.named", "Heavy.run"].map((name) => run(name) + is(1, 2)).join("")}${run("Heavy.count")}${gives("2")}`,
    "a decorator that hides the arguments, or supplies them":
      PARCELS + run("wrapped", { least: "1" }) + is(2) + run("seven") + gives("7"),
    "a frame with a declared table's name": `${declared("high (id int)")}${PARCELS}${run("pair", { least: "1" })}${ids('Then the table "high" is', 2)}`,
    "a declared default": `${declared("kept (n int, id int DEFAULT 5)")}${python('spark.sql("INSERT INTO kept (n) VALUES (:n)", {"n": 1})')}${ids('Then the table "kept" is', 5)}`,
    "no default once the job has made the table anew": `${declared("kept (n int, id int DEFAULT 5)")}${python('spark.sql("DROP TABLE kept")\nspark.sql("CREATE TABLE kept (n int) USING delta")\nspark.sql("INSERT INTO kept (n) VALUES (1)")')}Then the table "kept" has 1 row`,
    "an appended frame breaks a check": [
      `${declared("kept (id bigint CHECK (id > 0))")}${python('spark.range(2).writeTo("kept").append()')}`,
      "is false",
    ],
    "a dataclass": PARCELS + run("limited", { limits: LIMITS }) + is(2),
    "JSON by annotation":
      run("configured", { config: '{"a": {"b": 1}}', columns: '["x", "y"]', text: "[1]" }) + gives("2 y ["),
    "pandas with no name for its index, or no rows": `${PARCELS}${run("unnamed")}${is(2)}${run("in_pandas", { least: "9" })}Then the result is empty`,
    "a NumPy number": PARCELS + run("total") + gives("3"),
    "two tables": [PARCELS + SENT + run("heavy"), /takes "df".*parcels, sent/],
    "two arguments": [PARCELS + run("without"), /"left" and "right".*\| left \| parcels \|/s],
    "a forgotten parameter": [PARCELS + run("above"), 'takes "least"'],
    "a misspelt parameter": [PARCELS + run("heavy", { least: "1" }), 'takes "df"'],
    "no such table": [PARCELS + run("without", { left: "parcels", right: "snet" }), /no "snet". There are: parcels/],
    "no such method": [run("Heavy.ran"), /Heavy has no method ran. It has .*transform.*run/],
    "no such class": [run("Havy.run"), /no class Havy. It has .*heavy.*no_stage, Base.transform.*Heavy.run/],
    abstract: [`${run("Base.run")}Then it fails`, "is abstract"],
    "no such field": [
      `${PARCELS}${run("limited", { limits: '{"lest": 1}' })}Then it fails`,
      'has no "lest". It has: least',
    ],
    "a field's type": [PARCELS + run("limited", { limits: '{"least": "1"}' }), '"1" is no int'],
    "bad JSON": [PARCELS + run("limited", { limits: "{least: 1}" }), "it takes JSON"],
    "a guess, and a bare failure": [`${PARCELS}${run("broken")}Then it fails`, /"df" took the table parcels.*bare/],
    "a guess, and a later failure": [`${PARCELS}${run("lazily_broken")}Then it fails`, /"df" took the table/],
    "a guess, and a named failure": `${PARCELS}${run("broken")}Then it fails with "UNRESOLVED_COLUMN"`,
    "an earlier guess": `${PARCELS}${run("heavy")}When I execute SQL "SELECT 1 / 0"\nThen it fails`,
    "an open order stays open": [PARCELS + run("grouped") + run("first") + gives("1"), "needs Spark"],
    "another spelling of a given table's name":
      PARCELS + run("by_full_name") + ids('Then the table "parcels" is', 1, 2),
    "an exit with 0": [run("leaves") + is(1), "gave nothing, since it exited with code 0"],
    "a misspelt flag": [
      `${file("s.py", "import argparse\nargparse.ArgumentParser().parse_args()")}When I run "s.py" with the arguments "--ful"\nThen it fails`,
      /wrong call.*code 2: unrecognized arguments: --ful/s,
    ],
    "a list": [PARCELS + run("listed") + is(1, 2), "shapes.py:listed gave a list of 2"],
    "a patch": `${priced}${python('from unittest import mock\nmock.patch("rates.rate", return_value=5).start()')}When I run "priced.py:run"\n${gives("5")}`,
    "the next scenario has no patch": `${priced}When I run "priced.py:run"\n${gives("1")}`,
    "nor any variable": [`${python("big")}Then it fails`, "NameError"],
    "a module written anew": [1, 2]
      .map((n) => file("k.py", `K = ${n}`) + python("import k\nk.K") + gives(`${n}`))
      .join(""),
    "rows in any order": PARCELS + python("sum(row.id for row in parcels.distinct().collect())") + gives("3"),
    "an error's line": [python("x = 1\nx / 0 # here"), /ZeroDivisionError.*a\.feature", line \d+.*# here/s],
    "bad syntax": [`${python("x = (")}Then it fails`, /SyntaxError.*a\.feature", line \d+/s],
    "a statement": [python("x = spark.range(1)") + is(0), "its last line is no expression"],
    arguments: `${file("s.py", 'import sys\nassert sys.argv[1:4] == ["a b", "", "$HOME*"] and sys.argv[4].endswith("/out"), sys.argv')}When I run "s.py" with the arguments "'a b' "" $HOME* \${folder}/out"`,
    "arguments for SQL": [`${file("q.sql", "SELECT 1")}When I run "q.sql" with the arguments "a"`, "no command line"],
  });
  const line = where.read("features/a.feature").split("\n").indexOf("x / 0 # here") + 1;
  expect(verdicts["an error's line"]).toContain(`line ${line},`);
});

test("on Spark too", () => expectCases(project({ "shapes.py": SHAPES }), HONEST, "--engine", "spark"));
