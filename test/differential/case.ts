export type Settings = Readonly<Record<string, string>>;

export const LEGACY: Settings = { "spark.sql.ansi.enabled": "false" };

interface Common {
  /** What the report lists it under, such as a function's name. */
  readonly group: string;
  readonly settings: Settings;
  /** A refusal counts as a difference. */
  readonly mustAnswer?: boolean;
  /** Its values differ from run to run, so only names and types are compared. */
  readonly typesOnly?: boolean;
  /** The order of its rows is not compared, whatever the embedded engine says of it. */
  readonly anyOrder?: boolean;
}

/** A whole query, which Spark is asked by itself. */
export interface QueryCase extends Common {
  readonly query: string;
}

/** One column, which can share a query to Spark with others that have the same settings, `key` and `from`. */
export interface ExpressionCase extends Common {
  readonly expression: string;
  /** Columns of a one-row table, as name and SQL. A name must stand for the same SQL in every case. */
  readonly inputs?: Readonly<Record<string, string>>;
  /** The `inputs` come through a sort, so that Spark runs its compiled code on them and not its interpreter. */
  readonly compiled?: boolean;
  /** All that follows FROM, when there are no `inputs`. */
  readonly from?: string;
  /** A column to select first, which tells the rows apart. */
  readonly key?: string;
}

export type Case = QueryCase | ExpressionCase;

export function sharedQuery(cases: readonly ExpressionCase[]): string {
  const { key, from, compiled } = cases[0] ?? {};
  const select = `SELECT ${[...(key ? [key] : []), ...cases.map(({ expression }) => expression)].join(", ")}`;
  const inputs = new Map(cases.flatMap((one) => Object.entries(one.inputs ?? {})));
  if (inputs.size === 0) return from ? `${select} FROM ${from}` : select;
  // With a first column of its own, a lone struct is not taken for the row.
  const row = (id: number): string => `(${[id, ...inputs.values()].join(", ")})`;
  const names = `t(${["_", ...inputs.keys()].join(", ")})`;
  if (compiled) return `${select} FROM (SELECT * FROM VALUES ${row(0)}, ${row(1)} ${names} ORDER BY _)`;
  return `${select} FROM VALUES ${row(0)} ${names}`;
}

export const queryOf = (one: Case): string => ("query" in one ? one.query : sharedQuery([one]));
