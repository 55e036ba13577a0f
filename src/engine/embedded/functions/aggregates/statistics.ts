import { BIGINT, DOUBLE } from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import type { Expr } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { eager } from "../../expressions/operations.js";
import * as takes from "../../expressions/parameters.js";
import { take } from "../arguments.js";
import type { AggregateCall, AggregateFunction } from "../definition.js";
import { CO_MOMENTS, type CoMoments, MOMENTS, type Moments, statistic } from "./moments.js";
import { collect, present, tuple } from "./parts.js";
import { average } from "./sums.js";

// DuckDB's own raise an error on an infinity or NaN, so it only gathers the values.

const spread = (names: string[], result: (moments: Moments) => number | null): AggregateFunction => ({
  kind: "aggregate",
  names,
  clauses: ["distinct"],
  examples: [`${names[0]}(n)`, `${names.at(-1)}(ratio)`, `${names[0]}(price)`],
  resolve(call) {
    if (call.distinct && call.args[0]?.type.kind !== "double" && call.args[0]?.type.kind !== "int")
      refuse(`${call.name} of DISTINCT values that are neither int nor double`);
    const [arg] = take(call, takes.double);
    return eager(
      DOUBLE,
      [collect(call, arg)],
      statistic(MOMENTS, (all: readonly (number | null)[]) => present(all), result),
    );
  },
});

/** `result` gets the first argument as x. */
const paired = (name: string, result: (moments: CoMoments, ansi: boolean) => number | null): AggregateFunction => ({
  kind: "aggregate",
  names: [name],
  examples: [`${name}(n, ratio)`, `${name}(price, id)`],
  resolve(call) {
    const pairs = collect(call, tuple(take(call, takes.double, takes.double)));
    const whole = (all: readonly (readonly Value[] | null)[]) =>
      present(all).filter((pair) => !pair.includes(null)) as [number, number][];
    return eager(
      DOUBLE,
      [pairs],
      statistic(CO_MOMENTS, whole, (moments) => result(moments, call.context.ansi)),
    );
  },
});

/** An aggregate of one of two numbers, over the rows that have both. */
const ofWholePairs = (
  name: string,
  side: 0 | 1,
  result: (call: AggregateCall, value: Expr) => Expr,
): AggregateFunction => ({
  kind: "aggregate",
  names: [name],
  examples: [`${name}(n, ratio)`, `${name}(price, price)`],
  resolve(call) {
    const pair = take(call, takes.numeric, takes.numeric);
    const value = eager(pair[side].type, pair, (...both) => (both.includes(null) ? null : both[side]), {
      evaluates: "none",
    });
    return result(call, value);
  },
});

function correlation({ n, xx, yy, xy }: CoMoments, ansi: boolean): number | null {
  if (n === 1) return null;
  if (xx * yy === 0) return ansi ? raise("DIVIDE_BY_ZERO", "One of the columns of corr never varies.") : null;
  return xy / Math.sqrt(xx * yy);
}

export const statistics: AggregateFunction[] = [
  spread(["stddev", "stddev_samp", "std"], ({ n, m2 }) => (n === 1 ? null : Math.sqrt(m2 / (n - 1)))),
  spread(["stddev_pop"], ({ n, m2 }) => Math.sqrt(m2 / n)),
  spread(["variance", "var_samp"], ({ n, m2 }) => (n === 1 ? null : m2 / (n - 1))),
  spread(["var_pop"], ({ n, m2 }) => m2 / n),
  spread(["skewness"], ({ n, m2, m3 }) => (m2 === 0 ? null : (Math.sqrt(n) * m3) / Math.sqrt(m2 ** 3))),
  spread(["kurtosis"], ({ n, m2, m4 }) => (m2 === 0 ? null : (n * m4) / m2 ** 2 - 3)),
  paired("corr", correlation),
  paired("covar_samp", ({ n, xy }) => (n === 1 ? null : xy / (n - 1))),
  paired("covar_pop", ({ n, xy }) => xy / n),
  // The regression functions take y first.
  paired("regr_slope", ({ yy, xy }) => (yy === 0 ? null : xy / yy)),
  paired("regr_intercept", ({ meanX, meanY, yy, xy }) => (yy === 0 ? null : meanX - (xy / yy) * meanY)),
  paired("regr_r2", ({ xx, yy, xy }) => (yy === 0 ? null : xx === 0 ? 1 : (xy / Math.sqrt(xx * yy)) ** 2)),
  paired("regr_sxx", ({ yy }) => yy),
  paired("regr_syy", ({ xx }) => xx),
  paired("regr_sxy", ({ xy }) => xy),
  ofWholePairs("regr_count", 0, (call, value) => call.aggregate("count", BIGINT, [value])),
  ofWholePairs("regr_avgy", 0, (call, value) => average({ ...call, args: [value] })),
  ofWholePairs("regr_avgx", 1, (call, value) => average({ ...call, args: [value] })),
];
