import { describe, expect, test } from "vitest";
import { NeedsSpark } from "../errors.js";
import { MAX_BRACKET_DEPTH, MAX_SQL_LENGTH, MAX_TOKENS } from "./limits.js";
import { parseExpression, parseStatement } from "./parse.js";
import { childrenOf, nodesOfKind, walk } from "./walk.js";

/** The text with brackets round every operation, which tests spans as well as grouping. */
function bracketed(text: string, node = parseExpression(text)) {
  let shown = "";
  let copied = node.start;
  for (const child of childrenOf(node)) {
    shown += text.slice(copied, child.start) + bracketed(text, child);
    copied = child.end;
  }
  shown += text.slice(copied, node.end);
  return /^(?:binary|unary|is|between|cast|join|setOperation)$/.test(node.kind) ? `(${shown})` : shown;
}

function failure(text: string) {
  try {
    parseStatement(text);
  } catch (error) {
    return { error, at: text.slice(error.span.start, error.span.end) };
  }
  throw new Error(`${text} parsed`);
}

const many = (count: number, piece: string, separator = "") => Array(count).fill(piece).join(separator);

describe("meaning", () => {
  test.each([
    ["a = b | c ^ d & e << f || g * h", "(a = (b | (c ^ (d & (e << (f || (g * h)))))))"],
    ["a - b + c || d", "(((a - b) + c) || d)"],
    ["NOT a = b IS NULL OR c AND d", "((NOT ((a = b) IS NULL)) OR (c AND d))"],
    ["a OR b OR c OR d", "((a OR b) OR (c OR d))"],
    ["a BETWEEN b AND c = d AND e", "((a BETWEEN b AND (c = d)) AND e)"],
    ["-1::string || -a::int", "((-1::string) || (-(a::int)))"],
  ])("groups %s", (text, grouped) => expect(bracketed(text)).toBe(grouped));

  test.each([
    [
      "TABLE a UNION TABLE b INTERSECT TABLE c EXCEPT TABLE d",
      "((TABLE a UNION (TABLE b INTERSECT TABLE c)) EXCEPT TABLE d)",
    ],
    ["SELECT 1 FROM a, b JOIN c ON x, d", "SELECT 1 FROM (((a, b) JOIN c ON x), d)"],
  ])("groups %s", (text, grouped) => expect(bracketed(text, parseStatement(text))).toBe(grouped));

  test.each([
    ["- 1.50bd", { kind: "number", digits: "-1.50", suffix: "BD" }],
    ["'a''b' \"\\n\"", { kind: "string", value: "a'b\n" }],
    ["INTERVAL -'-1' Days", { kind: "interval", parts: [{ amount: "1", unit: "days" }] }],
    ["trim(LEADING 'x' FROM a)", { trimSide: "leading", args: [{ kind: "column" }, { kind: "string" }] }],
    ["CAST(a AS array</* c */int>)", { type: { text: "array< int>" } }],
    ["a IN ((SELECT 1))", { kind: "inList", list: [{ kind: "subquery" }] }],
    ["a IN (SELECT -1)", { kind: "inList", list: [{ kind: "binary" }] }],
  ])("reads %s", (text, tree) => expect(parseExpression(text)).toMatchObject(tree));

  test("takes keywords for names wherever Spark does", () => {
    expect(parseStatement("SELECT from, end limit FROM order group WHERE offset > 1").body).toMatchObject({
      items: [{ expression: { name: ["from"] } }, { expression: { name: ["end"] }, alias: "limit" }],
      from: { input: { name: ["order"] }, alias: { name: "group" } },
      where: { left: { name: ["offset"] } },
    });
    expect(parseStatement("SELECT * FROM t WHERE (a)").body.from.alias).toEqual({ name: "WHERE", columns: ["a"] });
  });

  test.each([
    ["SET a.b = /x/* y;", { kind: "set", key: "a.b", value: "/x/* y" }],
    ["SET TIME ZONE 'Asia/Tokyo';;", { kind: "set", key: "spark.sql.session.timeZone", value: "Asia/Tokyo" }],
    [
      "CREATE TEMP VIEW v USING csv OPTIONS (a.b TRUE, 'c' = 1)",
      {
        options: [
          ["a.b", "true"],
          ["c", "1"],
        ],
      },
    ],
    [
      "CREATE TABLE t USING csv LOCATION 'p' PARTITIONED BY (a)",
      { format: "csv", location: "p", partitionedBy: ["a"] },
    ],
    ["CREATE TEMPORARY FUNCTION f AS 'a.B'", { kind: "otherStatement", construct: "CREATE TEMPORARY FUNCTION" }],
    ["EXPLAIN SELECT 1", { kind: "otherStatement", construct: "EXPLAIN" }],
    ["FROM t |> WHERE a", { body: { kind: "pipe", step: { operator: "where" } } }],
    ["FROM t |> TABLESAMPLE (1 ROWS)", { body: { kind: "otherQuery" } }],
    ["SELECT * FROM t TABLESAMPLE (1 ROWS)", { body: { from: { kind: "otherRelation" } } }],
  ])("reads %s", (text, tree) => expect(parseStatement(text)).toMatchObject(tree));
});

