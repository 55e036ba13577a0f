import { expect, test } from "vitest";
import { DOUBLE, decimal } from "../../../../types/data-types.js";
import { formatNumber } from "./decimal-format.js";
import { printf } from "./printf.js";
import { readNumber } from "./read-number.js";
import { parseTemplate } from "./template.js";
import { writeNumber } from "./write-number.js";

test.each([
  [-125n, "S9,999.00", "   -12.50"],
  [5n, "99.99", " 0.50"],
  [125n, "99", "##"],
  [-70n, "999PR", "  <7>"],
])("to_char of %s tenths as %s", (tenths, format, expected) => {
  expect(writeNumber(tenths, 1, parseTemplate(format))).toBe(expected);
});

test.each([
  ["$1,234.5-", "$9,999.99MI", -123450n],
  ["1234", "9,999", undefined],
  ["07", "000", undefined],
])("to_number of %s as %s", (text, format, expected) => {
  expect(readNumber(text, parseTemplate(format))).toBe(expected);
});

test.each([
  ["9$", "CUR_MUST_BEFORE_DIGIT"],
  ["9,,9", "CONT_THOUSANDS_SEPS"],
  ["9S9", "UNEXPECTED_TOKEN"],
])("the format %s is invalid", (format, condition) => {
  expect(() => parseTemplate(format)).toThrow(`[INVALID_FORMAT.${condition}]`);
});

test("format_number rounds the double as it is held, and printf rounds its shortest digits", () => {
  expect(formatNumber(1.005, DOUBLE, 2)).toBe("1.00");
  expect(printf("%.2f", [{ type: DOUBLE, value: 1.005 }], {})).toBe("1.01");
});

test("format_number rounds a tie to even, and keeps the sign of what rounds to zero", () => {
  expect(formatNumber(12345n, decimal(5, 1), 0)).toBe("1,234");
  expect(formatNumber(-1n, decimal(3, 3), 1)).toBe("-0.0");
});
