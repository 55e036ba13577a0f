import type { EngineSession, LoadOptions } from "../../../src/engine/engine.js";
import { NeedsSpark, SparkError } from "../../../src/errors.js";
import { INT } from "../../../src/types/data-types.js";

const HIDE = "CREATE OR REPLACE TEMP VIEW t AS SELECT * FROM t WHERE n > 1";
const BOTH = ["TABLE t", "TABLE default.t"];

/** Each starts with a table `t` of 1, 2 and 3. `FRAME t AS` makes the view from a DataFrame. */
export const STORIES: Readonly<Record<string, readonly string[]>> = {
  "hidden and shown": [HIDE, ...BOTH, "SELECT t.n FROM t", "DROP VIEW t", ...BOTH, HIDE, "DROP TABLE t", "TABLE t"],
  "with other columns": [
    "CREATE TEMP VIEW T AS SELECT t.n * 2 AS m FROM t",
    ...BOTH,
    "CREATE TEMP VIEW t AS SELECT 1 AS n",
    "SELECT m FROM t JOIN default.t AS whole ON m = whole.n",
  ],
  cached: [
    "CACHE TABLE t AS SELECT n + 1 AS n FROM t",
    ...BOTH,
    "UNCACHE TABLE t",
    "TABLE t",
    "DROP VIEW t",
    "TABLE t",
  ],
  replaced: [
    "CREATE OR REPLACE TEMP VIEW t AS SELECT 9 AS n",
    ...BOTH,
    "CREATE OR REPLACE TEMP VIEW t AS SELECT n + 1 AS n FROM default.t",
    "TABLE t",
  ],
  "hidden twice": [HIDE, HIDE, "TABLE t"],
  "not hidden by a failure": ["CREATE TEMP VIEW t AS SELECT missing FROM t", "TABLE t"],
  "read by other views": [
    "CREATE TEMP VIEW older AS SELECT n * 10 AS n FROM t",
    "CREATE VIEW lasting AS SELECT n FROM t",
    "CREATE TEMP VIEW t AS SELECT * FROM older WHERE n IN (SELECT n * 20 FROM t)",
    "CREATE TEMP VIEW newer AS SELECT * FROM t",
    ...["older", "lasting", "t", "newer"].map((view) => `TABLE ${view}`),
    "CREATE OR REPLACE TEMP VIEW t AS SELECT n + 1 AS n FROM older",
    "TABLE newer",
  ],
  "from a frame": [
    "CREATE TEMP VIEW older AS SELECT * FROM t",
    "FRAME t AS SELECT n + 1 AS n FROM t",
    "FRAME t AS SELECT n + 1 AS n FROM t",
    ...BOTH,
    "TABLE older",
    "DROP VIEW t",
    "TABLE t",
  ],
};

const ROWS = { columns: [{ name: "n", type: INT }], rows: [[1], [2], [3]] };
export const CREATE_TABLE = "CREATE TABLE t USING parquet AS SELECT * FROM VALUES 1, 2, 3 AS v(n)";
const given = (options: LoadOptions) => (session: EngineSession) => session.load(["t"], ROWS, options);

export const KINDS_OF_TABLE = {
  given: given({}),
  stored: given({ stored: true }),
  "job-made": (session: EngineSession) => session.run(CREATE_TABLE),
};

/** What each statement gives, in turn. */
export async function tell(session: Pick<EngineSession, "run" | "load">, story: readonly string[]): Promise<string[]> {
  const told = [];
  for (const sql of story) {
    const [, view, query] = /^FRAME (\w+) AS (.*)/.exec(sql) ?? [];
    const outcome = await (view ? session.load([view], query, { temporary: true }) : session.run(sql)).then(
      (result) => (result ? result.rows.map(String).sort().join(" ") : "done"),
      (error) => {
        if (error instanceof NeedsSpark) return "refused";
        if (error instanceof SparkError) return error.condition;
        throw error;
      },
    );
    told.push(`${sql} -> ${outcome}`);
  }
  return told;
}
