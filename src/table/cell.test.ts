import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { seeded, tables, written, zones } from "../../test/support/arbitraries.js";
import { typeText } from "../types/data-types.js";
import { parseDataType } from "../types/parse-type.js";
import { findZone, UTC } from "../types/zone.js";
import { cellText, readCell } from "./cell.js";
import { readGivenTable, readGivenValue } from "./given.js";
import { parsePipeTable } from "./written.js";

const given = (text: string) =>
  readGivenTable(
    parsePipeTable(text, (line) => `x.feature:${line}`),
    UTC,
  );

test("any table survives being written as cells and read again", () => {
  fc.assert(
    fc.property(tables(), zones, (table, zone) => {
      expect(readGivenTable(written(table, zone), zone)).toEqual(table);
    }),
    seeded(1000),
  );
});

describe("a cell", () => {
  test.each([
    ["NuLL", "int", null],
    ['""', "string", ""],
    ['" a "b" "', "string", ' a "b" '],
    ['"', "string", '"'],
    ["4.0", "int", 4],
    ["-0", "int", 0],
    ["1.5e1", "decimal(4,2)", 1500n],
    ["0.1", "float", Math.fround(0.1)],
    ["1970-01-02", "timestamp", 86_400_000_000n],
    ["1970-01-01T05:30:00.000001+05:30", "timestamp", 1n],
    ["1 02:00", "interval day to minute", 93_600_000_000n],
    ['{"B": 9007199254740993}', "struct<a:int,b:bigint>", [null, 9007199254740993n]],
    [
      '{"2": "NaN", "1": 1}',
      "map<int,double>",
      [
        [2, Number.NaN],
        [1, 1],
      ],
    ],
  ])("%s as %s", (text, type, value) => {
    expect(readCell(text, parseDataType(type), UTC)).toEqual(value);
  });

  test.each([
    ["128", "tinyint", "-128 to 127"],
    ["1.5", "int", "not a whole number"],
    ['"7"', "int", "quotes make a cell text"],
    ["1e999999999", "bigint", "not a number"],
    ["0x10", "double", "not a number"],
    ["1e39", "float", "too large"],
    ["1e-400", "double", "too near to zero"],
    ["1.005", "decimal(5,2)", "never rounded"],
    ["1000", "decimal(5,2)", "999.99"],
    ["2023-02-29", "date", "no such day"],
    ["0000-01-01", "date", "1 to 9999"],
    ["2024-01-01 10:00", "date", "no time of day"],
    ["2024-01-01 00:00:00.0000001", "timestamp", "microseconds"],
    ["2024-01-01 00:00:00Z", "timestamp_ntz", "no offset"],
    ["0xf", "binary", "two hex digits"],
    ["[1]", "array<string>", "double quotes"],
    ["[1,]", "array<int>", "as JSON"],
    ['{"nmae": 1}', "struct<name:int>", 'did you mean "name"'],
    ['{"1": 1, "01": 2}', "map<int,int>", "repeated"],
    ["1-12", "interval year to month", "INTERVAL '1-2' YEAR TO MONTH"],
  ])("%s is not %s", (text, type, reason) => {
    expect(() => readCell(text, parseDataType(type), UTC)).toThrow(reason);
  });

  test("has an offset only in the hour that happens twice", () => {
    const zone = findZone("Europe/London") ?? UTC;
    const type = parseDataType("timestamp");
    const again = (text: string) => cellText(readCell(text, type, zone), type, zone);
    expect(again("2024-10-27T00:30:00Z")).toBe("2024-10-27 01:30:00");
    expect(again("2024-10-27T01:30:00Z")).toBe("2024-10-27 01:30:00+00:00");
  });
});

describe("a given table", () => {
  test.each([
    ["-2147483648, null", "int"],
    ["2147483648, 1", "bigint"],
    ["1.50, 2, 1e3, NaN, -0.0", "double"],
    ["TRUE, false", "boolean"],
    ["0001-01-01", "date"],
    ["2024-01-01, 2024-01-01T10:00Z", "timestamp"],
    ["01, 2", "string"],
    ["+4412", "string"],
    ["10000000000000000000", "string"],
    ["9007199254740993, 0.5", "string"],
    ["0.1234567890123456789", "string"],
    ["1e999", "string"],
    ["Nan", "string"],
    ["2024-02-30", "string"],
    ["1, true", "string"],
    ['"1", 2', "string"],
    ["null", "string"],
  ])("of %s is %s", (cells, type) => {
    const table = given(["v", ...cells.split(", ")].map((cell) => `| ${cell} |`).join("\n"));
    expect(table.columns.map((column) => typeText(column.type))).toEqual([type]);
  });

  test.each([
    ["| n: int |\n\n| 1 |\n| two |", 'x.feature:4: column "n": int cannot hold "two"'],
    ["| n | N |", 'x.feature:1: the column "n" is repeated as "N"'],
    ["| n: strng |", 'unknown type "strng": did you mean string?'],
    ["| geo:lat1tude |", "put the name in backticks"],
    ["| a | |", "a column needs a name"],
    ["| a |\n| 1 | 2 |", "x.feature:2: the heading has 1 cells"],
    ["| a |\n| 1", "x.feature:2: a row must start and end with |"],
  ])("%j is refused", (text, message) => {
    expect(() => given(text)).toThrow(message);
  });

  test("a parameter is typed like a cell", () => {
    expect(readGivenValue("day", "1970-01-03", UTC)).toEqual({ name: "day", type: { kind: "date" }, value: 2 });
    expect(readGivenValue("n: Long", "3", UTC).value).toBe(3n);
  });
});
