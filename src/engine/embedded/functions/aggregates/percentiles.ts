import { arrayOf, type DataType, DOUBLE, isNumeric, typeText } from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import { constantValue } from "../../expressions/evaluate.js";
import { type Expr, isFoldable } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { eager } from "../../expressions/operations.js";
import { compareValues } from "../../expressions/ordering.js";
import { around } from "../../expressions/spelling.js";
import { checkArity } from "../arguments.js";
import { cast } from "../cast/cast.js";
import { converter } from "../cast/converter.js";
import type { AggregateCall, AggregateFunction } from "../definition.js";
import { collect, present } from "./parts.js";

type Pick = (sorted: readonly Value[], fraction: number) => Value;

/** Spark's sketch keeps every value, and so is exact, while the rows are far fewer than its accuracy. */
const ROWS_PER_ACCURACY = 0.25;

/** The sketch holds doubles. A decimal comes back from it with another scale than its type's. */
const APPROXIMATED = /^(tinyint|smallint|int|bigint|float|double|date|timestamp|timestamp_ntz)$/;

function fractionsOf(call: AggregateCall, arg: Expr): number | number[] {
  const listed = arg.type.kind === "array";
  if (!isNumeric(arg.type.kind === "array" ? arg.type.element : arg.type))
    refuse(`a percentage of type ${typeText(arg.type)}`);
  if (!isFoldable(arg))
    raise("DATATYPE_MISMATCH.NON_FOLDABLE_INPUT", `The percentage of ${call.name} must be a constant.`);
  const value = constantValue(cast(arg, listed ? arrayOf(DOUBLE) : DOUBLE, call.context)) as
    | number
    | null
    | (number | null)[];
  const all = [value].flat();
  if (all.length === 0 || all.some((each) => each === null || Number.isNaN(each))) refuse("a missing percentage");
  if (all.some((each) => Number(each) < 0 || Number(each) > 1))
    raise("DATATYPE_MISMATCH.VALUE_OUT_OF_RANGE", "A percentage lies between 0 and 1.");
  return value as number | number[];
}

function percentiles(
  call: AggregateCall,
  arg: Expr,
  fractions: number | number[],
  type: DataType,
  pick: Pick,
  descending = false,
): Expr {
  return eager(Array.isArray(fractions) ? arrayOf(type) : type, [collect(call, arg)], (all) => {
    const sorted = present(all).sort((a, b) => (descending ? -1 : 1) * compareValues(a, b));
    if (sorted.some((value) => Object.is(value, -0) || Number.isNaN(value))) refuse("a percentile of -0.0 or NaN");
    if (sorted.length === 0) return null;
    return Array.isArray(fractions) ? fractions.map((fraction) => pick(sorted, fraction)) : pick(sorted, fractions);
  });
}

function exact(
  call: AggregateCall,
  arg: Expr,
  fractions: number | number[],
  discrete: boolean,
  descending = false,
): Expr {
  if (!isNumeric(arg.type)) refuse(`${call.name} of ${typeText(arg.type)}`);
  const toDouble = converter(arg.type, DOUBLE, call.context, "ansi");
  const pick: Pick = (sorted, fraction) => {
    const at = (index: number): number => toDouble(sorted[index] ?? null) as number;
    if (discrete) return at(Math.max(Math.ceil(fraction * sorted.length) - 1, 0));
    const position = (sorted.length - 1) * fraction;
    const [lower, higher] = [Math.floor(position), Math.ceil(position)];
    return at(lower) === at(higher) ? at(lower) : (higher - position) * at(lower) + (position - lower) * at(higher);
  };
  return percentiles(call, arg, fractions, DOUBLE, pick, descending);
}

const withinGroup = (name: string): AggregateFunction => ({
  kind: "aggregate",
  names: [name],
  clauses: ["withinGroup"],
  examples: [`${name}(0.4) WITHIN GROUP (ORDER BY n)`, `${name}(0.25) WITHIN GROUP (ORDER BY price DESC)`],
  resolve(call) {
    checkArity(call, 1);
    const [key, ...others] = call.withinGroup ?? [];
    if (!key || others.length > 0) refuse(`${name} without exactly one key in WITHIN GROUP`);
    return exact(call, key.expr, fractionsOf(call, call.args[0] as Expr), name === "percentile_disc", key.descending);
  },
  display([fraction], { withinGroup: [key] = [] }) {
    return around(
      key?.expr.text,
      (text) => `${name}(${fraction}) WITHIN GROUP (ORDER BY ${text}${key?.descending ? " DESC" : ""})`,
    );
  },
});

function approximate(call: AggregateCall): Expr {
  checkArity(call, 2, 3);
  const [arg, fractions, given] = call.args as [Expr, Expr, Expr?];
  const accuracy = given ? (given.type.kind === "int" ? constantValue(given) : undefined) : 10_000;
  if (typeof accuracy !== "number" || accuracy <= 0 || !APPROXIMATED.test(arg.type.kind))
    refuse(`${call.name} of ${typeText(arg.type)}, or with an accuracy that is no positive int,`);
  return percentiles(call, arg, fractionsOf(call, fractions), arg.type, (sorted, fraction) => {
    const rank = fraction * sorted.length;
    const beyondDoubles = sorted.some((value) => typeof value === "bigint" && BigInt(Number(value)) !== value);
    if (sorted.length > accuracy * ROWS_PER_ACCURACY || beyondDoubles)
      refuse(`${call.name} of more values than its accuracy keeps, or of a bigint that no double holds,`);
    return sorted[fraction >= 1 - 1 / accuracy ? sorted.length - 1 : Math.max(Math.ceil(rank) - 1, 0)] ?? null;
  });
}

export const percentileFunctions: AggregateFunction[] = [
  {
    kind: "aggregate",
    names: ["percentile"],
    clauses: ["distinct"],
    examples: ["percentile(n, 0.25)", "percentile(n, 0.5, 1)", "percentile(price, array(0, 0.5, 1))"],
    resolve(call) {
      checkArity(call, 2, 3);
      const [, , frequency] = call.args;
      if (frequency && !(frequency.kind === "constant" && frequency.type.kind === "int" && frequency.value === 1))
        refuse("percentile with frequencies");
      return exact(call, call.args[0] as Expr, fractionsOf(call, call.args[1] as Expr), false);
    },
    display: ([value, fractions]) => `percentile(${value}, ${fractions}, 1)`,
  },
  {
    kind: "aggregate",
    names: ["median"],
    examples: ["median(n)", "median(price)"],
    resolve(call) {
      checkArity(call, 1);
      return exact(call, call.args[0] as Expr, 0.5, false);
    },
  },
  withinGroup("percentile_cont"),
  withinGroup("percentile_disc"),
  {
    kind: "aggregate",
    names: ["percentile_approx", "approx_percentile"],
    examples: [
      "percentile_approx(n, 0.5)",
      "approx_percentile(ratio, array(0.1, 0.75), 1000)",
      "percentile_approx(day, 0.3)",
    ],
    resolve: approximate,
    display: ([value, fractions, accuracy = "10000"], call) => `${call.name}(${value}, ${fractions}, ${accuracy})`,
  },
];
