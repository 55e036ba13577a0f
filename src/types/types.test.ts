import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { dataTypes, seeded } from "../../test/support/arbitraries.js";
import { civilFromDays, dateText, daysFromCivil, wallClockText } from "./calendar.js";
import { typeText } from "./data-types.js";
import { decimalText, divideRounded, parseDecimal } from "./decimal.js";
import { parseDataType, parseHeadingType, parseSchema } from "./parse-type.js";
import { findZone, UTC } from "./zone.js";

describe("types", () => {
  test("survive being written as DDL", () => {
    fc.assert(
      fc.property(dataTypes(), (type) => {
        expect(parseDataType(typeText(type))).toEqual(type);
      }),
      seeded(300),
    );
  });

  test("a heading takes more names than Spark does", () => {
    expect(typeText(parseHeadingType("MAP<VarChar(3), Bool>"))).toBe("map<string,boolean>");
    expect(() => parseDataType("bool")).toThrow("did you mean boolean?");
  });

  test.each(["decimal(39)", "decimal(2,3)", "varchar", "array", "array<int", "interval hour to day", "int int", ""])(
    "%j is refused",
    (text) => expect(() => parseDataType(text)).toThrow("type"),
  );

  test("a schema has three spellings", () => {
    const fields = parseSchema("struct<a:int,`b c`:dec>");
    expect(fields.map(({ name, type }) => `${name}/${typeText(type)}`)).toEqual(["a/int", "b c/decimal(10,0)"]);
    expect(parseSchema("a INT NOT NULL COMMENT 'x, y', `b c` decimal")).toEqual(fields);
    expect(parseSchema("a: integer, `b c`: numeric(10)")).toEqual(fields);
  });
});

test("the calendar agrees with Date", () => {
  fc.assert(
    fc.property(fc.integer({ min: -1e8, max: 1e8 }), (days) => {
      const date = new Date(days * 86_400_000);
      const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
      expect(civilFromDays(days)).toEqual({ year, month, day });
      expect(daysFromCivil(year, month, day)).toBe(days);
    }),
    seeded(2000),
  );
  expect(dateText(daysFromCivil(-44, 3, 15))).toBe("-0044-03-15");
  expect(wallClockText(-500_000n)).toBe("1969-12-31 23:59:59.5");
});

describe("zones", () => {
  const micros = (text: string) => BigInt(Date.parse(`${text}Z`)) * 1000n;

  test.each([
    ["GMT+1", 3600],
    ["+5:30", 19_800],
    ["-0800", -28_800],
    ["Etc/GMT+5", -18_000],
    ["PST", -28_800],
    ["US/Eastern", -18_000],
    ["Asia/Kolkata", 19_800],
  ])("%s", (id, seconds) => expect(findZone(id)?.offsetSeconds(0n)).toBe(seconds));

  test.each(["utc", "Utc", "Pst", "Europe/london", "Us/Eastern", "+19:00", "Mars/Olympus", ""])(
    "%j is not one",
    (id) => {
      expect(findZone(id)).toBeUndefined();
    },
  );

  test("gaps and overlaps are resolved as in Java", () => {
    const paris = findZone("Europe/Paris") ?? UTC;
    expect(paris.toInstant(micros("2024-03-31T02:30"))).toBe(micros("2024-03-31T01:30"));
    expect(paris.toInstant(micros("2024-10-27T02:30"))).toBe(micros("2024-10-27T00:30"));
    expect(paris.toInstant(micros("2024-10-27T02:30"), 3600)).toBe(micros("2024-10-27T01:30"));
    expect(paris.offsetSeconds(micros("1800-01-01T00:00"))).toBe(561);
  });
});

test("decimals are exact", () => {
  expect(parseDecimal("-.050e1")).toEqual({ unscaled: -50n, scale: 2 });
  expect(parseDecimal(".")).toBeUndefined();
  expect(decimalText(-5n, 3)).toBe("-0.005");
  const modes = ["halfUp", "halfEven", "down", "floor", "ceiling"] as const;
  expect(modes.map((mode) => divideRounded(-25n, 10n, mode))).toEqual([-3n, -2n, -2n, -3n, -2n]);
  expect(modes.map((mode) => divideRounded(35n, 10n, mode))).toEqual([4n, 4n, 3n, 3n, 4n]);
});
