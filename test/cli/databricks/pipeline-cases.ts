import type { Case } from "../../support/cases.js";
import { file } from "../../support/python.js";
import { rows, table } from "./dialect-cases.js";
import { source } from "./notebook-cases.js";

const SCANS = table("scans", "depot | kg", "Hull | 2", "Hull | 3", "York | -1", "Hull | null");
const run = (files: Record<string, string>, given = SCANS) =>
  `${given}${Object.entries(files)
    .map(([name, text]) => file(`flow/${name}`, text))
    .join("")}When I run the pipeline "flow"`;
const is = (name: string, ...lines: string[]) => `\n${rows(`the table "${name}" is exactly`, ...lines)}`;

const TOTALS = "CREATE MATERIALIZED VIEW totals AS SELECT depot, sum(kg) AS kg FROM LIVE.clean GROUP BY depot;";
const clean = (action: string) =>
  `CREATE OR REFRESH STREAMING TABLE clean (CONSTRAINT weighed EXPECT (kg > 0) ${action})\nCOMMENT 'x' TBLPROPERTIES ('quality' = 'silver') AS SELECT * FROM STREAM(scans)`;

const FEED = table(
  "feed",
  "id | town | van | op | seq",
  "1 | Hull | 7 | put | 1",
  "1 | York | null | put | 5",
  "1 | Hull | 8 | put | 3",
  "2 | Ely | 1 | put | 1",
  "2 | null | null | delete | 2",
  "2 | null | null | delete | 2",
  "3 | null | null | delete | 1",
  "3 | Rye | null | put | 2",
);
const changes = (clauses: string, feed = FEED) =>
  run(
    {
      "a.sql": `CREATE OR REFRESH STREAMING TABLE users;\nCREATE FLOW f AS AUTO CDC INTO users FROM STREAM feed KEYS (id) ${clauses}`,
    },
    feed,
  );
const USUAL = "APPLY AS DELETE WHEN op = 'delete' SEQUENCE BY seq COLUMNS * EXCEPT (op, seq)";
const HISTORY = is(
  "users",
  "id | town | van | __START_AT | __END_AT",
  "1 | Hull | 8 | 1 | 5",
  "1 | York | null | 5 | null",
  "2 | Ely | 1 | 1 | 2",
  "3 | Rye | null | 2 | null",
);

/** These need no Python. */
const underSpark = (sql: string) =>
  run({ "spark-pipeline.yml": "name: p\nlibraries:\n  - glob: {include: a.sql}", "a.sql": sql });

const streaming = (query: string, before = "") => run({ "a.sql": `${before}CREATE STREAMING TABLE t AS ${query}` });

