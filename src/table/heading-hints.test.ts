import { expect, test } from "vitest";
import { headingHint } from "./heading-hints.js";

const hintFor = (table: string) => headingHint(table.split("/").map((row) => row.split("|")));

test.for([
  ["age INT/1", '"age: int"', true],
  ["id|price decimal(10, 2)", '"price: decimal(10, 2)"', true],
  ["order date|tags array<string>", '"tags: array<string>"', true],
  ["name STRING NOT NULL", '"name: string"', true],
  ["age (int)", '"age: int"', true],
  ["order date/2024-01-01", '"order: date"', false],
  ["int|string/id|name/1|Oak", "first row looks like types, which go in the heading: | id: int | name: string |", true],
  ["id|name/INT|STRING/1|Oak", "second row", true],
  ["string/name/Oak", "| name: string |", false],
] as const)("%s gets a hint", ([table, text, isSure]) => {
  expect(hintFor(table)).toEqual({ text: expect.stringContaining(text), isSure });
});

test.for(["age: int/1", "`age INT`/1", "CAST(a AS INT)/1", "date|long/2024-01-01|5", "first name/Ann"])(
  "%s gets none",
  (table) => expect(hintFor(table)).toBeUndefined(),
);
