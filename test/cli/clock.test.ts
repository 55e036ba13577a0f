import { expect, test } from "vitest";
import { feature, project } from "../support/project.js";

const CLOCK = 'Given the current time is "2024-01-31 12:00:00"\n';
const TABLE = 'Given a table "t":\n| Current_Date |\n| 2020-05-05 |\n';
const FIXTURE = 'Given a table "t" from the file "t.csv"\n';
const readsDate = (day: string) => `When I execute SQL "SELECT current_date FROM t"\nThen the query result is "${day}"`;

test("a fixed clock keeps a column's name, and is never taken for a column", async () => {
  const scenarios = {
    name: `${CLOCK}When I execute SQL "SELECT current_date"\nThen the result is exactly:\n| current_date() |\n| 2024-01-31 |`,
    "a column, with no clock": TABLE + readsDate("2020-05-05"),
    "no such column": `${CLOCK}Given a table "t" from the file "u.csv"\n${readsDate("2024-01-31")}`,
    "clock, then table": CLOCK + TABLE + readsDate("2024-01-31"),
    "table, then clock": TABLE + CLOCK + readsDate("2024-01-31"),
    "clock, then file": CLOCK + FIXTURE + readsDate("2024-01-31"),
    "file, then clock": FIXTURE + CLOCK + readsDate("2024-01-31"),
    today: `${CLOCK}When I execute SQL "SELECT current_date = 'today'"\nThen it fails`,
  };
  const files = { "features/a.feature": feature(scenarios), "t.csv": "Current_Date\n2020-05-05\n", "u.csv": "a\n1\n" };
  const hidden = expect.stringContaining('"t" has a column called Current_Date');
  expect(await project(files).verdicts()).toEqual({
    name: "passed",
    "a column, with no clock": "passed",
    "no such column": "passed",
    "clock, then table": hidden,
    "table, then clock": hidden,
    "clock, then file": hidden,
    "file, then clock": hidden,
    today: expect.stringContaining("real clock"),
  });
});
