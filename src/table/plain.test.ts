import { describe, expect, test } from "vitest";
import { typeText } from "../types/data-types.js";
import { parseDataType } from "../types/parse-type.js";
import { fromPlain, toPlain } from "./plain.js";

describe("plain values", () => {
  test("take the narrowest type that holds them, and come back", () => {
    const plain = [
      { n: 1, tags: new Map([["a", 2n]]) },
      { n: 2.5, at: new Date(1) },
    ];
    const { type, value } = fromPlain(plain);
    expect(typeText(type)).toBe("array<struct<n:double,tags:map<string,bigint>,at:timestamp>>");
    expect(toPlain(value, type)).toEqual([
      { n: 1, tags: new Map([["a", 2n]]), at: null },
      { n: 2.5, tags: null, at: "1970-01-01 00:00:00.001" },
    ]);
  });

  test.each([
    [undefined, "use null"],
    [[1, "a"], "both int and string"],
    [[0.5, 2n ** 60n + 1n], "lose digits"],
    [new Set(), "a Set cannot"],
    [new Date(Number.NaN), "invalid Date"],
  ])("%s is refused", (plain, message) => expect(() => fromPlain(plain)).toThrow(message));

  test("a repeated name is not dropped", () => {
    expect(() => toPlain([1, 2], parseDataType("struct<a:int,a:int>"))).toThrow('two values named "a"');
  });
});
