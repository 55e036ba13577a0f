import type { Case } from "./cases.js";

const run = (sql: string) => `When I execute SQL "${sql}"`;
const write = (path: string, using: string, query: string) =>
  run(`INSERT OVERWRITE DIRECTORY '${path}' USING ${using} ${query}`);
const file = (name: string, text: string) => `Given a file "${name}" containing:\n"""\n${text}\n"""`;
const ONE = run("SELECT 1 AS n");
const OUT = "${folder}/out";
const HEADED = "csv OPTIONS (header true)";
const GIVEN = 'Given a table "t":\n| n |\n| 1 |';
const OLD = "is not this scenario's output";

export const PROJECT_FILES = {
  "old/part-0.csv": "n\n1\n",
  "old/_SUCCESS": "",
  "mixed/part-0.json": '{"n": 1}\n',
  "features/want.csv": "n\n1\n",
  "features/two.csv": "n\n2\n",
  "delta/t/_delta_log/00000000000000000000.json": "{}",
  "delta/t/k=1/part-0.parquet": "",
  "features/idle.steps.ts": `import { Given } from "sparkin";
    Given("the nightly job has run", () => {});`,
  "append.ts": `import { sql } from "sparkin";
    export default (spark) => spark.write(sql\`SELECT 2 AS n\`, "json", "mixed", { mode: "append" });`,
  "bare.ts": `import { sql } from "sparkin";
    export default (spark, { out }) => spark.write(sql\`SELECT 'late' AS why\`, "csv", out);`,
};

const EARLIER_FILES: Record<string, Case> = {
  "old files": [`${ONE}\nThen the csv files in "old" have 1 row`, OLD, /old.part-0\.csv/],
  "old files after a step of the project's": [
    'Given the nightly job has run\nThen the csv files in "old" have 1 row',
    OLD,
  ],
  "old files by a glob": [`${ONE}\nThen every row of the csv files in "old/{part,x}-[0-9].c?v" satisfies "n = 1"`, OLD],
  "old files in other words": [
    `${ONE}\nThen the folder "old" will have csv files with exactly the following DataFrame rows:\n| n |\n| 1 |`,
    OLD,
  ],
  "an old file exists": [`${ONE}\nThen the file "../../project/old/_SUCCESS" exists`, OLD],
  "an old file will be": [`${ONE}\nThen there will be a "_SUCCESS" file in the "../../project/old" folder`, OLD],
  "old parts among new": [
    'When I run "append.ts"\nAnd I execute SQL "SELECT id + 1 AS n FROM range(2)"\nThen the json files in "mixed" equal the result',
    OLD,
  ],
  "old on both sides": [`${ONE}\nThen the csv files in "old" equal the csv files in "want.csv"`, OLD],
  "old against a given table": [`${GIVEN}\n${ONE}\nThen the csv files in "old" equal the table "t"`, OLD],
  "a fixture against old": [
    `Given a table "t" from the file "want.csv"\n${ONE}\nThen the table "t" equals the csv files in "old"`,
    OLD,
  ],
  "old against a given file": [
    `${file("w.csv", "n\n1")}\n${ONE}\nThen the csv files in "old" equal the csv files in "w.csv"`,
    OLD,
  ],
  "a job writes into the project": [
    `${write("new", HEADED, "SELECT 1 AS n")}\nThen the csv files in "new" equal the csv files in "want.csv"`,
  ],
  "what the scenario before wrote": [`${ONE}\nThen the csv files in "new" have 1 row`, OLD],
  "and writes there again": [
    `${write("new", HEADED, "SELECT 1 AS n")}\nThen the csv files in "new" have 1 row\nAnd the file "../../project/new" exists`,
  ],
  "kept rows on either side": [
    `${ONE}\nThen the result equals the csv files in "want.csv"\nAnd the csv files in "want.csv" equal the result`,
  ],
  "kept rows may be checked once they have been used": [
    `${ONE}\nThen the result equals the csv files in "want.csv"\nAnd the csv files in "want.csv" have 1 row`,
  ],
  "but never stand for the job's work": [
    `${ONE}\nThen the result equals the csv files in "want.csv"\nAnd the csv files in "old" equal the csv files in "want.csv"`,
    OLD,
  ],
  "kept rows against a table that the job replaced": [
    `${GIVEN}\n${run("CREATE OR REPLACE TEMP VIEW t AS SELECT 2 AS n")}\nThen the table "t" equals the csv files in "two.csv"`,
  ],
  "a file before anything has run": [`Then the csv files in "old" have 1 row\n${ONE}`],
};

const csv = (text: string, check: string) => `${file("out/a.csv", text)}\nThen the csv files in "out" ${check}`;
const json = (text: string, check: string) => `${file("out/a.json", text)}\nThen the json files in "out" ${check}`;

