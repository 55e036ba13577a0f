import { fileURLToPath } from "node:url";
import { allPassed, type Command, measure, runOnce, sparkin } from "../measure.js";
import { atMost, figure, type Part } from "../part.js";
import { scratchProject } from "../scratch.js";

const DUCKDB = fileURLToPath(new URL("../duckdb-sql.mjs", import.meta.url));

const feature = (other: string): string => `Feature: Big files
  Scenario: Two files are equal
    Given a table "actual" from the file "a.parquet"
    And a table "expected" from the file "${other}"
    Then the table "actual" equals the table "expected"
`;

const writeFile = (path: string, rows: number, amount: string): string => `COPY (
  SELECT range AS id, 'customer ' || (hash(range) % 100000) AS customer, CAST(${amount} AS DECIMAL(10,2)) AS amount,
    DATE '2020-01-01' + CAST(range % 1500 AS INT) AS day, range / 7 AS score
  FROM range(${rows})) TO '${path}';`;

const BOTH_WAYS = `(FROM 'a.parquet' EXCEPT ALL FROM 'b.parquet') UNION ALL (FROM 'b.parquet' EXCEPT ALL FROM 'a.parquet')`;

export const equalsPart: Part = async (small) => {
  const rows = small ? 200_000 : 10_000_000;
  const id = rows * 0.75;
  const cwd = scratchProject([], { "apart.feature": feature("b.parquet"), "same.feature": feature("a.parquet") });
  const duckdb = (sql: string): Command => ({ argv: [process.execPath, DUCKDB, sql], cwd });
  const amount = (odd: string): string => `if(range = ${id}, ${odd}, hash(range, 1) % 100000 / 100)`;
  const files = writeFile("a.parquet", rows, amount("12.55")) + writeFile("b.parquet", rows, amount("12.50"));
  await runOnce(duckdb(files), { code: 0, says: /rows/ });
  await runOnce(sparkin(cwd, "same.feature"), allPassed(1));
  const namesCell = new RegExp(`1 changed; .*~ \\| ${id} \\|[^\\n]* 12\\.50 → 12\\.55`, "s");
  const ours = await measure(sparkin(cwd, "apart.feature"), { code: 1, says: namesCell }, small);
  const theirs = await measure(duckdb(BOTH_WAYS), { code: 0, says: /^2 rows/ }, small);
  const work = `\`equals\` names the one odd cell in ${figure(rows)} rows, against DuckDB's \`EXCEPT ALL\` both ways`;
  return [atMost(work, 2, ours, theirs)];
};
