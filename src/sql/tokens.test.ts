import fc from "fast-check";
import { expect, test } from "vitest";
import { parseName, parseNameList } from "./names.js";
import { stringOf, tokenize } from "./tokens.js";

const cut = (text: string) => tokenize(text).map((token) => `${token.kind} ${token.text}`);

test.each([
  ["a--x\nb/* /* y */ */c", ["word a", "word b", "word c"]],
  ["a -- x\\\ny\nb", ["word a", "word b"]],
  ["/*+ h */", ["symbol /*+", "word h", "symbol */"]],
  ["/* /* */ a", ["unclosed /* /* */ a"]],
  ["'a;\\'''' r'\\' `b``;`", ["string 'a;\\''''", "string r'\\'", "quoted `b``;`"]],
  ["1e3 1st 1.5D .5 1.x", ["number 1e3", "word 1st", "number 1.5D", "number .5", "number 1", "symbol .", "word x"]],
  ["a::int<=>:b", ["word a", "symbol ::", "word int", "symbol <=>", "symbol :", "word b"]],
  ["a>>1", ["word a", "symbol >>", "number 1"]],
  ["array>>", ["word array", "symbol >", "symbol >"]],
  ["😀 'a", ["unknown 😀", "unclosed 'a"]],
])("cuts %j", (text, tokens) => expect(cut(text)).toEqual(tokens));

test.each([
  [String.raw`'\n\t\q\\'`, "\n\tq\\"],
  [String.raw`'\%\_'`, "\\%\\_"],
  [String.raw`'\u00e9\U0001F600\101\0'`, "é😀A\0"],
  [`'a''b""c'`, `a'b""c`],
  [String.raw`R"\n"`, "\\n"],
])("reads the string %s", (text, value) => expect(tokenize(text).map(stringOf)).toEqual([value]));

test("loses nothing but white space from any text", () => {
  const text = fc.string({ unit: fc.constantFrom(..."'\"`\\/*+-r1e. \n>😀") });
  const kept = (sql: string) => tokenize(sql, { comments: true }).map(({ start, end }) => sql.slice(start, end));
  fc.assert(
    fc.property(text, (sql) => kept(sql).join("").replace(/\s/g, "") === sql.replace(/\s/g, "")),
    { seed: 1, numRuns: 2000 },
  );
});

test("reads names and lists of names", () => {
  expect(parseName("a.`b c`.`d``.e`")).toEqual(["a", "b c", "d`.e"]);
  expect(parseNameList("a, `b,c`")).toEqual(["a", "b,c"]);
});

test.each(["", "a.", "a b", "a-b", "a--b", "é", "`a", "1"])("%j is not a name", (text) => {
  expect(() => parseName(text)).toThrow("is not a name");
});
