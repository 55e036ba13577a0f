import type { Call, Expression, Select } from "./ast.js";
import type { Slice } from "./job-statements.js";
import { type AnyNode, containsOwn } from "./walk.js";

const NAMES = new Set(
  `any any_value approx_count_distinct approx_percentile approx_top_k array_agg avg bit_and bit_or bit_xor bool_and
  bool_or collect_list collect_set corr count count_if count_min_sketch covar_pop covar_samp every first first_value
  histogram_numeric kurtosis last last_value listagg max max_by mean median min min_by mode percentile
  percentile_approx percentile_cont percentile_disc skewness some std stddev stddev_pop stddev_samp string_agg sum
  try_avg try_sum var_pop var_samp variance`.split(/\s+/),
);

export const nameOfCall = (call: Call): string => call.name.join(".").toLowerCase();

export const isAggregateName = (name: string): boolean => NAMES.has(name) || /^regr_|_agg$/.test(name);

/** A call that folds a group's rows into one value. With OVER it folds nothing. */
export const isAggregate = (node: AnyNode): node is Call & { over?: undefined } =>
  node.kind === "call" && node.over === undefined && isAggregateName(nameOfCall(node));

/** Equal for two expressions that differ only in spacing and the case of their words. */
export const spelling = (sql: string): string =>
  sql.replace(
    /('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")|[^'"]+/gs,
    (all, text) => text ?? all.replace(/\s+/g, "").toLowerCase(),
  );

/** The expressions of the select list that GROUP BY names by position, by alias or as ALL. */
export function namedKeys({ items, groupBy }: Select, slice: Slice): Expression[] {
  const keys = (groupBy?.elements ?? []).map((element) => spelling(slice(element)).replaceAll("`", ""));
  return items
    .filter(({ alias }, index) =>
      [String(index + 1), alias?.toLowerCase(), "all"].some((key) => keys.includes(key ?? "")),
    )
    .map(({ expression }) => expression)
    .filter((expression) => !containsOwn(expression, isAggregate));
}
