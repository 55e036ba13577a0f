import { test } from "vitest";
import { project } from "../../support/project.js";
import { expectCases, file, job, script } from "../../support/python.js";

const FAILS = "Then it fails";
const UNPARSED = /code that does not parse.*name it: it fails with/;
const MISSPELT = /a misspelt name.*name it: it fails with/;

const sql = (text: string) => `When I execute SQL "${text}"\n`;
const udf = (body: string, input = "'a'") =>
  job(`def f(text):\n    ${body}\nreturn spark.sql("SELECT ${input} AS t").select(F.udf(f)("t"))`);
const command = (text: string) => `${file("job.py", text)}When I run the command "python \${folder}/job.py"\n`;

test("a bare it fails takes no slip in Python or in Spark's SQL, and a named one does", () =>
  expectCases(
    project(),
    {
      SQL: [sql("SELEC 1") + FAILS, UNPARSED],
      "SQL with no condition": [sql("SELECT INTERVAL 1 DAY 2 MONTH") + FAILS, UNPARSED],
      "Delta's SQL": [sql("VACUUM t RETAIN") + FAILS, UNPARSED],
      "spark.sql": [job('spark.sql("SELEC 1")') + FAILS, UNPARSED],
      expr: [job('return spark.range(1).select(F.expr("id +"))') + FAILS, UNPARSED],
      "a schema": [job('return spark.createDataFrame([(1,)], "id innt")') + FAILS, UNPARSED],
      eval: [job('eval("1 +")') + FAILS, /SyntaxError/],
      "a variable": [job("return sprak") + FAILS, MISSPELT],
      "a local": [job("n += 1") + FAILS, MISSPELT],
      "a method": [job("return spark.range(1).fitler('id > 0')") + FAILS, MISSPELT],
      "a column's method": [job("F.col('id').alais('n')") + FAILS, MISSPELT],
      "a function": [script("F.uper('a')") + FAILS, MISSPELT],
      "a row's field": [job("spark.range(1).first().di") + FAILS, MISSPELT],
      "a keyword": [job("spark.range(1).join(spark.range(1), hwo='left')") + FAILS, MISSPELT],
      "a function of SQL": [job("return spark.range(1).selectExpr('summ(id)')") + FAILS, MISSPELT],
      "in a raise": [job("raise ValeuError('no')") + FAILS, MISSPELT],
      "behind an exit": [script("try:\n    sprak\nexcept Exception:\n    raise SystemExit(1)") + FAILS, MISSPELT],
      "a UDF's variable": [udf("return txet") + FAILS, MISSPELT],
      "a UDF's method": [udf("return text.uper()") + FAILS, MISSPELT],
      "a UDF's import": [udf("from os import nope") + FAILS, MISSPELT],
      "a UDF's module": [file("lib.py", "def (") + udf("import lib") + FAILS, UNPARSED],
      "a UDF, collected": [job("spark.range(1).select(F.udf(lambda: nope)()).collect()") + FAILS, MISSPELT],
      "a command's variable": [command("sprak") + FAILS, MISSPELT],
      "a command's syntax": [command("if True:\npass") + FAILS, UNPARSED],
      "a command that prints it": [command("try: sprak\nexcept Exception as e: exit(str(e))") + FAILS, MISSPELT],

      "a named variable": `${job("return sprak")}${FAILS} with "NameError"`,
      "a UDF's, named": `${udf("return txet")}${FAILS} with "NameError"`,
      "named SQL": `${job('spark.sql("SELEC 1")')}${FAILS} with "PARSE_SYNTAX_ERROR"`,
      "a table": sql("SELECT * FROM nowhere") + FAILS,
      "a date": sql("SELECT to_date('soon', 'yyyy')") + FAILS,
      "bad JSON": sql("SELECT from_json('{', 'a int', map('mode', 'FAILFAST'))") + FAILS,
      "a column": job("return spark.range(1).select('nope')") + FAILS,
      "its own": job("raise AttributeError('a parcel needs a weight')") + FAILS,
      "its own TypeError": job("raise TypeError('the weight must be a number')") + FAILS,
      "no first row": job("spark.range(0).first().id") + FAILS,
      "a UDF's data": udf("return int(text)") + FAILS,
      "a UDF's null": udf("return text.upper()", "string(null)") + FAILS,
      "a command's own": command("raise NameError('no such depot')") + FAILS,
    },
    "--engine",
    "spark",
  ));