describe("errors", () => {
  test.each([
    ["SELEC 1", "PARSE_SYNTAX_ERROR", "SELEC"],
    ["SELECT * FORM t", "PARSE_SYNTAX_ERROR", "t"],
    ["SELECT f(a,, b)", "PARSE_SYNTAX_ERROR", ","],
    ["SELECT (1", "PARSE_SYNTAX_ERROR", ""],
    ["INSERT INTO t SELECT 'a", "PARSE_SYNTAX_ERROR", "'a"],
    ["SELECT 128Y", "INVALID_NUMERIC_LITERAL_RANGE", "128Y"],
    ["SELECT a::array<text>", "UNSUPPORTED_DATATYPE", "text"],
    ["SELECT 1 ORDER BY a SORT BY b", "UNSUPPORTED_FEATURE.COMBINATION_QUERY_RESULT_CLAUSES", "ORDER BY a SORT BY b"],
    ["WITH a AS (TABLE t), a AS (TABLE u) TABLE a", "DUPLICATED_CTE_NAMES", "a AS (TABLE u)"],
  ])("%s is Spark's error", (text, condition, at) => expect(failure(text)).toMatchObject({ error: { condition }, at }));

  test.each([
    ["SELECT a FORM order", "FORM"],
    ["SELECT a, FROM t", "FROM"],
    ["SELECT a IS NULL IS NULL", "NULL"],
    ["SELECT * FROM my-table", "-"],
    ["SELECT é", "é"],
    ["SELECT a FROM VALUES -b", "-"],
    ["SELECT (SELECT a - b, c)", "-"],
    ["SELECT a LIKE ANY (-'b')", "a LIKE ANY (-'b')"],
    ["SELECT * FROM a NATURAL CROSS JOIN b", "NATURAL CROSS JOIN b"],
  ])("%s is refused", (text, at) => expect(failure(text)).toEqual({ error: expect.any(NeedsSpark), at }));
});

describe("size", () => {
  test.each([
    ["columns", `SELECT ${many(2000, "f(a) AS b", ",\n")}`],
    ["ORs", `SELECT ${many(5000, "a = 1", " OR ")}`],
    ["sums", `SELECT ${many(1000, "a", " + ")}`],
    ["unions", many(1000, "SELECT 1", " UNION ALL ")],
    ["brackets", `SELECT ${many(MAX_BRACKET_DEPTH, "(")}1${many(MAX_BRACKET_DEPTH, ")")}`],
    ["subqueries", `SELECT ${many(MAX_BRACKET_DEPTH, "(SELECT ")}1${many(MAX_BRACKET_DEPTH, ")")}`],
    ["derived tables", `${many(MAX_BRACKET_DEPTH, "SELECT * FROM (")}TABLE t${many(MAX_BRACKET_DEPTH, ")")}`],
    ["CASEs", `SELECT ${many(MAX_BRACKET_DEPTH, "CASE WHEN a THEN 1 ELSE ")}0${many(MAX_BRACKET_DEPTH, " END")}`],
  ])("reads many %s", (_, text) => expect(parseStatement(text)).toMatchObject({ kind: "query", end: text.length }));

  test.each([
    ["brackets", `SELECT ${many(MAX_BRACKET_DEPTH + 1, "(")}`, "nested"],
    ["sums", `SELECT ${many(5000, "a", "+")}`, "nested"],
    ["NOTs", `SELECT ${many(50_000, "NOT ")}a`, "nested"],
    ["tokens", `SELECT ${many(MAX_TOKENS, "1", ",")}`, "words and symbols"],
    ["characters", `SELECT '${"a".repeat(MAX_SQL_LENGTH)}'`, "characters"],
  ])("refuses too many %s", (_, text, message) => expect(() => parseStatement(text)).toThrow(message));
});

test("walk visits parents first, in the order of the text, and can skip a branch", () => {
  const tree = parseStatement("SELECT a, f(b) OVER (ORDER BY c) FROM t WHERE EXISTS (SELECT d) ORDER BY e");
  expect(nodesOfKind(tree, "column").map(({ name }) => name[0])).toEqual([..."abcde"]);
  const kinds = [];
  walk(tree, (node) => kinds.push(node.kind) && node.kind !== "select");
  expect(kinds).toEqual(["query", "select", "column"]);
});
