import { expect, test } from "vitest";
import { parseStatement } from "../parse.js";
import { findMutants } from "./mutants.js";

const tidy = (sql: string) =>
  sql
    .replace(/\s+/g, " ")
    .replace(/\( /g, "(")
    .replace(/ ([,)])/g, "$1")
    .trim();

test.each([
  ["Comparison", "SELECT a < b, a != c", ["SELECT a <= b, a != c", "SELECT a < b, a = c"]],
  ["Comparison", "SELECT NOT a BETWEEN b AND c", ["SELECT NOT (a > b AND a <= c)", "SELECT NOT (a >= b AND a < c)"]],
  ["Logic", "SELECT a AND b AND c", ["SELECT a AND b OR c", "SELECT (a OR b) AND c"]],
  ["Logic", "SELECT a OR b OR c", ["SELECT (a OR b) AND c", "SELECT (a AND b) OR c"]],
  [
    "DroppedCondition",
    "DELETE FROM t WHERE a OR b",
    ["DELETE FROM t WHERE FALSE OR b", "DELETE FROM t WHERE a OR FALSE"],
  ],
  [
    "DroppedCondition",
    "SELECT a IN (b, c) WHERE 1 = 1",
    ["SELECT a IN (c) WHERE 1 = 1", "SELECT a IN (b) WHERE 1 = 1"],
  ],
  ["JoinKind", "SELECT * FROM a LEFT OUTER JOIN b USING (k), c", ["SELECT * FROM a INNER JOIN b USING (k), c"]],
  ["JoinKind", "SELECT * FROM a JOIN b x USING (k) WHERE a.n > 0 AND x.n > 0", []],
  ["Generator", "SELECT explode(a), explode(array(1))", ["SELECT explode_outer(a), explode(array(1))"]],
  ["Arithmetic", "SELECT a+-b", ["SELECT a- -b"]],
  ["Aggregate", "SELECT SUM(a), count(b)", ["SELECT max(a), count(b)", "SELECT SUM(a), count(*)"]],
  ["Distinct", "SELECT DISTINCT count(DISTINCT a)", ["SELECT ALL count(DISTINCT a)", "SELECT DISTINCT count(a)"]],
  ["SetOperation", "SELECT a UNION ALL SELECT b", ["SELECT a UNION SELECT b"]],
  [
    "Window",
    "SELECT rank() OVER (PARTITION BY a ORDER BY b DESC)",
    ["SELECT rank() OVER (PARTITION BY NULL ORDER BY b DESC)", "SELECT rank() OVER (PARTITION BY a ORDER BY b ASC)"],
  ],
  ["Order", "(SELECT a ORDER BY a LIMIT 1) ORDER BY b", ["(SELECT a ORDER BY a DESC LIMIT 1) ORDER BY b"]],
  [
    "CaseArm",
    "SELECT CASE WHEN a THEN b ELSE c END",
    ["SELECT CASE WHEN FALSE THEN b ELSE c END", "SELECT CASE WHEN a THEN b ELSE NULL END"],
  ],
  ["Coalesce", "SELECT c * coalesce(a + b, d)", ["SELECT c * (a + b)"]],
  [
    "Constant",
    "SELECT 9.50, count(1), date_format(d, 'y') GROUP BY 1 ORDER BY 2",
    ["SELECT 10.50, count(1), date_format(d, 'y') GROUP BY 1 ORDER BY 2"],
  ],
  ["Constant", "SELECT d < DATE '2024-02-29'", ["SELECT d < DATE '2024-03-01'"]],
  ["Arithmetic", "SELECT a + b GROUP BY A+b ORDER BY a + b", ["SELECT a - b GROUP BY a - b ORDER BY a - b"]],
])("%s: %s", (mutator, sql, expected) => {
  const all = findMutants(sql);
  expect(all.filter((mutant) => mutant.mutator === mutator).map((mutant) => tidy(mutant.text()))).toEqual(expected);
  for (const mutant of all) expect(parseStatement(mutant.text()).kind).toBe(parseStatement(sql).kind);
});

test("parameters stay as they are written, and each mutant knows its statement", () => {
  const [mutant, ...others] = findMutants("USE x;\nSELECT a > :least FROM ${table}");
  expect([mutant.statement, tidy(mutant.text()), others]).toEqual([1, "USE x; SELECT a >= :least FROM ${table}", []]);
});
