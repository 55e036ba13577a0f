import type { QueryCase } from "../case.js";
import type { Dice } from "./dice.js";

/** A job's own rows, which Spark filters before it optimizes anything. */
const INLINE = `(SELECT * FROM VALUES (1, 2, '1', 1.50, array(1, 2)), (2, 1, '2', 0.25, array(2)),
  (3, NULL, NULL, 1.50, NULL), (7, 0, 'x', 0.00, array()) t(a, b, s, d, xs))`;
const TABLES = ["one", "one", "disk", INLINE];

// One row of each table makes each of these fail, and each guard leaves that row out.
const RISKS = ["int(x.s)", "(7 % x.b)"];
const GUARDS = [
  "x.b <> 0",
  "x.s < 'a'",
  "x.s IN ('1', '2', '5')",
  "x.s RLIKE '^[0-9]+$'",
  "try_cast(x.s AS int) IS NOT NULL",
  "nullif(x.b, 0) IS NOT NULL",
  "x.a < 7",
  "size(x.xs) > 0",
  "NOT (try_cast(x.s AS int) IS NULL OR x.b IS NULL)",
  "x.a IN (SELECT a FROM three)",
];

/** `flag` is a constant, and null where the row that fails has no partner. */
const FLAGGED = "(SELECT 1 AS flag, a FROM three) y";
/** `flag` is null where any other row has none. */
const FLAGGED_FAULT = "(SELECT 1 AS flag, a + 6 AS a FROM three) y";

/** `#` stands for the risk. */
const ON_ONE_ROW = [
  ...["# > 0", "(# = 1 OR # = 2)", "# IN (1, 2)", "# IS NOT NULL", "# BETWEEN 0 AND 3", "nullif(#, 0) = x.a"],
  ...["# = x.a", "# > 0 AND # < 9", "coalesce(#, 0) > 0", "exists(array(1), e -> e < #)"],
];
const ON_TWO_ROWS = [
  ...["# = y.a", "# < y.a", "# BETWEEN 0 AND y.a", "# IN (y.a, y.b)", "(# = y.a OR # = y.b)", "# <=> y.a"],
  ...["coalesce(#, 0) = y.a", "# + y.b = y.a", "# > 0 AND x.a = y.a", "x.a = y.a AND # > y.b", "# = y.a AND # > 0"],
];
const JOINS = ["JOIN", "LEFT JOIN", "RIGHT JOIN", "FULL JOIN"];

