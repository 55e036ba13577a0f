import { expect, test } from "vitest";
import { NeedsSpark } from "../../../../errors.js";
import { javaRegex } from "./java-regex.js";

const found = (pattern, text, group = 0) => [...javaRegex(pattern).matches(text)].map((match) => match.group(group));

test.each([
  ["\\w$", "ab\n", ["b"]],
  [".", "a\u0085\r😀", ["a", "😀"]],
  ["\\s", "\u00a0 ", [" "]],
  ["(?i)[aé]", "AÉé", ["A", "é"]],
  ["(?m)^", "a\r\nb\n", ["", ""]],
  ["(?m)^", "a😀b", [""]],
  ["[a-e&&[^bd]]+", "abce", ["a", "ce"]],
  ["[]\\p{Punct}]", "a]€$", ["]", "$"]],
  ["\\Qa.\\E+", "a..ab", ["a.."]],
  ["a++a", "aaa", []],
  ["(?>a|ab)c", "abc ac", ["ac"]],
  ["(\\w)\\1", "abbc", ["bb"]],
  ["(|a)?", "a", ["", ""]],
])("%s on %j finds what Java does", (pattern, text, expected) => {
  expect(found(pattern, text)).toEqual(expected);
});

test.each([
  ["a reference to a group that may not have matched", "(a)?\\1", "b", 0],
  ["a group that JavaScript clears at each round", "(?:(a)|b)+", "ab", 1],
  ["a repeat of nothing", "(a*)*", "b", 0],
  ["a word boundary on which Java versions differ", "\\bé", "é", 0],
  ["an empty match inside an emoji", "x*", "😀", 0],
  ["text that may overflow Java's stack", "(a|b)*", "a".repeat(5000), 0],
  ["a search that would backtrack for years", "^(a+)+$", `${"a".repeat(80)}!`, 0],
  ["a piece it does not know", "\\R", "", 0],
])("refuses %s", (_, pattern, text, group) => {
  expect(() => found(pattern, text, group)).toThrow(NeedsSpark);
});

test("an invalid pattern is Spark's error only where the caller says so", () => {
  expect(() => javaRegex("(a")).toThrow(NeedsSpark);
  expect(() => javaRegex("(a", "raise")).toThrow("[INVALID_PARAMETER_VALUE.PATTERN]");
});

test.each([
  [",", ",a,,", -1, ["", "a", "", ""]],
  ["(?=[A-Z])", "AbCd", -1, ["Ab", "Cd"]],
  ["", "a😀c", 2, ["a", "😀c"]],
  ["", "", -1, [""]],
])("splitting at %j of %j", (pattern, text, limit, expected) => {
  expect(javaRegex(pattern).split(text, limit)).toEqual(expected);
});
