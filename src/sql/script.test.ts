import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { prepareScript } from "./script.js";
import { nameOf, stringOf, tokenize } from "./tokens.js";

function prepare(text: string, { literals = {}, texts = {}, now = undefined } = {}) {
  const options = { literals: new Map(Object.entries(literals)), texts: new Map(Object.entries(texts)), now };
  return prepareScript({ text, file: "job.sql", firstLine: 1, indent: 0 }, options);
}
const sql = (text: string, options = {}) => prepare(text, options).map((statement) => statement.text);

describe("statements", () => {
  test("split at semicolons outside strings, names and comments", () => {
    const script = "\ufeff-- a; b\nSELECT ';', `;` /* ; */ x;;\nSET a = b -- c\n; -- end";
    expect(sql(script)).toEqual(["SELECT ';', `;` /* ; */ x", "SET a = b"]);
  });

  test.each([
    "BEGIN SELECT 1; SELECT 2; END",
    "BEGIN END",
    "BEGIN IF a THEN BEGIN SELECT 1; END; ELSE SELECT CASE WHEN a THEN begin ELSE end END; END IF; END",
    "BEGIN DECLARE EXIT HANDLER FOR SQLEXCEPTION BEGIN SELECT 1; END; l: BEGIN SELECT 2; END l; END",
    "BEGIN NOT ATOMIC WHILE a DO SELECT begin, end FROM t; END WHILE; END",
    "SELECT begin FROM t",
  ])("%s stays whole", (block) => expect(sql(`${block}; SELECT 9`)).toEqual([block, "SELECT 9"]));
});

describe("${name}", () => {
  test("is replaced in code but not in comments, and its value is not read again", () => {
    const texts = { t: "db.t; ${u} :v" };
    expect(sql("SELECT 1 /* ${x} */ FROM ${t}_old", { texts })).toEqual(["SELECT 1 /* ${x} */ FROM db.t; ${u} :v_old"]);
  });

  test("stays text in any kind of quotes", () => {
    const anyText = fc.string({ unit: fc.constantFrom(..."\\'\"`${}n%_;\n") });
    const survives = (v: string) => {
      const tokens = tokenize(sql("'<${v}>' \"<${v}>\" r'<${v}>' `<${v}>` 'C:\\${v}'", { texts: { v } })[0]);
      const values = tokens.map((token) => (token.kind === "quoted" ? nameOf(token) : stringOf(token)));
      expect(values).toEqual([...Array(4).fill(`<${v}>`), `C:\\${v}`]);
    };
    fc.assert(fc.property(anyText, survives), { seed: 1, numRuns: 500 });
  });

  test("with no value is an error that gives its place", () => {
    expect(() => sql("SELECT\n'a/${day}'")).toThrow("The parameter ${day} has no value\njob.sql:2:4");
  });
});

describe(":name", () => {
  const literals = { a: "-1", int: "0", path: "'p'" };

  test.each([
    ["SELECT :a, 2-:a, :a::int, f(:a) LIMIT:a", "SELECT -1, 2- -1, -1::int, f(-1) LIMIT -1"],
    ["CREATE TABLE t USING csv OPTIONS (path :path)", "CREATE TABLE t USING csv OPTIONS (path 'p')"],
    ["SELECT x::struct<limit:int, b :int> > :a", "SELECT x::struct<limit:int, b :int> > -1"],
  ])("is bound in %s", (text, bound) => expect(sql(text, { literals })).toEqual([bound]));

  test.each([
    "SELECT ':a', `:a`, a::int, v:path, f(v):a, t.from:a",
    "BEGIN l: LOOP LEAVE l; END LOOP; END",
    "SET k = :a",
  ])("is not in %s", (text) => expect(sql(text, { literals })).toEqual([text]));

  test("with no value is an error that gives its place", () => {
    expect(() => sql("SELECT 1 WHERE :b", { literals })).toThrow(/:b has no value \(.*a, int, path\)\njob.sql:1:16/);
  });
});

describe("a fixed clock", () => {
  const now = { instantMicros: 1_706_742_000_123_456n };

  test("leaves alone what only looks like the clock", () => {
    const text =
      "SELECT now, t.current_date, 'now()', unix_timestamp(a), db.now(), CASE WHEN a THEN 'today' END FROM t";
    expect(sql(text, { now })).toEqual([text]);
  });

  test.each([
    "CAST('now' AS timestamp)",
    "DATE'today'",
    "' Yesterday '::date",
    "date_add('tomorrow', 1)",
    "d < 'today'",
    "d = 'today'",
    "'today UTC' <=> d",
    "d IN ('2024-01-01', 'Yesterday CET')",
    "d IS DISTINCT FROM 'today'",
    "coalesce(d, 'today')",
    "CASE d WHEN 'today' THEN 'a' END",
    "CASE WHEN a THEN 'today' ELSE d END",
    "CASE WHEN a THEN 'today' ELSE CASE WHEN b THEN d END END",
    "IF(a, 'today', d)",
    "IF(a, d, 'today')",
    "d = IF(true, 'today', 'yesterday')",
    "CASE WHEN true THEN 'today' END IN (d)",
    "'today' BETWEEN d AND e",
    "CAST('today' AS date) AS d",
    "* FROM VALUES ('today'), (d)",
    "TIMESTAMP '12:00'",
    "to_date(:day)",
  ])("refuses %s", (live) => {
    expect(() => sql(`SELECT ${live}`, { now, literals: { day: "'today'" } })).toThrow(/real clock.*\njob.sql:1:/);
  });

  test.each([
    "'today'",
    "a, 'today' AS label, 'now' FROM t",
    "CASE WHEN f(a, b) THEN 'today' WHEN c IN (1, 2) THEN 'yesterday' ELSE NULL END",
    "IF(f(a, b), 'today', 'later')",
    "when(a, 'today', b, 'yesterday', 'older')",
    "IF(a, 'today', 'later') label FROM t GROUP BY IF(a, 'today', 'later') ORDER BY 1",
    "label LIKE 'today'",
    "label = 'today only'",
  ])("takes %s for text", (text) => {
    expect(sql(`SELECT ${text}`, { now })).toEqual([`SELECT ${text}`]);
  });

  test("refuses a bare name that a column may hide", () => {
    const hidden = /current_date is also a column/;
    expect(() => sql("SELECT current_date FROM (SELECT 1 AS current_date)", { now })).toThrow(hidden);
    expect(sql("SELECT current_date AS current_date", { now })[0]).toMatch(/^SELECT CAST.* AS current_date$/);
  });

  test("keeps places through every rewrite", () => {
    const text = "SELECT 1;\nSELECT ${c}, :a, now(), bad";
    const [, statement] = prepare(text, { now, literals: { a: "'long value'" }, texts: { c: "column" } });
    const origin = (part: string) => {
      const start = statement.text.indexOf(part);
      const span = statement.toSource({ start, end: start + part.length });
      return text.slice(span.start, span.end);
    };
    expect(["column", "value", "CAST", "bad"].map(origin)).toEqual(["${c}", ":a", "now()", "bad"]);
  });
});
