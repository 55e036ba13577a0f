import { BIGINT, DOUBLE } from "../../../../table/types.js";
import type { Expr } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { eager } from "../../expressions/operations.js";
import * as takes from "../../expressions/parameters.js";
import { take } from "../arguments.js";
import type { AggregateCall, AggregateFunction } from "../definition.js";
import { collect, present, tuple } from "./parts.js";
import { average } from "./sums.js";

// DuckDB's own raise an error on an infinity or NaN, so it only gathers the values.

interface Moments {
  readonly n: number;
  /** The sums of the second to fourth powers of the distances from the mean. */
  readonly m2: number;
  readonly m3: number;
  readonly m4: number;
}

interface CoMoments {
  readonly n: number;
  readonly meanX: number;
  readonly meanY: number;
  readonly xx: number;
  readonly yy: number;
  readonly xy: number;
}

const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

/** Each value's distance from the mean. It refuses values whose powers could overflow or vanish. */
function centred(values: readonly number[]): { mean: number; distances: number[] } {
  const [first = 0] = values;
  if (values.some((value) => !(Math.abs(value) < 1e60) || (value !== 0 && Math.abs(value) < 1e-60)))
    refuse("statistics of infinite or extreme values");
  const mean = first + total(values.map((value) => value - first)) / values.length;
  return { mean, distances: values.map((value) => value - mean) };
}

function moments(values: readonly number[]): Moments {
  const { distances } = centred(values);
  const power = (exponent: number): number => total(distances.map((distance) => distance ** exponent));
  return { n: values.length, m2: power(2), m3: power(3), m4: power(4) };
}

const spread = (names: string[], result: (moments: Moments) => number | null): AggregateFunction => ({
  kind: "aggregate",
  names,
  clauses: ["distinct"],
  examples: [`${names[0]}(n)`, `${names.at(-1)}(ratio)`, `${names[0]}(price)`],
  resolve(call) {
    if (call.distinct && call.args[0]?.type.kind !== "double" && call.args[0]?.type.kind !== "int")
      refuse(`${call.name} of distinct values of this type`);
    const [arg] = take(call, takes.double);
    return eager(DOUBLE, [collect(call, arg)], (all) =>
      present(all).length === 0 ? null : result(moments(present(all))),
    );
  },
});

/** `result` gets the first argument as x. */
const paired = (name: string, result: (moments: CoMoments, ansi: boolean) => number | null): AggregateFunction => ({
  kind: "aggregate",
  names: [name],
  examples: [`${name}(n, ratio)`, `${name}(price, id)`],
  resolve(call) {
    return eager(DOUBLE, [collect(call, tuple(take(call, takes.double, takes.double)))], (all) => {
      const pairs = present(all).filter((pair) => !pair.includes(null)) as [number, number][];
      if (pairs.length === 0) return null;
      const [x, y] = [centred(pairs.map((pair) => pair[0])), centred(pairs.map((pair) => pair[1]))];
      const product = (a: number[], b: number[]): number => total(a.map((value, i) => value * (b[i] ?? 0)));
      const [xx, yy, xy] = [
        product(x.distances, x.distances),
        product(y.distances, y.distances),
        product(x.distances, y.distances),
      ];
      return result({ n: pairs.length, meanX: x.mean, meanY: y.mean, xx, yy, xy }, call.context.ansi);
    });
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
