import type { Case } from "./cases.js";

const run = (sql: string) => `When I execute SQL "${sql}"`;
const view = (name: string, sql: string) => run(`create temp view ${name} as ${sql}`);
const equal = (a: string, b: string) => `${view("a", a)}\n${view("b", b)}\nThen the table "a" equals the table "b"`;

/** What the steps must do on every engine. */
export const CHECK_CASES: Record<string, Case> = {
  "one snapshot for all checks": [
    `Given a table "t":\n| n |\n| 1 |
     ${run("select n from t")}
     And a table "t":\n| n |\n| 2 |
     Then the query result is "1"
     And every row of the result satisfies "n = 1"`,
  ],
  "no stale result": [
    `${run("select 1")}\n${view("v", "select 2")}\nThen the query result is "1"`,
    "there is no result",
  ],
  "the last query, not the last statement": [
    `${run("select 7; create temp view v as select 8")}\nThen the query result is "7"`,
  ],
  "an earlier statement's error": [run("select 1 / n from values (0) t(n); select 1"), "DIVIDE_BY_ZERO"],
  "an error's own words": [`${run("select raise_error('no stock') from range(1)")}\nThen it fails with "no stock"`],
  "words of the query are not the error's": [
    `${run("select 1 / id as MY_MARK from range(1)")}\nThen it fails with "MY_MARK"`,
    "does not hold",
  ],
  "repeated names": [`${run("select 1 as a, 2 as a, 3 as b")}\nThen the result has no null "b"`],
  "a name with a space": [`${run("select 1 as `unit price`")}\nThen the result has no duplicate "unit price"`],
  "duplicates are of the whole key": [
    `${run("select * from values (1, 1), (1, 2) t(a, b)")}\nThen the result has no duplicate "a, b"`,
  ],
  "duplicate maps": [
    `${run("select map(1, 2, 3, 4) as m union all select map(3, 4, 1, 2)")}\nThen the result has no duplicate "m"`,
    "1 repeated value",
  ],
  "a mistyped column": [`${run("select 1 as total")}\nThen the result has no null "totl"`, 'did you mean "total"'],
  "a rule that escapes its brackets": [
    `${run("select 1 as n")}\nThen every row of the result satisfies "false) and (true"`,
    "not one SQL condition",
  ],
  "an error in a rule": [
    `${run("select 1 as n")}\nThen every row of the result satisfies "n > 0 and oops > 1"`,
    /a\.feature:\d+:\d+\n.*n > 0 and oops > 1\n +\^{4}$/,
  ],
  "a wrong count": [`${run("select * from range(30)")}\nThen the result has 3 rows`, "it has 30 rows", "20 more rows"],
  "more than one value": [`${run("select 1, 2")}\nThen the query result is "1"`, "1 row of 2 columns"],
  "modifiers together": [
    `${run("select * from values (1, 1.0D, array(1, 2)), (2, 2.0D, array(3)) t(id, x, a) order by id")}
     Then the result is, within 0.5, in order, with "a" in any order:\n| x | a |\n| 1.4 | [2, 1] |\n| 2 | [3] |`,
  ],
  "a table that would be ignored": [
    `${run("select 1 as n")}\nThen the result has 1 row\n| n |\n| 2 |`,
    "takes no table",
  ],
  "a table left out": [`${run("select 1")}\nThen the result is:`, "needs a table"],
  "a file outside the folder": ['Given a file "../x" containing:\n"""\nx\n"""', "not a file inside"],
  "a check of the folder itself": ['Then the file "" exists', "always there"],
  "a fixture with no path": ['Given a table "t" from the file ""', "the path of the file is empty"],
  "a file that is not there": ['Then the file "features/a.feature" exists', "there is no file"],
  "the zone after the clock": [
    `Given the current time is "2030-06-01 09:00:00"\nAnd the time zone is "Asia/Kolkata"
     ${run("select current_timestamp()")}\nThen the query result is "2030-06-01T03:30:00Z"`,
  ],
  "an unknown zone": ['Given the time zone is "Mars/Base"', "not a time zone"],
  "written CSV keeps its zeros": [
    `${run("insert overwrite directory '${folder}/o' using csv options (header 'true') select '7' as code, '007' as bin, 1.50 as x")}
     Then the csv files in "o/*.csv" are:\n| code: bigint | bin | x: decimal(3,2) |\n| 7 | 007 | 1.5 |
     And the csv files in "o" contain:\n| bin |\n| 7 |`,
    "007",
  ],
  "equals takes columns in any order": [equal("select 1 as x, 'p' as y", "select 'p' as Y, 1 as x")],
  "contains with no rows": [`${run("select 1 as n")}\nThen the result contains:\n| n |`, "needs a row"],
  "NOT NULL that holds": [
    `${run("select 1 as n, array(named_struct('a', 1), null) as s, cast(null as struct<a:int>) as t")}
     Then the result has the schema "n int NOT NULL, s array<struct<a:int NOT NULL>>, t struct<a:int NOT NULL>"`,
  ],
  "NOT NULL in a column": [
    `${run("select nullif(id, 1) as n from range(3)")}\nThen the result has the schema "n bigint not null"`,
    '"n" is NOT NULL',
    "1 row",
  ],
  "NOT NULL deep inside": [
    `${run("select map(1, array(named_struct('a', int(null)))) as m")}
     Then the result has the schema "m map<int,array<struct<a:int NOT NULL>>>"`,
    '"m.a" is NOT NULL',
  ],
  "NOT NULL in an expected heading": [
    `${run("select named_struct('a', int(null)) as s")}\nThen the result is:\n| s: struct<a:int NOT NULL> |\n| {} |`,
    '"s.a" is NOT NULL',
  ],
  "NOT NULL in a given heading": ['Given a table "t":\n| s: struct<a:int NOT NULL> |\n| {} |', '"a" is NOT NULL'],
  "equals takes fields in any order": [
    equal(
      "select named_struct('p', 1, 'q', array(named_struct('x', 2, 'y', 3), null)) as s, map(named_struct('k', 1, 'l', 2), named_struct('u', 4, 'v', 'w')) as m",
      "select named_struct('Q', array(named_struct('y', 3, 'x', 2), null), 'p', 1) as s, map(named_struct('l', 2, 'k', 1), named_struct('v', 'w', 'u', 4)) as m",
    ),
  ],
  "equals matches fields by name, not place": [
    equal("select named_struct('p', 1, 'q', 2) as s", "select named_struct('q', 1, 'p', 2) as s"),
    "1 changed",
  ],
  "equals wants the same fields": [
    equal("select named_struct('p', 1, 'q', 2) as s", "select named_struct('r', 2, 'p', 1) as s"),
    "not struct<r:int,p:int>",
  ],
  "big tables with fields in another order": [
    equal(
      "select id, named_struct('p', id, 'q', if(id = 77, 0, -id)) as s from range(6000)",
      "select id, named_struct('q', -id, 'p', id) as s from range(6000)",
    ),
    "1 changed; 5999 rows match",
  ],
  "equals wants all columns": [equal("select 1 as x, 2 as y", "select 1 as x"), "unexpected column"],
  "equals wants the types": [equal("select 1 as x", "select '1' as x"), "is int, not string"],
  "big tables, one cell apart": [
    equal("select id, if(id = 4321, -1, id * 2) as v from range(30000)", "select id * 2 as v, id from range(30000)"),
    "1 changed; 29999 rows match",
    "8642 → -1",
  ],
  "big tables of maps": [
    equal(
      "select id, map('p', id, 'q', 1L) as m from range(6000)",
      "select id, map('q', 1L, 'p', id) as m from range(6000)",
    ),
  ],
  "big tables with rounding noise": [
    equal(
      "select id, (id + 1) * 1.00000000000001D as x from range(12000)",
      "select id, (id + 1) * 1D as x from range(12000)",
    ),
  ],
  "big tables with noise and one fault": [
    equal(
      "select id, if(id = 11999, double('NaN'), (id + 1) * 1.00000000000001D) as x from range(12000)",
      "select id, (id + 1) * 1D as x from range(12000)",
    ),
    "1 changed; 11999 rows match",
  ],
  "big tables with nothing in common": [
    equal("select id from range(20000)", "select id from range(50000, 80000)"),
    "30000 missing, 20000 unexpected",
  ],
  "big tables with one row many times": [
    equal("select 1 as x from range(40000)", "select 1 as x from range(6000)"),
    "34000 unexpected; 6000 rows match",
  ],
  "a result past the limit": [
    `${run("select id from range(100001)")}
     Then the result has 100,001 rows\nAnd the result has no duplicate "id"\nAnd every row of the result satisfies "id >= 0"
     And the result is:\n| id |\n| 1 |`,
    "at most 100,000",
  ],
};