export const SQL_PIPELINE_CASES: Record<string, Case> = {
  "in order of dependency, and twice": [
    `${run({ "a.sql": TOTALS, "b.sql": clean("ON VIOLATION DROP ROW") })}\nAnd I run the pipeline "flow"${is("totals", "depot | kg", "Hull | 5")}`,
  ],
  "an expectation that only warns": [`${run({ "b.sql": clean("") })}\nThen the table "clean" has 4 rows`],
  "an expectation that fails": [`${run({ "b.sql": clean("ON VIOLATION FAIL UPDATE") })}\nThen it fails with "weighed"`],
  "a given table stands for a data set": [
    `${run({ "a.sql": TOTALS, "b.sql": clean("") }, table("clean", "depot | kg", "Ely | 1"))}${is("totals", "depot | kg", "Ely | 1")}And the table "clean" has 1 row`,
    'the table "clean" was given',
  ],
  "under any spelling of its name": [
    `${run({ "b.sql": clean("") }, table("clean", "depot | kg", "Ely | 1"))}\nThen the table "default.clean" has 1 row`,
    "nothing to check",
  ],
  "a common table is the pipeline's, and not that of earlier SQL": [
    `When I execute SQL "WITH c AS (SELECT 1) SELECT 2"
     ${run({ "a.sql": "CREATE MATERIALIZED VIEW v AS WITH c AS (SELECT * FROM scans) SELECT 1 AS n FROM c" })}
     Then the CTE "c" has 4 rows`,
  ],
  "a source that is not given": [
    `${run({ "b.sql": clean("") }, "")}\nThen it fails`,
    "flow/b.sql:2",
    'Given a table "scans"',
  ],
  "a cycle": [
    run({ "a.sql": `${TOTALS} CREATE LIVE TABLE clean AS SELECT * FROM totals` }),
    "totals reads clean reads totals",
  ],
  "a name twice": [run({ "a.sql": TOTALS, "b.sql": TOTALS }), "flow/b.sql:1", "already defined"],
  "an error has its place": [
    run({ "a.sql": "CREATE LIVE TABLE t AS\nSELECT weight FROM STREAM scans".replace("LIVE", "STREAMING") }),
    "flow/a.sql:2:8",
  ],
  "not a pipeline's statement": [run({ "a.sql": "INSERT INTO t VALUES (1)" }), "In a pipeline", "flow/a.sql:1:1"],
  "a streaming table of a batch": [
    run({ "a.sql": "CREATE STREAMING TABLE t AS SELECT * FROM scans" }),
    "BATCH_RELATION_FOR_STREAMING_TABLE",
  ],
  "a materialized view of a stream": [
    run({ "a.sql": "CREATE MATERIALIZED VIEW t AS SELECT * FROM STREAM scans" }),
    "STREAMING_RELATION",
  ],
  "append flows, a view and declared columns": [
    `${run({
      "a.sql": `CREATE STREAMING TABLE vans (depot string NOT NULL, kg double, twice double GENERATED ALWAYS AS (kg * 2));
        CREATE TEMPORARY VIEW hull AS SELECT * FROM STREAM scans WHERE kg = 2;
        CREATE FLOW a AS INSERT INTO vans BY NAME SELECT kg, depot FROM STREAM(hull);
        CREATE FLOW b AS INSERT INTO ONCE vans BY NAME SELECT 'Ely' AS depot`,
    })}${is("vans", "depot | kg: double | twice", "Hull | 2 | 4", "Ely | null | null")}`,
  ],
  "a notebook with Auto Loader and a setting": [
    `${file("/Volumes/a/b/c/1.json", '{"id": 1, "box": {"kg": 2}}')}${run({ "n.sql": source("--", "%md # In", "CREATE OR REFRESH STREAMING LIVE TABLE raw AS SELECT * FROM cloud_files('${root}/c', 'json', map('cloudFiles.maxFilesPerTrigger', '1'))") })} with:\n| root | /Volumes/a/b |
     ${is("raw", "box: string | id: string | _rescued_data: string", '{"kg": 2} | 1 | null')}`,
  ],
  "a declared type is not cast to": [
    run({
      "a.sql": "CREATE MATERIALIZED VIEW t (depot string, kg date) AS SELECT depot, '2025-03-01' AS kg FROM scans",
    }),
    "t.kg is date, but a query gives it as string",
  ],
  "a window over a stream": [
    run({ "a.sql": "CREATE STREAMING TABLE t AS SELECT *, rank() OVER (ORDER BY kg) AS n FROM STREAM scans" }),
    "NON_TIME_WINDOW",
  ],
  "QUALIFY over a stream that is joined to a batch": [
    streaming("SELECT a.depot:x FROM STREAM scans a JOIN scans USING (kg) QUALIFY rank() OVER (ORDER BY kg) = 1"),
    "NON_TIME_WINDOW",
  ],
  "a sorted stream of files": [
    `${file("/mnt/in/1.json", '{"id": 1}')}${streaming("WITH c AS (SELECT id FROM STREAM read_files('/mnt/in', format => 'json')) SELECT id FROM c ORDER BY id")}`,
    "sorts a stream",
  ],
  "a distinct count of a streaming view": [
    streaming("SELECT count(DISTINCT kg) AS n FROM STREAM v", "CREATE TEMPORARY VIEW v AS SELECT * FROM STREAM scans;"),
    "DISTINCT aggregate",
  ],
  "a union of a stream and a batch": [streaming("SELECT kg FROM STREAM(scans) UNION ALL SELECT 1"), "has a union"],
  "a batch left joined to a stream": [
    streaming("SELECT kg FROM scans LEFT JOIN STREAM scans b USING (kg)"),
    "left join",
  ],
  "a stream in a pipe": [streaming("FROM STREAM scans |> FULL JOIN scans b USING (kg) |> SELECT kg"), "full join"],
  "what a stream can do": [
    `${streaming(`SELECT depot, count(*) AS n FROM STREAM scans
      LEFT JOIN (SELECT kg, rank() OVER (ORDER BY kg) FROM scans ORDER BY kg) USING (kg)
      WHERE kg < (SELECT count(DISTINCT kg) FROM scans) GROUP BY depot ORDER BY n`)}${is("t", "depot | n", "Hull | 1", "York | 1")}`,
  ],
  "two flows of one name": [
    run({
      "a.sql": `CREATE STREAMING TABLE t;${"\nCREATE FLOW f AS INSERT INTO t BY NAME SELECT * FROM STREAM scans;".repeat(2)}`,
    }),
    "flow/a.sql:3: a flow called f is already defined",
  ],
  "a spec's pattern": [
    `${run({
      "p.yml": "libraries:\n  - glob: {include: '**/live/t_*.sql'}",
      "x/live/t_a.sql": "CREATE MATERIALIZED VIEW a AS SELECT 1 AS n",
      "x/live/draft.sql": "SELECT",
      "x/old/t_a.sql": "SELECT",
    }).replace(/"flow"$/, '"flow/p.yml"')}${is("a", "n", "1")}`,
  ],
  "a pattern with no quotes": [
    run({ "spark-pipeline.yml": "libraries:\n  - glob:\n      include: *.sql" }),
    "in quotes",
  ],
  "a streaming view that is read as a batch": [
    run({
      "a.sql": "CREATE TEMPORARY VIEW v AS SELECT * FROM STREAM scans; CREATE MATERIALIZED VIEW t AS SELECT * FROM v",
    }),
    "INCOMPATIBLE_STREAMING_VIEW_READ",
  ],
  "a setting holds for the rest of its file": [
    run({
      "a.sql":
        "SET spark.sql.ansi.enabled = false; CREATE MATERIALIZED VIEW a AS SELECT kg / 0 AS n FROM scans; CREATE MATERIALIZED VIEW b AS SELECT * FROM c",
      "c.sql": "CREATE MATERIALIZED VIEW c AS SELECT kg / 0 AS n FROM scans",
    }),
    "DIVIDE_BY_ZERO",
    "flow/c.sql:1",
  ],
  "a spec": [
    `${run({
      "spark-pipeline.yml":
        "name: p\nstorage: file:///x\ndatabase: depot\nconfiguration: {least: '2'}\nlibraries:\n  - glob: {include: code/**}",
      "code/a.sql":
        "CREATE MATERIALIZED VIEW a AS SELECT * FROM scans WHERE kg > ${least}; CREATE MATERIALIZED VIEW b AS SELECT kg FROM depot.a",
      "other.sql": "SELECT",
    })}${is("b", "kg", "3")}${is("depot.b", "kg", "3")}`,
  ],
  "a stream that is grouped, under Spark's spec": [
    underSpark("CREATE STREAMING TABLE t AS SELECT depot, count(*) AS n FROM STREAM scans GROUP BY depot"),
    "STREAMING_OUTPUT_MODE",
  ],
  "a declared column with no value, under Spark's spec": [
    underSpark("CREATE MATERIALIZED VIEW t (depot string, van string) AS SELECT depot FROM scans"),
    "declares van",
  ],
  "a spec that is not YAML": [
    run({ "spark-pipeline.yml": "a: [\nb: 1" }),
    "flow/spark-pipeline.yml:",
    "not valid YAML",
  ],
  "type 1": [`${changes(USUAL)}${is("users", "id | town | van", "1 | York | null", "3 | Rye | null")}`],
  "type 1, with nulls ignored": [
    `${changes(`IGNORE NULL UPDATES ${USUAL}`)}${is("users", "id | town | van", "1 | York | 8", "3 | Rye | null")}`,
  ],
  "type 1, truncated": [
    `${changes("APPLY AS TRUNCATE WHEN op = 'delete' SEQUENCE BY (seq, id) COLUMNS (id, town)")}${is("users", "id | town", "1 | York", "3 | Rye")}`,
  ],
  "type 2": [`${changes(`${USUAL} STORED AS SCD TYPE 2 TRACK HISTORY ON * EXCEPT (van)`)}${HISTORY}`],
  "changes that tie": [`${changes("SEQUENCE BY op")}\nThen it fails`, '{"id":1}', "left open"],
  "a column that the changes lack": [changes("SEQUENCE BY seq COLUMNS * EXCEPT (note)"), "have no column note"],
};

