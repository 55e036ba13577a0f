import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { seeded, tables, valuesOf, written } from "../../test/support/arbitraries.js";
import { holdsType, isFloating } from "../types/data-types.js";
import { parseSchema } from "../types/parse-type.js";
import { UTC } from "../types/zone.js";
import { cellText } from "./cell.js";
import { type CompareOptions, compareRows, compareSchema, compareTables, renderTable } from "./compare.js";
import { widthOf } from "./diff/text.js";
import { readGivenTable } from "./given.js";
import { parsePipeTable } from "./written.js";

const IS: CompareOptions = { mode: "is", zone: UTC };

/** Rows are separated by semicolons. */
const pipes = (text: string) => parsePipeTable(`| ${text.replaceAll(";", " |\n|")} |`, (line) => `x.feature:${line}`);
const table = (text: string) => readGivenTable(pipes(text), UTC);
const report = (actual: string, expected: string, options: Partial<CompareOptions> = {}) =>
  compareTables("the result", table(actual), pipes(expected), { ...IS, ...options })?.message;

describe("for any table", () => {
  const shuffled = (rows) => fc.shuffledSubarray(rows, { minLength: rows.length });
  const withOneCellRedrawn = tables(undefined, 1).chain((actual) =>
    fc.nat(actual.columns.length - 1).chain((at) =>
      valuesOf(actual.columns[at].type).chain((value) => {
        const rows = actual.rows.with(0, actual.rows[0].with(at, value));
        return shuffled(rows).map((mixed) => ({ actual, at, value, rows, mixed }));
      }),
    ),
  );

  test("it equals its own cells in any order", () => {
    fc.assert(
      fc.property(
        tables().chain((actual) => shuffled(actual.rows).map((rows) => ({ actual, rows }))),
        fc.constantFrom(undefined, "0", "0.5"),
        ({ actual, rows }, within) => {
          expect(
            compareTables("t", actual, written({ ...actual, rows }, UTC), { mode: "exactly", within, zone: UTC }),
          ).toBeUndefined();
        },
      ),
      seeded(300),
    );
  });

  test("shuffling never changes a verdict, and a report fits the page", () => {
    fc.assert(
      fc.property(withOneCellRedrawn, ({ actual, rows, mixed }) => {
        const mismatch = compareRows("t", actual, { ...actual, rows }, IS);
        expect(compareRows("t", actual, { ...actual, rows: mixed }, IS)?.counts.matching).toBe(
          mismatch?.counts.matching,
        );
        for (const line of mismatch?.message.split("\n") ?? []) expect(widthOf(line)).toBeLessThanOrEqual(80);
      }),
      seeded(500),
    );
  });

  test("changing one cell always does", () => {
    fc.assert(
      fc.property(withOneCellRedrawn, ({ actual, at, value, mixed }) => {
        const { type } = actual.columns[at];
        // Characters are sorted, and near numbers passed over, so that what is left is surely another value.
        const essence = (cell) => {
          const text = cellText(cell, type, UTC);
          return [...(holdsType(type, isFloating) ? text.replace(/-?\d[\d.e+-]*/g, roughly) : text)].sort().join("");
        };
        const roughly = (text: string) => (Number(text) + 0).toPrecision(3);
        fc.pre(essence(value) !== essence(actual.rows[0][at]));
        const mismatch = compareTables("t", actual, written({ ...actual, rows: mixed }, UTC), IS);
        expect(mismatch?.counts.matching).toBe(actual.rows.length - 1);
      }),
      seeded(500),
    );
  });
});

