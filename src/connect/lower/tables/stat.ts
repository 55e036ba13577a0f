import type { Expression } from "../../../logical/expressions.js";
import type { Operator } from "../../../logical/operators.js";
import type { Wire } from "../../../protocol/messages.js";
import { arrayOf, DOUBLE, isNumeric, STRING } from "../../../types/data-types.js";
import { refuse } from "../expressions.js";
import { sortedBy } from "../frames/parts.js";
import type { Lowering, RelationTable } from "../lowering.js";
import { type InputFrame, inputFrame } from "./input-columns.js";
import { describe, summary } from "./summary.js";

// The rules are those of Spark's StatFunctions and FrequentItems.

const MOST_INT = 2 ** 31 - 1;
const MOST_CROSSTAB_COLUMNS = 1000;

async function doubles(frame: InputFrame, names: readonly string[], lowering: Lowering): Promise<Expression[]> {
  return (await frame.resolveAll(names)).map(({ name, type, expression }) =>
    isNumeric(type)
      ? frame.build.cast(expression, DOUBLE)
      : refuse(`a statistic of ${name}, which is not a number,`, lowering),
  );
}

/** A null counts as zero, and `otherwise` stands for no answer. */
async function ofPair(node: Wire.StatCov, name: string, call: string, otherwise: number, lowering: Lowering) {
  const frame = await inputFrame(node.input, lowering);
  const { build } = frame;
  const orElse = (value: Expression, usual: number) => build.call("coalesce", value, build.value(DOUBLE, usual));
  const pair = (await doubles(frame, [node.col1 ?? "", node.col2 ?? ""], lowering)).map((value) => orElse(value, 0));
  return build.aggregate(frame.input, [build.item(orElse(build.call(call, ...pair), otherwise), name)]);
}

async function approxQuantile(node: Wire.StatApproxQuantile, lowering: Lowering): Promise<Operator> {
  const { cols = [], probabilities = [], relativeError = 0 } = node;
  const frame = await inputFrame(node.input, lowering);
  const { build } = frame;
  const isValid = relativeError >= 0 && relativeError <= 1 && probabilities.every((share) => share >= 0 && share <= 1);
  if (!isValid || probabilities.length === 0 || cols.length === 0 || cols.some((name) => name.includes(".")))
    refuse("quantiles with these arguments", lowering);
  const accuracy = build.int(Math.min(MOST_INT, Math.ceil(1 / relativeError)));
  const shares = build.call("array", ...probabilities.map((share) => build.value(DOUBLE, share)));
  const quantiles = (await doubles(frame, cols, lowering)).map((value) => {
    const known = build.call("nanvl", value, build.value(DOUBLE, null));
    const none = build.value(arrayOf(DOUBLE), []);
    return build.call("coalesce", build.call("percentile_approx", known, shares, accuracy), none);
  });
  return build.aggregate(frame.input, [build.item(build.call("array", ...quantiles), "approx_quantile")]);
}

async function crosstab({ input, col1 = "", col2 = "" }: Wire.StatCrosstab, lowering: Lowering): Promise<Operator> {
  const frame = await inputFrame(input, lowering);
  const { build } = frame;
  const label = async (name: string, clean = (text: Expression) => text): Promise<Expression> => {
    const { expression } = await frame.resolve(name);
    const isNull = build.operation("isnull", expression);
    return build.cases([[isNull, build.text("null")]], clean(build.cast(expression, STRING)));
  };
  const labels = build.project(frame.input, [
    build.item(await label(col1), "down"),
    build.item(
      await label(col2, (text) => build.call("regexp_replace", text, build.text("`"), build.text(""))),
      "across",
    ),
  ]);
  const [down, across] = [build.column("down"), build.column("across")];
  const distinct = sortedBy(across, build.aggregate(labels, [build.item(across)], across));
  const { rows, rowCount } = await lowering.engine.query(distinct, { maxRows: MOST_CROSSTAB_COLUMNS });
  if (rowCount > rows.length) refuse("a crosstab with this many columns", lowering);
  const counts = rows.map(String).map((heading) => {
    const marked = build.cases([[build.operation("=", across, build.text(heading)), build.int(1)]]);
    return build.item(build.call("count", marked), heading);
  });
  return build.aggregate(labels, [build.item(down, `${col1}_${col2}`), ...counts], down);
}

/** Spark keeps a counter for each of so many values. While there are no more than that, it gives them all. */
async function freqItems({ input, cols = [], support = 0.01 }: Wire.StatFreqItems, lowering: Lowering) {
  const { origin, engine } = lowering;
  const frame = await inputFrame(input, lowering);
  const { build } = frame;
  const columns = await frame.resolveAll(cols);
  const areHashed = columns.every(({ type }) => /^(\w*int|string|boolean|date|timestamp\w*)$/.test(type.kind));
  if (!(support >= 1e-4 && support <= 1) || cols.length === 0 || !areHashed)
    refuse("frequent items of these types, or with this support,", lowering);
  // In a struct, a null is a value too.
  const sets = columns.map(({ expression }) =>
    build.call("collect_set", build.call("named_struct", build.text("value"), expression)),
  );
  const sizes = sets.map((set) => build.item(build.call("size", set)));
  const { rows } = await engine.query(build.aggregate(frame.input, sizes));
  if (rows.flat().some((size) => Number(size) > Math.trunc(1 / support)))
    refuse("frequent items among more values than Spark keeps count of", lowering);
  const items = sets.map((set, i) =>
    build.item({ kind: "field", origin, base: set, name: "value" }, `${cols[i]}_freqItems`),
  );
  return build.aggregate(frame.input, items);
}

export const STAT_RELATIONS: RelationTable = {
  describe,
  summary,
  crosstab,
  freqItems,
  approxQuantile,
  cov: (node, lowering) => ofPair(node, "cov", "covar_samp", 0, lowering),
  corr: (node, lowering) =>
    (node.method ?? "pearson") === "pearson"
      ? ofPair(node, "corr", "corr", Number.NaN, lowering)
      : refuse(`the correlation ${node.method}`, lowering),
  sampleBy: (_, lowering) => refuse("a random sample", lowering),
};
