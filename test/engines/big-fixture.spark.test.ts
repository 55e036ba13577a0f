import { test } from "vitest";
import { expectCases } from "../support/cases.js";

test("a text fixture past the row limit is held in each engine, under a qualified name too", () =>
  expectCases(
    {
      held: [
        `Given a table "shop.lines" from the file "lines.txt"
         Then the table "shop.lines" has 100,001 rows
         And every row of the table "shop.lines" satisfies "value = 'a'"`,
        "false or null for 1 row",
      ],
    },
    { "lines.txt": `${"a\n".repeat(100_000)}b\n` },
    "--engine",
    "both",
  ));