test.each<[string, string, Partial<CompareOptions>, boolean]>([
  ["v; 1.0000000000001", "v; 1", {}, true],
  ["v; 1.00000000001", "v; 1", {}, false],
  ["v: float; 1.0000005", "v; 1", {}, true],
  ["v: float; 1.00001", "v; 1", {}, false],
  ["v; -0.0; NaN", "v; NaN; 0", {}, true],
  ["v; 1e-300", "v; 0", {}, false],
  ["v; 1.1", "v; 1", { within: "0.1" }, true],
  ["v; 1.1000001", "v; 1", { within: "0.1" }, false],
  ["v; 1e308", "v; Infinity", { within: "1e308" }, false],
  ["v; 11", "v; 10", { within: "5" }, false],
  ["v: double; null", "v; 0", { within: "5" }, false],
  ["v: decimal(3,2); 3.33", "v; 3.3333", {}, false],
  ["v: decimal(3,2); 3.33", "v; 3.3333", { within: "0.0033" }, true],
  ["v: decimal(3,2); 3.33", "v; 3.3333", { within: "0.0032" }, false],
  ["v: decimal(3,2); 9.99", "v; 10", { within: "0.01" }, true],
  ['v: map<int,double>; {"1": 1, "2": 5}', 'v; {"2": 5.1, "1": 1}', { within: "0.1" }, true],
  ['v: map<double,int>; {"1": 1}', 'v; {"1.1": 1}', { within: "1" }, false],
  ["v: array<array<int>>; [[1, 2], [3]]", "v; [[3], [1, 2]]", { anyOrder: ["V"] }, true],
  ["v: array<array<int>>; [[1, 2], [3]]", "v; [[3], [2, 1]]", { anyOrder: ["v"] }, false],
  ['a | b; x,1"y | z', 'a | b; x | y,1"z', {}, false],
  ["v; 1; 2; 3", "v; 1; 3", { mode: "contains", inOrder: true }, true],
  ["v; 1; 2; 3", "v; 3; 1", { mode: "contains", inOrder: true }, false],
  ["v; 3; 1; 3", "v; 1; 3", { mode: "contains", inOrder: true }, true],
  ["v; 1; 2", "v; 1; 1", { mode: "contains" }, false],
  ["v; 1; 2", "v; 1", { inOrder: true }, false],
  ["v; 1", "v", {}, false],
  ["a | b; 1 | 2", "B | A; 2 | 1", { mode: "allColumns" }, true],
  ["a | b; 1 | 2", "a; 1", { mode: "allColumns" }, false],
])("%s against %s with %j: %s", (actual, expected, options, passes) => {
  expect(report(actual, expected, options) === undefined).toBe(passes);
});

describe("columns", () => {
  test.each<[string, Partial<CompareOptions>, string]>([
    ["cots", {}, 'no column "cots"; did you mean "cost"?'],
    ["id: long", {}, 'the column "id" of the result is int, not bigint'],
    ["id", { mode: "exactly" }, '1 unexpected column: "cost"'],
    ["cost | id", { mode: "exactly" }, "in another order"],
    ["ID | cost", { mode: "exactly" }, "spells its columns differently"],
  ])("%s with %j", (heading, options, message) => {
    expect(report("id: int | cost", heading, options)).toContain(message);
  });

  test("a repeated name matters only if it is listed", () => {
    const actual = { columns: parseSchema("id int, ID int, n int"), rows: [[1, 2, 3]] };
    expect(compareTables("t", actual, pipes("n; 3"), IS)).toBeUndefined();
    expect(compareTables("t", actual, pipes("id; 1"), IS)?.message).toContain('"id" is ambiguous');
    expect(compareRows("t", actual, actual, { ...IS, mode: "exactly" })).toBeUndefined();
  });

  test("a schema has names, order and types", () => {
    const columns = parseSchema("a int, b struct<c:varchar(3)>");
    expect(compareSchema("t", columns, "A int not null, b struct<C:string>")).toBeUndefined();
    expect(compareSchema("t", columns, "b struct<c:string>, a int")).toContain("another order");
    expect(compareSchema("t", columns, "a long, b struct<c:string>")).toContain("is int, not bigint");
    expect(compareSchema("t", columns, "a int")).toContain("unexpected column");
  });

  test("what cannot be read is an error", () => {
    expect(() => report("n; 1", "n; 1; x")).toThrow('x.feature:3: column "n": int cannot hold "x"');
    expect(() => report("n; 1", "n; 1", { anyOrder: ["n"] })).toThrow("is for arrays");
    expect(() => report("n; 1", "n; 1", { within: "-1" })).toThrow("not negative");
  });
});

