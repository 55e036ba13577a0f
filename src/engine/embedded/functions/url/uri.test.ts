import { expect, test } from "vitest";
import { parseUri } from "./uri.js";

test.each([
  ["https://ann@Example.com:8/a%20b", "Example.com", "/a%20b"],
  ["http://my_host/a", undefined, "/a"],
  ["http://1.2.3.256", undefined, ""],
  ["mailto:ann@example.com", undefined, undefined],
  ["example.com/a", undefined, "example.com/a"],
])("the host and path of %s", (url, host, path) => {
  const parts = parseUri(url);
  expect([parts.HOST, parts.PATH]).toEqual([host, path]);
});

test.each(["http://a/b c", "http://a/%2", "http://", "1:a", "a#b#c"])("%s is invalid", (url) => {
  expect(parseUri(url)).toBeUndefined();
});
