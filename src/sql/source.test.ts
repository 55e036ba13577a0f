import { expect, test } from "vitest";
import { showPlace } from "./source.js";

function show(text: string, firstLine = 1, indent = 0) {
  const start = text.indexOf("bad");
  return showPlace({ text, file: "a.sql", firstLine, indent }, { start, end: start + 3 }).split("\n");
}

test("counts lines and columns in the file that holds a doc string", () => {
  expect(show("SELECT\r\n a, bad\r\nFROM t", 10, 6)).toEqual(["a.sql:11:11", "   a, bad", "      ^^^"]);
});

test("keeps the caret under the text after a byte-order mark, a tab and wide characters", () => {
  expect(show("\ufeff\t'東京' bad")).toEqual(["a.sql:1:7", "      '東京' bad", "             ^^^"]);
});

test("shows only the nearby part of a long line", () => {
  const [place, line, carets] = show(`${"x".repeat(5000)} bad ${"y".repeat(5000)}`);
  expect(place).toBe("a.sql:1:5002");
  expect(line).toMatch(/^ {2}…x{79} bad y{56}…$/);
  expect(carets.indexOf("^")).toBe(line.indexOf("bad"));
});

test("marks the end of the text", () => {
  const source = { text: "SELECT 1 +", file: "a.sql", firstLine: 1, indent: 0 };
  expect(showPlace(source, { start: 10, end: 10 })).toBe("a.sql:1:11\n  SELECT 1 +\n            ^");
});
