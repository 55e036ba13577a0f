import { BIGINT, type Field } from "../../../../types/data-types.js";
import type { Database } from "../../duckdb/database.js";
import type { Runs } from "./compare-runs.js";

/** The most rows of each run that are pulled out. */
const MAX_UNLIKE = 1_000_000;

export interface Remainder extends Runs {
  /** The rows are not all in the same places. */
  readonly moved: boolean;
}

/**
 * For two runs that are held in tables, the rows that are left once DuckDB has cancelled those that are exactly alike.
 * Where too many are left, the second run's are cut shorter, so that the two never seem to agree.
 */
export async function unlikeRows(
  database: Database,
  columns: readonly Field[],
  first: string,
  second: string,
): Promise<Remainder> {
  const count = async (from: string): Promise<number> =>
    Number((await database.read(`SELECT count(*) FROM ${from}`, [BIGINT]))[0]?.[0]);
  const names = columns.map((_, i) => `p${i}`);
  const differs = names.map((name) => `a.${name} IS DISTINCT FROM b.${name}`).join(" OR ");
  const moved =
    (await count(first)) !== (await count(second)) ||
    (columns.length > 0 &&
      (await count(`${first} AS a(${names}) POSITIONAL JOIN ${second} AS b(${names}) WHERE ${differs}`)) > 0);
  if (!moved) return { columns, ours: [], theirs: [], moved };
  const types = columns.map(({ type }) => type);
  const only = (table: string, other: string, most: number) =>
    database.read(`(SELECT * FROM ${table} EXCEPT ALL SELECT * FROM ${other}) LIMIT ${most}`, types);
  const [ours, theirs] = [await only(first, second, MAX_UNLIKE + 1), await only(second, first, MAX_UNLIKE)];
  return { columns, ours, theirs, moved };
}