describe("a report", () => {
  test("pairs rows by their key and hides what is equal", () => {
    expect(
      report(
        "shop | day | till | note; a | 1 | 5 | x; a | 2 | 7 | y; b | 1 | 5 | z",
        "shop | day | till | note; b | 1 | 5 | z; a | 2 | 6 | y; a | 1 | 5 | x",
      ),
    ).toMatchInlineSnapshot(`
      "the result differs: 1 changed; 2 rows match

          | shop | day | till  |   (1 equal column hidden)
        ~ | a    | 2   | 6 → 7 |

        ~ expected → actual"
    `);
  });

  test("shows missing and unexpected rows whole when they fit", () => {
    expect(
      report(
        "id | city | n; 1 | 東京 | 2; 7 | Bath | 1; 4 | Ely | 0",
        "id | city | n; 1 | 東京 | 3; 2 | York | 1; 4 | Ely | 0",
      ),
    ).toMatchInlineSnapshot(`
      "the result differs: 1 changed, 1 missing, 1 unexpected; 1 row matches

          | id | city | n     |
        ~ | 1  | 東京 | 3 → 2 |
        - | 2  | York | 1     |
        + | 7  | Bath | 1     |

        ~ expected → actual   - missing   + unexpected"
    `);
  });

  test("names only the row that has moved", () => {
    expect(report("v; b; c; d; a", "v; a; b; c; d", { inOrder: true })).toMatchInlineSnapshot(`
      "the result differs: 1 out of order; 3 rows match

          | (row) | v |
        ~ | 1 → 4 | a |

        ~ expected → actual"
    `);
  });

  test("keeps the difference in a long cell in view", () => {
    const long = (word: string) => `id | text; 1 | ${"lorem ".repeat(30)}${word}${" ipsum".repeat(30)}`;
    expect(report(long("left"), long("right"))).toMatchInlineSnapshot(`
      "the result differs: 1 changed; 0 rows match

          | id | text                                                                |
        ~ | 1  |   …em lorem lorem lorem right ipsum ipsum ipsum ipsum ipsum ipsum … |
          |    | → …em lorem lorem lorem left ipsum ipsum ipsum ipsum ipsum ipsum i… |

        ~ expected → actual"
    `);
  });

  const filler = "0.123456789, ".repeat(12);
  test.each<[string, string, string, Partial<CompareOptions>, string]>([
    ["array<double>", `[1.01, ${filler}5]`, `[1, ${filler}6]`, { within: "0.1" }, "at [13]: 6.0 → 5.0"],
    ["array<double>", `[${filler}5]`, `[5, ${filler}6]`, { anyOrder: ["v"] }, "at [13]: 6.0 → (none)"],
    [
      "map<string,struct<n:int>>",
      '{"a": {"n": 1}, "b": {"n": 2}, "c": null}',
      '{"c": null, "b": {"n": 3}, "a": {"n": 1}}',
      {},
      "at [b].n: 3 → 2",
    ],
    ["map<int,array<double>>", `{"1": [${filler}1], "2": []}`, `{"1": [${filler}1]}`, {}, "at [2]: (none) → []"],
  ])("points into a long %s", (type, actual, expected, options, place) => {
    expect(report(`v: ${type}; ${actual}`, `v; ${expected}`, options)).toContain(place);
  });

  test("says why a decimal cannot match", () => {
    expect(report("v: decimal(3,2); 3.33", "v; 3.333")).toMatchInlineSnapshot(`
      "the result differs: 1 changed; 0 rows match

          | v            |
        ~ | 3.333 → 3.33 |

        ~ expected → actual

        x.feature:2: column "v": decimal(3,2) cannot hold "3.333": it has too many
        decimal places, and a cell is never rounded"
    `);
  });

  test.each([
    ["a\u00a0b", "a b", "a b → a<U+00A0>b"],
    ["e\u0301", "é", "<U+00E9> → e<U+0301>"],
    ["c\u0430t", "cat", "cat → c<U+0430>t"],
    ["\x1b[2Jx", "x", "x → <U+001B>[2Jx"],
    ['"null"', "null", 'null → "null"'],
  ])("tells %j from %j", (actual, expected, shown) => {
    expect(report(`v; ${actual}`, `v; ${expected}`)).toContain(shown);
  });

  test("pairs rows that look the same, with no key to go by", () => {
    expect(report("v; x; e\u0301", "v; é; x")).toContain("<U+00E9> → e<U+0301>");
  });

  test("of a huge mismatch is short, with true counts", () => {
    const columns = parseSchema("id int, n int");
    const rows = (from: number, shift: number) =>
      Array.from({ length: 100_000 }, (_, at) => [from + at, -2 * at - shift]);
    const mismatch = compareRows("t", { columns, rows: rows(3, 1) }, { columns, rows: rows(0, 2) }, IS);
    expect(mismatch?.message).toContain("t differs: 99997 changed, 3 missing, 3 unexpected; 0 rows match");
    expect(mismatch?.message).toContain("… and 99983 more rows");
    expect(mismatch?.message.split("\n").length).toBeLessThan(30);
  });

  test("of samples adds the rows left out", () => {
    const unsampled = { matching: 50, missing: 7, unexpected: 0 };
    expect(compareRows("t", table("v: int"), table("v; 1"), { ...IS, unsampled })?.message).toContain(
      "8 missing; 50 rows match",
    );
  });
});

test("a table is drawn as it is typed", () => {
  expect(renderTable(table('`a:b` | s; 1 | ""; 2 | x'), UTC, { maxRows: 1, rowCount: 5 })).toBe(
    '| `a:b` | s  |\n| 1     | "" |\n… and 4 more rows',
  );
});
