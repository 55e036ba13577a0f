import { BIGINT, type Field, holdsType } from "../../../../table/types.js";
import type { Database } from "../../duckdb/database.js";
import { refuse } from "../../expressions/failures.js";
import { compareRuns, type OpenOrder, ORDER_DEPENDENT } from "./compare-runs.js";

/** The most rows of each run that are pulled out because they have no exact partner in the other. */
const MAX_UNLIKE = 1_000_000;

/** Values of these types can differ in ways that `compareRuns` forgives. */
const isLoose = ({ type }: Field): boolean => holdsType(type, ({ kind }) => /^(double|array|map)$/.test(kind));

/** As `compareRuns`, for two runs that are held in tables. DuckDB cancels the rows that are exactly alike. */
export async function compareTables(
  database: Database,
  columns: readonly Field[],
  first: string,
  second: string,
): Promise<OpenOrder> {
  const count = async (from: string): Promise<number> =>
    Number((await database.read(`SELECT count(*) FROM ${from}`, [BIGINT]))[0]?.[0]);
  if ((await count(first)) !== (await count(second))) refuse(ORDER_DEPENDENT);
  if (columns.length === 0) return {};
  const names = columns.map((_, i) => `p${i}`);
  const differs = names.map((name) => `a.${name} IS DISTINCT FROM b.${name}`).join(" OR ");
  if ((await count(`${first} AS a(${names}) POSITIONAL JOIN ${second} AS b(${names}) WHERE ${differs}`)) === 0)
    return {};

  const only = (table: string, other: string): string => `SELECT * FROM ${table} EXCEPT ALL SELECT * FROM ${other}`;
  const unlike = await count(`(${only(first, second)})`);
  if (unlike === 0) return { rowOrderUnknown: true };
  if (unlike > MAX_UNLIKE || !columns.some(isLoose)) refuse(ORDER_DEPENDENT);
  const types = columns.map(({ type }) => type);
  const [left, right] = [
    await database.read(only(first, second), types),
    await database.read(only(second, first), types),
  ];
  return { ...compareRuns(columns, left, right), rowOrderUnknown: true };
}
