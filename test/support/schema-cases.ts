import type { Case } from "./cases.js";

export const SCHEMA_FILES = {
  "sparkin.config.json": JSON.stringify({ schemas: "ddl/**/*.sql", settings: { env: "dev" } }),
  "ddl/depot/1_tables.sql": `
    -- Parcels; one row each
    CREATE SCHEMA IF NOT EXISTS depot;
    CREATE TABLE IF NOT EXISTS depot.parcels (
      id bigint GENERATED ALWAYS AS IDENTITY (START WITH 100 INCREMENT BY 10),
      town varchar(8) NOT NULL COMMENT 'where it''s going, (if known)',
      state string DEFAULT 'in' || 'side',
      kg decimal(5,2),
      grams int GENERATED ALWAYS AS (kg * 1000),
      CONSTRAINT one PRIMARY KEY (id) RELY
    ) USING delta COMMENT 'a; b' LOCATION 's3://\${bucket}/parcels' TBLPROPERTIES ('a.b' = 'c');
    CREATE TABLE main.\${env}.vans (plate string NOT NULL, seats int) PARTITIONED BY (plate);
    CREATE TABLE scans (id int, at date);
    GRANT SELECT ON TABLE scans TO \`all\``,
  "ddl/depot/10_more.sql": "ALTER TABLE scans ADD COLUMNS (ok boolean DEFAULT true AFTER id)",
  "parcels.csv": "kg,town\n1.5,007\n",
  "odd.csv": "town,wieght\nHull,1\n",
  "thirds.csv": "code,third\n7,0.333\n",
  "thirds.json": '{"code": "7", "third": 0.33}',
};

const run = (sql: string) => `When I execute SQL "${sql}"\n`;
const parcels = 'Given a table "depot.parcels":\n| town | kg |\n| Hull | 1.5 |\n';
const declared = (sql: string) => `Given a file "x.sql" containing:\n"""\n${sql}\n"""\nAnd the schemas in "x.sql"\n`;
const bins = declared("create table bins (id int, kg int, constraint light check (kg < 9))");
const numbers = 'Given a table "t":\n| n | note |\n| 1 | a |\n';
const third = `${run("select '7' as code, cast(1 / 3 as decimal(4,2)) as third")}`;
const fixture = (file: string) => `Given a table "want" from the file "${file}"\n`;

