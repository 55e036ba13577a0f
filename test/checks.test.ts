import { test } from "vitest";
import { expectCases } from "./support/cases.js";
import { CHECK_CASES } from "./support/check-cases.js";
import { FILE_CASES, PROJECT_FILES } from "./support/file-cases.js";
import { SCRIPT_CASES, SCRIPT_FILES } from "./support/script-cases.js";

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
