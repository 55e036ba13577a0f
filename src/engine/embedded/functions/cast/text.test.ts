import { describe, expect, it } from "vitest";
import { dateText, wallClockText } from "../../../../types/calendar.js";
import { UTC } from "../../../../types/zone.js";
import { parseDateText, parseTimestampText } from "./datetime-text.js";
import { doubleText, floatText } from "./float-text.js";
import { parseFloatingText, parseWholeText, scientificDecimalText } from "./number-text.js";

describe("numbers as Java 17 prints them", () => {
  it.each([
    [100, "100.0"],
    [0.001, "0.001"],
    [0.0001, "1.0E-4"],
    [1e7, "1.0E7"],
    [-0, "-0.0"],
    [5e-324, "4.9E-324"],
    [2e23, "1.9999999999999998E23"],
    [2 ** -44, "5.6843418860808015E-14"],
  ])("prints the double %d as %s", (value, text) => expect(doubleText(value)).toBe(text));

  it.each([
    [0.1, "0.1"],
    [2 ** 31, "2.14748365E9"],
    [1e-45, "1.4E-45"],
  ])("prints the float %d as %s", (value, text) => expect(floatText(Math.fround(value))).toBe(text));

  it("gives an exponent to decimals below a millionth", () => {
    expect([1n, 0n, 123n].map((unscaled) => scientificDecimalText(unscaled, 8))).toEqual([
      "1E-8",
      "0E-8",
      "0.00000123",
    ]);
  });
});

describe("text that is cast", () => {
  it("rounds to a float once", () => {
    expect(parseFloatingText("16777217.0000000000001", true)).toBe(16777218);
    expect(parseFloatingText("16777217", true)).toBe(16777216);
  });

  it("has a fraction dropped only outside ANSI mode", () => {
    expect([parseWholeText(" -1.9\t", true), parseWholeText("1.9", false)]).toEqual([-1n, undefined]);
  });

  it("may have anything after a whole date", () => {
    expect(dateText(parseDateText("2024-2-9Tea") ?? 0)).toBe("2024-02-09");
    expect([parseDateText("2024-02 x"), parseDateText("2023-02-29")]).toEqual([undefined, undefined]);
  });

  it("may name a zone only after the seconds", () => {
    const instant = parseTimestampText("2024-02-29 1:2:3.1234567 +1:00", UTC);
    expect(wallClockText(instant ?? 0n)).toBe("2024-02-29 00:02:03.123456");
    expect(parseTimestampText("2024-02-29 01:02Z", UTC)).toBeUndefined();
  });

  it("is refused when it would take today's date", () => {
    expect(() => parseTimestampText("12:30", UTC)).toThrow(/needs Spark/);
  });
});
