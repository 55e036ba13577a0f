import { storedType } from "../duckdb/stored-types.js";
import type { Aggregation, Window } from "../expressions/expression.js";
import { type ExpressionWriter, sortedAs } from "./expression-sql.js";

export interface RowOrder {
  /** The column that numbers the rows, when Spark is known to see them in that order. */
  readonly position?: string | undefined;
  /** The columns that tell tied rows apart. */
  readonly columns: readonly string[];
  /** Sort keys on these expressions, for an order that Spark leaves open. */
  tieBreak(expressions: readonly string[], mayShuffle?: boolean): string[];
}

const clause = (keyword: string, parts: readonly string[]): string =>
  parts.length > 0 ? ` ${keyword} ${parts.join(", ")}` : "";

function overSql(window: Window, writer: ExpressionWriter, order: RowOrder): string {
  const keys = [
    ...window.orderBy.map((key) => writer.sortKey(key)),
    ...(window.splitsTies ? order.tieBreak(order.columns) : []),
  ];
  const partitions = window.partitionBy.map((expr) => sortedAs(writer.write(expr), expr.type));
  return ` OVER (${clause("PARTITION BY", partitions)}${clause("ORDER BY", keys)} ${window.frame ?? ""})`;
}

function rowOrderOf(
  aggregation: Aggregation,
  args: readonly string[],
  writer: ExpressionWriter,
  order: RowOrder,
): string[] {
  const { window } = aggregation;
  if (aggregation.order === undefined || (aggregation.order === "followed" && window?.splitsTies)) return [];
  if (aggregation.order === "jumbled" || aggregation.distinct) return order.tieBreak(args, !aggregation.distinct);
  if (window) return [...window.orderBy.map((key) => writer.sortKey(key)), ...order.tieBreak(args)];
  return order.position ? [order.position] : order.tieBreak(args);
}

export function aggregationSql(aggregation: Aggregation, writer: ExpressionWriter, order: RowOrder): string {
  const { name, distinct, ignoreNulls, filter, window, type } = aggregation;
  const args = aggregation.args.map((arg) => writer.write(arg));
  const keys = aggregation.args.map((arg, i) => sortedAs(args[i] as string, arg.type));
  const sorted = clause("ORDER BY", rowOrderOf(aggregation, distinct ? args : keys, writer, order));
  const call = `${name}(${distinct ? "DISTINCT " : ""}${args.join(", ")}${sorted}${ignoreNulls ? " IGNORE NULLS" : ""})`;
  const filtered = filter ? ` FILTER (WHERE ${writer.write(filter)})` : "";
  return `CAST(${call}${filtered}${window ? overSql(window, writer, order) : ""} AS ${storedType(type)})`;
}
