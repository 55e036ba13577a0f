import type { Expression } from "../../../logical/expressions.js";
import type { Operator } from "../../../logical/operators.js";
import type { Wire } from "../../../protocol/messages.js";
import { DOUBLE, isNumeric, STRING } from "../../../types/data-types.js";
import { refuse } from "../expressions.js";
import { sortedBy } from "../frames/parts.js";
import type { Lowering } from "../lowering.js";
import type { Build } from "./build.js";
import { checkFoundByName, inputFrame, type NamedColumn } from "./input-columns.js";

const DOUBLE_DIGITS = 15;
const DESCRIBED = ["count", "mean", "stddev", "min", "max"];
const SUMMARISED = ["count", "mean", "stddev", "min", "25%", "50%", "75%", "max"];

function statistic(name: string, { expression, type }: NamedColumn, build: Build): Expression | undefined {
  const number = type.kind === "string" ? build.cast(expression, DOUBLE, true) : expression;
  if (/^(count|approx_count_distinct|min|max)$/.test(name)) return build.call(name, expression);
  if (name === "count_distinct") return { ...build.call("count", expression), distinct: true };
  if (name === "mean" || name === "stddev") return build.call(name, number);
  const share = /^\d+(\.\d+)?%$/.test(name) ? Number.parseFloat(name) / 100 : Infinity;
  if (share <= 1 && type.kind === "bigint") return build.call("percentile_approx", number, build.value(DOUBLE, share));
  if (share > 1 || (type.kind === "decimal" && type.precision > DOUBLE_DIGITS)) return undefined;
  // Spark, too, finds a percentile among doubles, and gives it the column's type again.
  const percentile = build.call("percentile_approx", build.cast(number, DOUBLE), build.value(DOUBLE, share));
  return type.kind === "string" ? percentile : build.cast(percentile, type);
}

/** Spark's StatFunctions.summary: a row for each statistic, in order, and a column for each number or text. */
async function summarise(
  relation: Wire.Relation | undefined,
  names: readonly string[],
  statistics: readonly string[],
  lowering: Lowering,
): Promise<Operator> {
  const { origin } = lowering;
  const frame = await inputFrame(relation, lowering);
  const { build } = frame;
  // A column that is selected takes the spelling that the job gave it.
  const chosen = names.length === 0 ? frame.columns : await frame.resolveAll(names);
  if (names.some((name, i) => name !== chosen[i]?.name)) refuse("describing a column under another spelling", lowering);
  const columns = chosen.filter(({ type }) => isNumeric(type) || type.kind === "string");
  checkFoundByName([{ name: "summary", type: STRING }, ...columns], lowering);
  if (columns.length === 0 || new Set(statistics).size < statistics.length)
    refuse("a summary of no numbers or texts, or with a statistic twice,", lowering);
  const cells = columns.map((column, i) => {
    const values = statistics.map(
      (name) => statistic(name.toLowerCase(), column, build) ?? refuse(`the statistic ${name}`, lowering),
    );
    return build.item(build.call("array", ...values.map((value) => build.cast(value, STRING))), `cells${i}`);
  });
  const input = build.aggregate(frame.input, cells);
  const generator = build.call("explode", build.call("array", ...statistics.map((_, i) => build.int(i))));
  const rows: Operator = { kind: "generate", origin, input, generator, outer: false, qualifier: "", columns: ["at"] };
  const cellOf = (array: Expression): Expression => build.call("get", array, build.column("at"));
  return build.project(sortedBy(build.column("at"), rows), [
    build.item(cellOf(build.call("array", ...statistics.map((name) => build.text(name)))), "summary"),
    ...columns.map(({ name }, i) => build.item(cellOf(build.column(`cells${i}`)), name)),
  ]);
}

export const describe = ({ input, cols = [] }: Wire.StatDescribe, lowering: Lowering): Promise<Operator> =>
  summarise(input, cols, DESCRIBED, lowering);

export const summary = ({ input, statistics = [] }: Wire.StatSummary, lowering: Lowering): Promise<Operator> =>
  summarise(input, [], statistics.length > 0 ? statistics : SUMMARISED, lowering);