const DLT = "import dlt\nfrom pyspark.sql import functions as F\n";

export const PYTHON_PIPELINE_CASES: Record<string, Case> = {
  "SQL and Python read each other": [
    `${run({
      "a.py": `from pyspark import pipelines as dp
@dp.materialized_view(name="report")
def _():
    return spark.sql("SELECT * FROM LIVE.totals").withColumn("most", F.lit(int(spark.conf.get("most"))))
from pyspark.sql import functions as F`,
      "b.sql": TOTALS,
      "c.py": `${DLT}@dlt.expect_or_drop("light", F.col("kg") < 3)
@dlt.table(comment="x")
@dlt.expect_all_or_drop({"weighed": "kg > 0"})
def clean():
    return spark.readStream.option("skipChangeCommits", True).table("scans")`,
    })} with:\n| most | 9 |${is("report", "depot | kg | most", "Hull | 2 | 9")}`,
  ],
  "Auto Loader, with the files' names": [
    `${file("/mnt/in/a.csv", "id,kg\n1,x\n2,3")}${run({
      "a.py": `${DLT}@dlt.table
def raw():
    rows = spark.readStream.format("cloudFiles").option("cloudFiles.format", "csv").option("cloudFiles.schemaHints", "kg int").load("/mnt/in")
    rows = rows.withColumn("unfit", rows["_rescued_data"].isNotNull()).drop("_rescued_data")
    return rows.select("*", "_metadata.file_name").withColumn("size", F.col("_metadata.file_size") > 0)`,
    })}${is("raw", "id: string | kg: int | unfit | file_name | size", "1 | null | true | a.csv | true", "2 | 3 | false | a.csv | true")}`,
  ],
  "changes, by columns": [
    `${run(
      {
        "a.py": `${DLT}dlt.create_streaming_table("users")
dlt.apply_changes(target="users", source="changes", keys=["id"], sequence_by=F.col("seq"), apply_as_deletes=F.expr("op = 'delete'"),
    except_column_list=["op", F.col("seq")], stored_as_scd_type=2, track_history_column_list=["town"])
@dlt.view
def changes():
    return dlt.read_stream("feed")`,
      },
      FEED,
    )}${HISTORY}`,
  ],
  "append flows in a loop, with settings of their own": [
    `${run({
      "a.py": `${DLT}dlt.create_streaming_table("shares", expect_all_or_fail={"named": "depot IS NOT NULL"})
for depot in ("Hull", "York"):
    @dlt.append_flow(target="shares", name=depot, spark_conf={"spark.sql.ansi.enabled": "false"})
    def _(depot=depot):
        return spark.readStream.table("scans").where(F.col("depot") == depot).withColumn("share", F.col("kg") / 0)`,
    })}\nThen the table "shares" has 4 rows\nWhen I execute SQL "SELECT 1 / kg / 0 FROM scans"\nThen it fails`,
  ],
  "a streaming table's settings hold for its flows": [
    `${run({
      "a.py": `${DLT}dlt.create_streaming_table("shares", spark_conf={"spark.sql.ansi.enabled": "false"})
@dlt.append_flow(target="shares")
def scanned():
    return spark.readStream.table("scans").withColumn("share", F.col("kg") / 0)`,
    })}\nThen the table "shares" is not empty`,
  ],
  "a source that is not given cannot be caught": [
    run({
      "a.py": `${DLT}@dlt.table\ndef t():\n    try:\n        return spark.table("scan")\n    except Exception:\n        return spark.range(1)`,
    }),
    "flow/a.py:6",
    "Did you mean scans?",
  ],
  "a cycle in Python": [
    run({ "a.py": `${DLT}@dlt.table\ndef clean():\n    return dlt.read("totals")`, "b.sql": TOTALS }),
    "clean reads totals reads clean",
  ],
  "an error in a function that another reads": [
    run({
      "a.py": `${DLT}@dlt.table\ndef a():\n    return dlt.read("b")\n@dlt.table\ndef b():\n    raise ValueError("no stock")`,
    }),
    "no stock",
    'a.py", line 8',
  ],
  "a window over a stream, in Python": [
    run({
      "a.py": `${DLT}from pyspark.sql import Window\n@dlt.table\ndef a():\n    return dlt.read_stream("scans").withColumn("n", F.rank().over(Window.orderBy("kg")))`,
    }),
    "NON_TIME_WINDOW",
  ],
  "a sorted stream, in Python": [
    run({
      "a.py": `${DLT}@dlt.table\ndef a():\n    return dlt.read_stream("scans").join(dlt.read("scans"), "kg").sort("kg").select("kg")`,
    }),
    "sorts a stream",
  ],
  "a batch left joined to a stream from SQL": [
    run({
      "a.py": `${DLT}@dlt.table\ndef a():\n    return spark.range(1).join(spark.sql("SELECT kg AS id FROM STREAM scans"), "id", "left")`,
    }),
    "left join",
  ],
  "what a stream can do, in Python": [
    `${run({
      "a.py": `${DLT}@dlt.view
def timed():
    return dlt.read_stream("scans").select("kg", F.timestamp_seconds("kg").alias("at")).withWatermark("at", "1 hour")
@dlt.table
def a():
    ranks = dlt.read("scans").selectExpr("kg", "rank() OVER (ORDER BY kg) AS n").sort("n")
    dlt.read_stream("timed").createOrReplaceTempView("again")
    both = dlt.read_stream("timed").union(spark.table("again"))
    return both.join(dlt.read_stream("timed"), ["kg", "at"], "left").join(ranks, "kg", "left")`,
    })}\nThen the table "a" has 8 rows`,
  ],
  "an expectation has the scenario's clock": [
    `Given the current time is "2001-01-01 00:00:00"\n${run({ "a.py": `${DLT}@dlt.table\n@dlt.expect_or_drop("then", "year(current_date()) = 2001")\ndef a():\n    return dlt.read("scans")` })}\nThen the table "a" has 4 rows`,
  ],
  "no DataFrame": [run({ "a.py": `${DLT}@dlt.table\ndef a():\n    spark.range(1)` }), "must return a DataFrame"],
  "a pipeline that is run as a notebook": [
    `${file("n.py", source("#", "import dlt"))}When I run "n.py"`,
    'I run the pipeline "n.py"',
  ],
};