const MALFORMED: Record<string, Case> = {
  "a field too many": [csv("a,b\n1,x\n2,y,z", "have 2 rows"), "out/a.csv:3: this line has 3 fields"],
  "commas in a file of semicolons": [csv("a;b\n1,5;x\n2;y", "have 2 rows")],
  "a field too many among semicolons": [csv("a;b\n1,5;x;y", "have 1 row"), "out/a.csv:2: this line has 3 fields"],
  "a field too few": [csv("a,b\n1", "have 1 row"), "out/a.csv:2: this line has 1 field,"],
  "a quote left open": [csv('a,b\n1,"x\n2,y', "have 1 row"), "quote is still open"],
  "two stray quotes": [csv('a,b\n1,"x\n2,"y', "have 1 row"), "out/a.csv:3: text follows a closing quote"],
  "a repeated header": [csv("a,b\n1,x\na,b", "have 2 rows"), "out/a.csv:3"],
  "doubled quotes": [csv('a,b\n"say ""hi"", Jo",1\n5" nail,2', 'are:\n| a |\n| say "hi", Jo |\n| 5" nail |')],
  "Spark's quotes and line breaks": [
    `${write(OUT, HEADED, `SELECT concat('a', chr(10), 'b,', chr(34), chr(92)) AS s, '' AS e, 1 AS n`)}
     Then the csv files in "out" have 1 row
     And every row of the csv files in "out" satisfies "length(s) = 6 AND n = 1"`,
  ],
  "no header over words": [
    `${write(OUT, "csv", "SELECT 'late' AS why, 'Ines' AS who")}\nThen the csv files in "out" are empty`,
    "with no header",
  ],
  "no header from a table": [
    `${write(OUT, "csv OPTIONS ('header' = 'false')", "SELECT 'header' AS why")}\nThen the csv files in "out" are empty`,
    "with no header",
  ],
  "no header from TypeScript": [
    `When I run "bare.ts" with:\n| out | ${OUT} |\nThen the csv files in "out" are empty`,
    "with no header",
  ],
  "no header over a number": [csv("x,5\ny,6", "have 1 row"), "looks like data (5)"],
  "no header over a code": [csv("ORD-9,late\nORD-10,lost", "have 1 row"), "looks like data (ORD-9)"],
  "no header over an address": [csv("ines@example.com,no name", "are empty"), "looks like data (ines@"],
  "JSON is no header": [csv('{"n": 1}', "are empty"), "looks like data"],
  "a header with numbers in it": [csv("col1,col2\nval1,val2", "have 1 row")],
  "no header in several parts": [`${file("out/b.csv", "p,q")}\n${csv("r,s", "are empty")}`, "do not share a header"],
  "a header alone": [`${write(OUT, HEADED, "SELECT id FROM range(0)")}\nThen the csv files in "out" are empty`],
  "a header of numbers": [`${write(OUT, HEADED, "SELECT 5 AS `1`")}\nThen the csv files in "out" have 1 row`],
  "a code among numbers": [csv("code\n4471E2\n12", 'have the schema "code int"'), "looks like a code"],
  "a code stays text": [csv("code\n4471E2\n12", "contain:\n| code |\n| 447100 |"), "1 missing"],
  "a given code stays text": [
    'Given a table "t":\n| a | b |\n| 4471E2 | 25e6 |\n| 1 | 1 |\nThen the table "t" has the schema "a string, b double"',
  ],
  "partition folders of CSV": [
    `${file("out/day=2024-01-31/bin=007/a.csv", "n\n1")}
     Then the csv files in "out" are exactly:\n| n | day: date | bin |\n| 1 | 2024-01-31 | "007" |`,
  ],
  "CSV past the row limit": [
    `${write(OUT, "csv OPTIONS (header true, compression 'gzip')", "SELECT id, if(id = 100000, '007', '7') AS bin, if(id = 5, concat('a', chr(10), 'b'), 'c') AS s FROM range(100001)")}
     Then the csv files in "out" have 100,001 rows
     And every row of the csv files in "out" satisfies "typeof(id) = 'int' AND length(bin) = if(id = 100000, 3, 1)"`,
  ],
  "a bad JSON line": [json('{"n": 1}\n{"n": ', "have 2 rows"), "out/a.json:2"],
  "two objects on a line": [json('{"n": 1}{"n": 2}', "have 1 row"), "out/a.json:1"],
  "JSON that is no object": [json('{"n": 1}\nnull', "contain:\n| n |\n| 1 |"), "out/a.json:2"],
  "a bad escape in JSON": [json('{"n": "\\q"}', "have 1 row"), "MALFORMED_RECORD_IN_PARSING"],
  "JSON as Spark takes it": [json('{\'n\': NaN}\n\n[{"n": 1}, {"_corrupt_record": "x"}]', "have 3 rows")],
};

const DELTA_PARTS: Record<string, Case> = Object.fromEntries([
  ...["delta", "delta/t/*", "delta/*", "delta/t/k=1", "delta/t/k=1/part-0.parquet"].map((path) => [
    `Delta as Parquet: ${path}`,
    [`Then the parquet files in "${path}" are empty`, 'Delta table "t"'],
  ]),
  ...["delta", "delta/t/k=1", "delta/t/k=1/part-0.parquet"].map((path) => [
    `Delta as a fixture: ${path}`,
    [`Given a table "t" from the file "${path}"`, 'Delta table "t"'],
  ]),
]);

const FIXTURES: Record<string, Case> = {
  "what a job wrote is a fixture": [
    `${write(OUT, "csv OPTIONS (header true, compression 'gzip')", "SELECT id, 'a,b' AS s FROM range(3)")}
     And a table "t" from the file "out"\nThen the table "t" has 3 rows\nAnd the table "t" has the schema "id int, s string"`,
  ],
  "NOT NULL in a Parquet fixture": [
    `${write(OUT, "parquet", "SELECT nullif(id, 1) AS n FROM range(3)")}
     And a table "t" from the file "out" with the schema "n bigint NOT NULL"`,
    '"n" is NOT NULL',
  ],
};

/** What checks of files must do on every engine. Some rest on the case before. */
export const FILE_CASES = { ...EARLIER_FILES, ...MALFORMED, ...DELTA_PARTS, ...FIXTURES };
