import { expect, test } from "vitest";
import { NeedsSpark } from "../../../../../errors.js";
import { wallClockText } from "../../../../../types/calendar.js";
import { findZone, UTC } from "../../../../../types/zone.js";
import { compilePattern } from "./pattern.js";

const AFTER_THE_GAP = 1_710_054_245_678_901n;

test.each([
  ["yyyy-MM-dd'T'HH:mm:ss.SSSXXX", "2024-03-10T03:04:05.678-04:00"],
  ["EEEE d MMMM yy, QQQQ, DDD", "Sunday 10 March 24, 1st quarter, 070"],
  ["h 'o''clock' a z O x", "3 o'clock AM EDT GMT-4 -04"],
  ["SSSSSSSSS[ VV]", "678901000 America/New_York"],
])("formats %s", (pattern, text) => {
  expect(compilePattern(pattern).formatter()(AFTER_THE_GAP, findZone("America/New_York"))).toBe(text);
});

test.each([
  ["yyyyMMdd", "20240229", "2024-02-29 00:00:00"],
  ["yyyyMMdd", "20230229", undefined],
  ["d MMM yy", "3 mAR 99", "2099-03-03 00:00:00"],
  ["MMM", "March", undefined],
  ["dd/MM", "1/2", undefined],
  ["hh:mm a", "12:05 am", "1970-01-01 00:05:00"],
  ["HH a", "13 AM", undefined],
  ["yyyy-DDD", "2024-366", "2024-12-31 00:00:00"],
  ["yyyy[-MM]", "2024", "2024-01-01 00:00:00"],
  ["ss.SSSXXX", "05.6+01:00", "1969-12-31 23:00:05.6"],
  ["yyyyMMddHHmmssSSS", "20240102030405678", undefined],
  ["yyyy", "2024 ", undefined],
])("parses by %s the text '%s'", (pattern, text, expected) => {
  const instant = compilePattern(pattern).parseTimestamp(text, UTC);
  expect(instant === undefined ? undefined : wallClockText(instant)).toBe(expected);
});

test.each([
  ["YYYY", "INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_PATTERN_RECOGNITION"],
  ["E", "INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_PATTERN_RECOGNITION"],
  ["e", "INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_WEEK_BASED_PATTERN"],
  ["Q", "INVALID_DATETIME_PATTERN.ILLEGAL_CHARACTER"],
  ["ddTHH", "INVALID_DATETIME_PATTERN.WITH_SUGGESTION"],
])("will not parse by %s", (pattern, condition) => {
  expect(() => compilePattern(pattern).parser()).toThrow(condition);
});

test("refuses a letter whose meaning depends on the version of Java", () => {
  expect(() => compilePattern("F").formatter()).toThrow(NeedsSpark);
});
