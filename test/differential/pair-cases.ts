import { FAMILIES } from "../../src/engine/embedded/functions/function-table.js";
import { OF_EVERY_TYPE } from "./awkward-values.js";
import { type Case, LEGACY, queryOf } from "./case.js";
import type { Comparer } from "./comparer.js";
import { Dice } from "./generator/dice.js";

// Implicit casts hang on both types at once, and on whether their parts may be null.

const VALUES = [
  ...OF_EVERY_TYPE,
  "NULL",
  "CAST(1.5 AS decimal(38,20))",
  "CAST(2 AS decimal(38,0))",
  "INTERVAL '2' YEAR",
  "INTERVAL '1:30' HOUR TO MINUTE",
  "make_interval(0, 0, 0, 2)",
  "array()",
  "array(1.5)",
  "array(2L, NULL)",
  "array(DATE'2024-02-29')",
  "array(TIMESTAMP_NTZ'2024-02-29 00:00:00')",
  "named_struct('A', '1')",
  "named_struct('b', 1.0)",
  "map(1, 'a')",
  "map(1.0, NULL)",
];

/** Each is a query on a table `t(a, b)`, or on the two values themselves, `$a` and `$b`. */
const CLAUSES = [
  ...["UNION", "UNION ALL", "INTERSECT", "EXCEPT", "EXCEPT ALL"].map((by) => `SELECT a FROM t ${by} SELECT b FROM t`),
  "SELECT a IN (SELECT b FROM t) AS r FROM t",
  "SELECT * FROM (SELECT a AS k FROM t) FULL JOIN (SELECT b AS k FROM t) USING (k)",
  "SELECT count(*) FROM (SELECT a FROM t) JOIN (SELECT b FROM t) ON a <=> b",
  "SELECT * FROM VALUES (0, $a), (1, $b)",
  "SELECT lag(a, 1, b) OVER (ORDER BY 1) AS r FROM t",
  "SELECT count(*) OVER (ORDER BY a RANGE BETWEEN $b PRECEDING AND CURRENT ROW) AS r FROM t",
  "SELECT CASE a WHEN b THEN a ELSE b END AS r FROM t",
  "SELECT a BETWEEN b AND a AS r, a IN (b, $b) AS s FROM t",
  "SELECT (a, 1) = (b, 1) AS r FROM t",
  "SELECT map(a, 1)[b] AS r FROM t",
  "SELECT aggregate(array(b), a, (x, y) -> y) AS r FROM t",
  "SELECT map_zip_with(map(a, 1), map(b, 2), (k, x, y) -> x) AS r FROM t",
  "SELECT stack(2, a, b) FROM t",
  "SELECT * FROM t UNPIVOT (v FOR k IN (a, b))",
  "SELECT * FROM t PIVOT (count(b) FOR a IN ($b AS p))",
];

const ARGUMENTS = ["a, b", "a, b", "a, b, b", "a, a, b", "array(a), b", "array(a), array(b)", "map(a, 1), b", "a"];
/** Their values differ from run to run. */
const UNREPEATABLE = /^(rand|uuid|cur|now|localtimestamp|unix_timestamp)/;

const NAMES = Object.values(FAMILIES)
  .flat()
  .flatMap(({ kind, names: [name = ""] }) => (kind === "scalar" && !UNREPEATABLE.test(name) ? name : []));

function pairCase(dice: Dice): Case {
  const [first, second] = [dice.below(VALUES.length), dice.below(VALUES.length)];
  const [a = "", b = ""] = [VALUES[first], VALUES[second]];
  const settings = dice.pick([{}, LEGACY]);
  if (dice.chance(0.1)) {
    const clause = dice.pick(CLAUSES);
    const query = `WITH t AS (SELECT a, b FROM VALUES (0, $a, $b) v(n, a, b)) ${clause}`;
    return { group: clause, settings, query: query.replaceAll("$a", a).replaceAll("$b", b) };
  }
  const name = dice.pick(NAMES);
  const args = dice.pick(ARGUMENTS).replace(/\b[ab]\b/g, (which) => `v${which === "a" ? first : second}`);
  const inputs = { [`v${first}`]: a, [`v${second}`]: b };
  return { group: name, settings, expression: `\`${name}\`(${args}) AS r`, inputs, compiled: dice.chance(0.5) };
}

/** Functions and clauses on random pairs of types. Most are errors, which are slow to ask Spark for, so few are kept. */
export async function pairCases(comparer: Comparer, count: number, seed: number): Promise<Case[]> {
  const dice = new Dice(`pairs ${seed}`);
  const cases: Case[] = [];
  while (cases.length < count) {
    const one = pairCase(dice);
    const { kind } = await comparer.askEmbedded(queryOf(one), one.settings);
    if (kind === "rows" || kind === "crash" || dice.chance(0.03)) cases.push(one);
  }
  return cases;
}
