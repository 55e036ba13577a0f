import { test } from "vitest";
import { expectCases } from "../support/cases.js";
import { CHECK_CASES } from "../support/check-cases.js";
import { FILE_CASES, PROJECT_FILES } from "../support/file-cases.js";
import { SCRIPT_CASES, SCRIPT_FILES } from "../support/script-cases.js";

test("the steps, on the embedded engine", () => expectCases(CHECK_CASES));

test("variables and notebooks", () => expectCases(SCRIPT_CASES, SCRIPT_FILES));

test("checks of files", () => expectCases(FILE_CASES, PROJECT_FILES));

test("an order that Spark does not promise is not judged", () => {
  const grouped =
    'When I execute SQL "select id % 2 as k, collect_list(id) as ids from (select distinct id from range(4)) group by 1"';
  return expectCases(
    {
      rows: [`${grouped}\nThen the result is, in order:\n| k |\n| 0 |\n| 1 |`, "needs Spark", "ORDER BY"],
      arrays: [`${grouped}\nThen the result contains:\n| ids |\n| [0, 2] |`, "needs Spark", "sort_array"],
      equals: [`${grouped}\nThen the result equals the result`, "needs Spark"],
      "any order": [`${grouped}\nThen the result contains, with "ids" in any order:\n| ids |\n| [2, 0] |`],
      "not listed": [`${grouped}\nThen the result is:\n| k |\n| 1 |\n| 0 |`],
    },
    {},
    "--engine",
    "embedded",
  );
});

test("a doubt is a refusal only where the scenario reads it", () => {
  const run = (sql) =>
    `Given a table "t":\n| id | a |\n| 1 | 10.10 |\n| 2 | 20.20 |\n| 3 | 0.40 |\nWhen I execute SQL "${sql}"\n`;
  const numbered = run("select id, row_number() over (order by id > 0) as n from t");
  const rounded = run("select count(*) as n, round(sum(a * 0.85), 2) as total from t");
  const viewed = run("create temp view v as select id, row_number() over (order by id > 0) as n from t");
  const many = (name, terms) =>
    `create temp view ${name} as select id % 6000 as k, sum(${terms}) as total from range(24000) group by 1`;
  const [ids, tied] = ["| id |\n| 1 |\n| 2 |\n| 3 |", 'the column "n", whose value depends on the order'];
  return expectCases(
    {
      unread: [`${numbered}Then the result is:\n${ids}\nAnd the result has 3 rows\nAnd the result has no null "n"`],
      "unread in a view": [`${viewed}Then the table "v" is:\n${ids}`],
      "unread and wrong": [`${numbered}Then the result is:\n| id |\n| 1 |`, "2 unexpected"],
      read: [`${numbered}Then the result contains:\n| id | n |\n| 1 | 1 |`, tied, "(id = 1, n = 1)"],
      "in a rule": [`${numbered}Then every row of the result satisfies "id = n"`, "needs Spark"],
      "in a rule, after a change": [
        `${numbered}Given a table "t":\n| id |\n| 9 |\nThen every row of the result satisfies "id = 9"`,
        tied,
      ],
      "in equals": [`${numbered}Then the result equals the result`, tied],
      "a half": [`${rounded}Then the result is:\n| total |\n| 26.09 |`, 'the column "total"', "use decimals"],
      "inside the tolerance": [`${rounded}Then the result is, within 0.011:\n| total |\n| 26.10 |`],
      "at the edge of the tolerance": [
        `${rounded}Then the result is, within 0.011:\n| total |\n| 26.08 |`,
        "use decimals",
      ],
      "outside the tolerance": [`${rounded}Then the result is, within 0.011:\n| total |\n| 27 |`, "1 changed"],
      "last bits in a rule": [
        `${run("select sum(a) as total from t")}Then every row of the result satisfies "total >= 30.7"`,
        "use decimals",
      ],
      "last bits in many rows": [
        `${run(`${many("a", "id * 0.1D")}; ${many("b", "id / 10")}`)}Then the table "a" equals the table "b"`,
      ],
    },
    {},
    "--engine",
    "embedded",
  );
});
