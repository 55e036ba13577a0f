// What can be known of a query's size before it runs. Nothing here bears on its answer.

/** A node of `EXPLAIN (FORMAT json)`. */
export interface Operator {
  readonly name: string;
  readonly children: readonly Operator[];
  readonly extra_info: Readonly<Record<string, unknown>>;
}

const SCANS = /^(RANGE|SEQ_SCAN|READ_PARQUET|PARQUET_SCAN)/;
const KEEPS_ROWS = /^(PROJECTION|ORDER_BY|WINDOW|STREAMING_WINDOW|STREAMING_LIMIT)$/;
const TRIES_EVERY_PAIR = /^(CROSS_PRODUCT|NESTED_LOOP_JOIN|BLOCKWISE_NL_JOIN|PIECEWISE_MERGE_JOIN)$/;

const withoutTexts = (sql: string): string => sql.replace(/'[^']*'/g, "''");

export const countJoins = (sql: string): number =>
  sql.includes(" JOIN ") ? withoutTexts(sql).split(" JOIN ").length - 1 : 0;

/** The rows of the biggest range in the SQL. Parquet files may hold any number. */
export function largestSource(sql: string): number {
  let largest = sql.includes("read_parquet(") ? Infinity : 0;
  for (const [, first, end, step = 1] of sql.matchAll(/\brange\((-?\d+)(?:, (-?\d+), (-?\d+))?\)/g)) {
    largest = Math.max(largest, end === undefined ? Number(first) : (Number(end) - Number(first)) / Number(step));
  }
  return largest;
}

export function splitStatements(sql: string): string[] {
  const statements: string[] = [];
  let start = 0;
  for (const { 0: text, index } of `${sql};`.matchAll(/'[^']*'|"[^"]*"|;/g)) {
    if (text !== ";") continue;
    if (index > start) statements.push(sql.slice(start, index));
    start = index + 1;
  }
  return statements;
}

/**
 * The rows that an operator gives, and the most rows or pairs that any under it goes through. DuckDB's estimates are
 * exact only for whole tables, so whatever lies behind a condition counts as one row.
 */
export function sizeOf({ name, children, extra_info: info }: Operator): { rows: number; work: number } {
  const inputs = children.map(sizeOf);
  const product = inputs.reduce((pairs, input) => pairs * input.rows, 1);
  const kind = name.trim();
  let rows = 1;
  if (SCANS.test(kind) && !info.Filters) rows = Number(info["Estimated Cardinality"]) || 1;
  else if (kind === "CROSS_PRODUCT" || KEEPS_ROWS.test(kind)) rows = product;
  else if (kind === "UNION") rows = inputs.reduce((sum, input) => sum + input.rows, 0);
  const pairs = TRIES_EVERY_PAIR.test(kind) && !/SEMI|ANTI|MARK/.test(String(info["Join Type"])) ? product : 0;
  return { rows, work: Math.max(rows, pairs, ...inputs.map((input) => input.work)) };
}
