import { expect, test } from "vitest";
import { globPattern } from "./glob.js";
import { escapeName, fileUri, isWithin, localPath, parentOf, unescapeName } from "./paths.js";

test.each([
  ["/a/b/", false, "/a/b"],
  ["file:/a/../b", false, "/b"],
  ["file:///a%20b//c", false, "/a%20b/c"],
  ["C:\\data\\in\\", true, "C:/data/in"],
  ["file:///C:/data", true, "C:/data"],
  ["C:/", true, "C:/"],
])("%s is a local path", (text, windows, path) => {
  expect(localPath(text, windows)).toBe(path);
});

test.each(["", "out", "s3a://bucket/key", "file://host/a", "//host/a"])("'%s' needs Spark", (text) => {
  expect(() => localPath(text, false)).toThrow("needs Spark");
});

test("parents stop at the root", () => {
  expect(["/a/b", "/a", "/", "C:/a", "C:/"].map(parentOf)).toEqual(["/a", "/", "/", "C:/", "C:/"]);
  expect([isWithin("/a/b", "/a"), isWithin("/ab", "/a"), isWithin("/a", "/")]).toEqual([true, false, true]);
});

test("partition values are escaped as on Spark", () => {
  expect(escapeName("../a:b é%\n", false)).toBe("..%2Fa%3Ab é%25%0A");
  expect(escapeName("a b|", true)).toBe("a%20b%7C");
  expect(unescapeName("a%3Ab%zz")).toBe("a:b%zz");
});

test("globs are Hadoop's", () => {
  const names = ["a1.csv", "b2.csv", "b2xcsv", "c,d", "*"];
  const matching = (glob: string) => names.filter((name) => globPattern(glob).test(name));
  expect(matching("{a,b}?.csv")).toEqual(["a1.csv", "b2.csv"]);
  expect(matching("[!a-b]*")).toEqual(["c,d", "*"]);
  expect(matching("\\*")).toEqual(["*"]);
  expect(() => globPattern("{a")).toThrow("needs Spark");
});

test("a file's name is spelled as Spark's input_file_name spells it", () => {
  expect(fileUri("/s p/k=a%3Ab/é[1]#+.json")).toBe("file:///s%20p/k=a%253Ab/é%5B1%5D%23+.json");
  expect(() => fileUri("C:/in/a.json")).toThrow("input_file_name");
});