/** Declared schemas, added rows, common tables and the checks that go with them, on every engine. */
export const SCHEMA_CASES: Record<string, Case> = {
  "columns left out": [
    `${parcels}And the table "depot.parcels" also has:\n| town | state |\n| York | null |
     Then the table "depot.parcels" is exactly:
     | id: bigint | town | state | kg: decimal(5,2) | grams: int |
     | 100 | Hull | inside | 1.50 | 1500 |
     | 110 | York | null | null | null |`,
  ],
  "a fixture with some of the columns": [
    `Given a table "depot.parcels" from the file "parcels.csv"
     Then the table "depot.parcels" is:\n| town: string | grams |\n| 007 | 1500 |`,
  ],
  "a fixture with an unknown column": ['Given a table "depot.parcels" from the file "odd.csv"', "odd.csv", '"wieght"'],
  "an unknown column": ['Given a table "scans":\n| id | okk |\n| 1 | true |', /a\.feature:\d+/, 'did you mean "ok"'],
  "another type than the declared": ['Given a table "scans":\n| id: string |\n| 1 |', "is int, not string"],
  "a null that may not be": [`${parcels}And the table "depot.parcels" also has:\n| town |\n| null |`, "NOT NULL"],
  "text that is too long": ['Given a table "depot.parcels":\n| town |\n| Kidderminster |', "at most 8 characters"],
  "a schema declared after its table": [
    `Given a table "late":\n| n |\n| 0.10 |\nAnd a file "x.sql" containing:\n"""\ncreate table late (n decimal(3,2), m int)\n"""
     And the schemas in "x.sql"\nThen the table "late" has the schema "n decimal(3,2), m int"`,
  ],
  "a declared table is written, and keeps its partitions": [
    `${run("insert into main.dev.vans values ('a', 1), ('b', 2); insert overwrite main.dev.vans partition (plate = 'a') values (3)")}
     Given the table "main.dev.vans" also has:\n| plate |\n| c |
     Then the table "main.dev.vans" is:\n| plate | seats |\n| a | 3 |\n| b | 2 |\n| c | null |`,
  ],
  "a job's null that may not be": [run("insert into main.dev.vans select string(null), 1"), /NOT.NULL/],
  "a job's write takes the defaults": [
    `${run("insert into scans (id) values (1); insert into scans by name select 2 as id; merge into scans using (select 3 as n) on id = n when not matched then insert (id) values (n)")}
     Then the table "scans" is:\n| id | ok |\n| 1 | true |\n| 2 | true |\n| 3 | true |`,
  ],
  "and the word DEFAULT, under a short name and a fixed clock": [
    `Given a file "x.sql" containing:\n"""\ncreate table yard.log (n int, m int, day date default current_date())\n"""
     And the schemas in "x.sql"\nAnd the current time is "2024-01-31 12:00:00"
     ${run("use yard; insert into log (n) values (1); insert into log values (2, default, default), (3, 3, null); update log set day = default where n = 3; merge into log using (select 4 as k) on n = k when not matched then insert (n, day) values (k, default)")}
     Then the table "yard.log" is:\n| n | m | day |
     | 1 | null | 2024-01-31 |\n| 2 | null | 2024-01-31 |\n| 3 | 3 | 2024-01-31 |\n| 4 | null | 2024-01-31 |`,
  ],
  "but not a generated value": [
    run("insert into depot.parcels (town) values ('Hull')"),
    'cannot work out the column "id"',
  ],
  "a write that breaks a check": [
    `${bins}And a stored table "bins":\n| id |\n| 1 |\n${run("insert into bins values (2, 8); insert into bins values (3, 9)")}Then it fails`,
    /"bins" \(x.sql:1\) for which CHECK \(kg < 9\) is false/,
  ],
  "a stored table from a file": [
    `Given a stored table "kept" from the file "parcels.csv"\n${run("delete from kept")}Then the table "kept" is empty`,
  ],
  "added rows widen a column": [
    `${numbers}And the table "t" also has:\n| n |\n| 2.5 |\nThen the table "t" is:\n| n: double | note |\n| 1 | a |\n| 2.5 | |`,
  ],
  "added rows do not make a column text": [`${numbers}And the table "t" also has:\n| n |\n| 1O |`, "int cannot hold"],
  "rows added to a table that a job has replaced": [
    `${numbers}${run("create or replace temp view t as select 9 as n, 'z' as note")}Given the table "t" also has:\n| n |\n| 2 |`,
    "in place of the table",
  ],
  "rows added to nothing": ['Given the table "scanz" also has:\n| id |\n| 1 |', 'Did you mean "scans"'],
  "a common table has the rows that it had": [
    `${numbers}${run("with a as (select n from t), b as (with c as (select n + 1 as n from a) select * from c) select 1")}
     Given the table "t" also has:\n| n |\n| 5 |\nThen the CTE "C" is:\n| n |\n| 2 |`,
  ],
  "a common table that is not there": [
    `${run("with paid as (select 1) select 2")}Then the CTE "payd" is empty`,
    'did you mean "paid"',
  ],
  "a common table of earlier SQL": [
    `${run("with a as (select 1) select 2")}${run("select 3")}Then the CTE "a" is not empty`,
    "It has none",
  ],
  "a common table that is there twice": [
    `${run("with a as (select 1) select 2; with a as (select 3) select 4")}Then the CTE "a" is not empty`,
    /ambiguous.*a\.feature:\d+:\d+.*a\.feature:\d+:\d+/s,
  ],
  "rows that are not there": [`${numbers}Then the table "t" does not contain:\n| n | note |\n| 1 | b |\n| 2 | a |`],
  "one of them is": [`${numbers}Then the table "t" does not contain:\n| n |\n| 2 |\n| 1 |`, "1 row that it should not"],
  "none is listed": [`${numbers}Then the table "t" does not contain:\n| n |`, "could not fail"],
  "by a column that is not there": [`${numbers}Then the table "t" does not contain:\n| nota |\n| z |`, 'mean "note"'],
  "by a value that could never be": [
    `${third}Then the result does not contain:\n| third |\n| 0.333 |`,
    "never rounded",
  ],
  "not empty": [`${run("select 1 where false")}Then the result is not empty`, "it is empty"],
  "a fixture takes the other side's types": [
    `${fixture("thirds.json")}${third}Then the table "want" equals the result`,
  ],
  "it is not rounded to fit": [`${fixture("thirds.csv")}${third}Then the result equals the table "want"`, "0.333"],
  "inside a tolerance": [`${fixture("thirds.csv")}${third}Then the result equals the table "want", within 0.003`],
  "outside it": [`${fixture("thirds.csv")}${third}Then the result equals the table "want", within 0.002`, "0.333"],
  "a fixture that a job has replaced": [
    `${fixture("thirds.json")}${run("create or replace temp view want as select 8 as code, 0.5D as third")}${third}
     Then the result equals the table "want"`,
    "does not equal",
  ],
};