function guardedQuery(dice: Dice): string {
  const [table, risk, guard] = [dice.pick(TABLES), dice.pick(RISKS), dice.pick(GUARDS)];
  const test = (tests: readonly string[]): string => dice.pick(tests).replaceAll("#", risk);
  const [own, paired] = [test(ON_ONE_ROW), test([...ON_ONE_ROW, ...ON_TWO_ROWS, ...ON_TWO_ROWS])];
  const behindGuard = (condition: string): string =>
    dice.pick([
      `${guard} AND ${condition}`,
      `${guard} AND ${condition}`,
      `(NOT (${guard}) OR ${condition})`,
      `CASE WHEN ${guard} THEN ${condition} END`,
    ]);
  const [join, anyJoin] = [dice.pick(JOINS), dice.pick([...JOINS, "SEMI JOIN", "ANTI JOIN"])];
  const not = dice.maybe(0.5, () => "NOT ");
  const x = `${table} x`;
  const kept = `(${dice.pick([
    `SELECT * FROM ${x} WHERE ${guard}`,
    `SELECT * FROM ${x} WHERE ${guard} LIMIT 9`,
    `SELECT DISTINCT * FROM ${x} WHERE ${guard}`,
    `SELECT s, b, xs, max(a) AS a FROM ${x} GROUP BY s, b, xs HAVING ${guard}`,
    `SELECT * FROM (SELECT * FROM ${table} UNION ALL SELECT * FROM three) x WHERE ${guard}`,
    `SELECT * FROM (SELECT *, rank() OVER (PARTITION BY s, b ORDER BY a) AS r FROM ${table}) x WHERE ${guard}`,
    `SELECT * FROM (SELECT * FROM ${table} ORDER BY a) x WHERE ${guard}`,
    `SELECT x.* FROM ${x} ${dice.pick(JOINS)} two z ON x.a = z.a WHERE ${guard}`,
    `SELECT x.* FROM ${x} JOIN two z ON x.a = z.a AND ${guard}`,
    `SELECT x.* FROM ${x} LATERAL VIEW explode(array(1, 2)) AS e WHERE ${guard}`,
    `SELECT * FROM (SELECT *, ${guard} AS ok FROM ${x}) WHERE ok`,
    `SELECT x.* FROM ${x} LEFT JOIN ${FLAGGED_FAULT} ON x.a = y.a WHERE flag IS NULL`,
    `SELECT x.* FROM ${x} LEFT JOIN ${FLAGGED} ON x.a = y.a WHERE flag = 1`,
    `SELECT * FROM ${table} EXCEPT SELECT * FROM ${x} WHERE NOT (${guard})`,
  ])}) x`;
  const bothWays = (relation: string, on: string): string[] => [
    `SELECT 1 AS k FROM ${relation} ${anyJoin} three y ON ${on}`,
    `SELECT 1 AS k FROM three y ${anyJoin} ${relation} ON ${on}`,
    `SELECT 1 AS k FROM ${relation} ${join} three y ON x.a = y.a WHERE ${on}`,
    `SELECT ${on} AS k FROM three y ${join} ${relation} ON true`,
    `SELECT 1 AS k FROM three y WHERE ${not}EXISTS (SELECT 1 FROM ${relation} WHERE ${on})`,
    `SELECT 1 AS k FROM ${relation} WHERE ${not}EXISTS (SELECT 1 FROM three y WHERE ${on})`,
    `SELECT (SELECT count(*) FROM ${relation} WHERE ${on}) AS k FROM three y`,
    `SELECT (SELECT count(*) FROM three y WHERE ${on}) AS k FROM ${relation}`,
    `SELECT k FROM ${relation}, LATERAL (SELECT y.a AS k FROM three y WHERE ${on})`,
  ];
  const alone = (relation: string, condition: string): string[] => [
    `SELECT 1 AS k FROM ${relation} WHERE ${condition}`,
    `SELECT 1 AS k FROM (SELECT ${condition} AS c FROM ${relation}) WHERE c`,
    `SELECT count_if(${condition}) AS k FROM ${relation}`,
    `SELECT 1 AS k FROM ${relation} GROUP BY a, b, s, xs HAVING ${condition}`,
    `SELECT max(${condition}) OVER (PARTITION BY a) AS k FROM ${relation}`,
    `SELECT ${condition} AS k FROM (SELECT * FROM ${relation} ORDER BY a NULLS LAST LIMIT 3) x`,
  ];
  const flagged = (on: string): string[] => [
    `SELECT 1 AS k FROM ${x} LEFT JOIN ${FLAGGED_FAULT} ON x.a = y.a WHERE flag IS NULL AND ${on}`,
    `SELECT 1 AS k FROM ${x} ${join} ${FLAGGED} ON x.a = y.a WHERE ${dice.pick(["flag = 1", "flag IS NOT NULL", "x.b >= flag"])} AND ${on}`,
    `SELECT 1 AS k FROM ${x} ${join} ${FLAGGED} ON x.a = y.a WHERE CASE WHEN flag = 1 THEN ${on} END`,
    `SELECT 1 AS k FROM ${x} ${anyJoin} ${FLAGGED} ON x.a = y.a AND ${on.replaceAll("x.b", "(x.b * flag)")}`,
  ];
  // Spark carries a condition on one side of an equality over to the other.
  const carried = own.replaceAll("x.", "y.");
  const sameKey = risk.includes("x.s") ? "x.s = y.s" : "x.b = y.b";
  return dice.pick([
    ...bothWays(x, behindGuard(paired)),
    ...bothWays(kept, paired),
    ...alone(x, behindGuard(own)),
    ...alone(kept, own),
    ...flagged(own),
    `SELECT 1 AS k FROM three y ${join} ${dice.pick([x, kept])} ON ${sameKey} WHERE ${carried}`,
    `SELECT 1 AS k FROM (SELECT * FROM three y WHERE ${carried}) y ${anyJoin} ${dice.pick([x, kept])} ON ${sameKey}`,
    `SELECT 1 AS k FROM ${x}, two z, three y WHERE x.a = z.a AND z.b = y.b AND ${paired}`,
    `SELECT 1 AS k FROM ${x}, two z, three y WHERE x.d > y.d - 9 AND x.a = z.a + y.a - 1 AND ${paired}`,
    `SELECT 1 AS k FROM three y ${join} ${x} ON ${guard} WHERE ${paired}`,
    `SELECT 1 AS k FROM ${x} WHERE ${guard} AND ${not}EXISTS (SELECT 1 FROM three y WHERE ${paired})`,
    `SELECT 1 AS k FROM ${x} WHERE ${behindGuard(`${risk} ${not}IN (SELECT a FROM three)`)}`,
    `SELECT 1 AS k FROM three WHERE a ${not}IN (SELECT ${risk} FROM ${kept})`,
    `SELECT 1 AS k FROM (SELECT ${risk} AS v FROM ${kept}) ${anyJoin} three y ON v = y.a`,
  ]);
}

/** Queries in which something that fails stands behind a guard, which Spark may or may not respect. */
export const guardCases = (dice: Dice, count: number): QueryCase[] =>
  Array.from({ length: count }, () => ({ group: "guards", settings: {}, query: guardedQuery(dice) }));
