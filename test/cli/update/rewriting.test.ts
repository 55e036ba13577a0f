import { expect, test } from "vitest";
import { project } from "../../support/project.js";

const TWO = "select * from values (1, 'Ann'), (2, 'Bob') t(id, name) order by id";

/** The SQL, what follows it, and what should follow it after the update. */
const CASES: Record<string, [sql: string, before: string, after: string]> = {
  "only the wrong cell changes, and the listed columns and their spelling stay": [
    "select * from values (1, 4.5, null, 'x'), (2, 7.0, null, 'y') t(id, price, note, unlisted)",
    `Then the result is:
      | PRICE: decimal(2,1) | id | note |
      | 7.00                | 2  |      |
      | 4.50                | 9  | NULL |`,
    `Then the result is:
      | PRICE: decimal(2,1) | id | note |
      | 7.00                | 2  |      |
      | 4.50                | 1  | NULL |`,
  ],
  "comments outlive their rows, and new rows come last": [
    "select * from values (4, 'Di'), (2, 'Bob'), (1, 'Ann') t(id, name) order by id desc",
    `Then the result is:
      # above
      | id | name |
      # about Zed
      | 7  | Zed  | # beside Zed

      | 1  | Ann  | # beside Ann
      | 2  | Bob  |
      # below`,
    `Then the result is:
      # above
      | id | name |
      # about Zed
      # beside Zed

      | 1  | Ann  | # beside Ann
      | 2  | Bob  |
      | 4  | Di   |
      # below`,
  ],
  "in order, a row takes its comment with it": [
    TWO,
    "Then the result is, in order:\n| id |\n# two\n| 2  |\n| 1  |",
    "Then the result is, in order:\n| id |\n| 1  |\n# two\n| 2  |",
  ],
  "a column widens for wide characters, and numbers stay to the right": [
    "select * from values (1, '日本語', 5), (2, 'x', 12345) t(id, name, n)",
    "Then the result is:\n| id | name | n   |\n| 1  | y    |   5 |\n| 2  | x    | 100 |",
    "Then the result is:\n| id | name   | n     |\n| 1  | 日本語 |     5 |\n| 2  | x      | 12345 |",
  ],
  "pipes that line up by count of characters still do": [
    "select * from values (1, '日本'), (2, '語') t(id, name)",
    "Then the result is:\n| id | name |\n| 1  | 日本   |",
    "Then the result is:\n| id | name |\n| 1  | 日本   |\n| 2  | 語    |",
  ],
  "a table that was never aligned is not": [
    TWO,
    "Then the result is:\n|id|name|\n   |1|Al|",
    "Then the result is:\n|id|name|\n   |1|Ann|\n   |2|Bob|",
  ],
  "a value within the tolerance stays": [
    "select * from values (1, 0.333d), (2, 0.666d) t(id, x)",
    "Then the result is, within 0.01:\n| id | x     |\n| 1  | 0.33  |\n| 2  | 0.5   |",
    "Then the result is, within 0.01:\n| id | x     |\n| 1  | 0.33  |\n| 2  | 0.666 |",
  ],
  "a cell that its column cannot hold is replaced": [
    TWO,
    "Then the result is:\n| id | name |\n| ?  | Ann  |\n| 2  | Bob  |",
    "Then the result is:\n| id | name |\n| 1  | Ann  |\n| 2  | Bob  |",
  ],
  "no rows leave the heading": [
    "select 1 as id where false",
    "Then the result is:\n| id |\n| 1  |",
    "Then the result is:\n| id |",
  ],
  "a table left out is filled in, with cells that read back": [
    String.raw`select '' a, 'null' b, null c, 'x|y\\z\n' d, ' e' as ${"`e:f`"}, array(1, null) g`,
    "  Then the result is exactly:\n  # next",
    String.raw`  Then the result is exactly:
    | a  | b      | c    | d           | ${"`e:f`"} | g         |
    | "" | "null" | null | "x\|y\\z\n" | " e"  | [1, null] |
  # next`,
  ],
  "every table of a scenario is reached": [
    TWO,
    "Then the result is:\n  | id |\nAnd the result has 2 rows\nAnd the result is:\nWhen I execute SQL 'select 3 n'\nThen the result is:\n  | n |\n  | 4 |",
    "Then the result is:\n  | id |\n  | 1  |\n  | 2  |\nAnd the result has 2 rows\nAnd the result is:\n  | id | name |\n  | 1  | Ann  |\n  | 2  | Bob  |\nWhen I execute SQL 'select 3 n'\nThen the result is:\n  | n |\n  | 3 |",
  ],
  "files are subjects too": [
    "insert overwrite directory '${folder}/out' using json select 5 as n",
    'Then the folder "out" will have json files with exactly the following DataFrame rows:',
    'Then the folder "out" will have json files with exactly the following DataFrame rows:\n  | n |\n  | 5 |',
  ],
};

const scenario = (sql: string, steps: string) => `Feature: F\nScenario: S\nWhen I execute SQL "${sql}"\n${steps}\n`;
const ONE = scenario("select 1 as n", "Then the result is:");

/** Whole files, before and after. */
const FILES: Record<string, [before: string, after: string]> = {
  ...Object.fromEntries(
    Object.entries(CASES).map(([name, [sql, ...texts]]) => [name, texts.map((steps) => scenario(sql, steps))]),
  ),
  "CRLF, a byte-order mark and no final newline": [
    `\ufeff${ONE.trimEnd()}`.replaceAll("\n", "\r\n"),
    `\ufeff${ONE}  | n |\n  | 1 |`.replaceAll("\n", "\r\n"),
  ],
  "mixed line ends and tabs": [
    scenario(TWO, "\tThen the result is:\n\t\t| id |\r\n\t\t| 1  |\n\tAnd the result is:"),
    scenario(
      TWO,
      "\tThen the result is:\n\t\t| id |\r\n\t\t| 1  |\n\t\t| 2  |\r\n\tAnd the result is:\n\t\t| id | name |\n\t\t| 1  | Ann  |\n\t\t| 2  | Bob  |",
    ),
  ],
  "a Background and an outline whose runs agree": ["| 0 |", "| 1 |"].map(
    (row) => `Feature: F\nBackground:\nWhen I execute SQL "select 1 n"\nThen the result is:\n| n |\n${row}
Rule: R\nScenario Outline: O\nWhen I execute SQL "select <x> / <x> as x, 1 as n"\nThen the result is:\n| n |\n${row}
Examples:\n| x |\n| 2 |\n| 3 |\n`,
  ),
};

test.each([[[]], [["--parallel", "2"]]])("--update rewrites tables and nothing else %j", async (flags) => {
  const files = (side: number) =>
    Object.entries(FILES).map(([name, texts]) => [`features/${name}.feature`, texts[side]]);
  const scratch = project(Object.fromEntries(files(0)));
  const run = await scratch.sparkin("--update", ...flags);
  for (const [file, text] of files(1)) expect.soft(scratch.read(file), file).toBe(text);
  expect(run.stdout).toContain("\n19 tables updated; no failure is left\n");
  // Each place is where the step is now.
  expect(run.stdout.match(/(?<=^Updated .*is reached\.feature:)\d+/gm)).toEqual(["4", "9", "14"]);
  expect(run.code).toBe(0);
});
