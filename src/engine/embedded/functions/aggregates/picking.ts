import { isFloating, isNested, typeText } from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import type { Expr } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { eager } from "../../expressions/operations.js";
import { compareValues, isOrderable, valueKey } from "../../expressions/ordering.js";
import { checkArity, checkOrderable } from "../arguments.js";
import type { AggregateCall, AggregateFunction } from "../definition.js";
import { collect, flag, present, tuple } from "./parts.js";

const extreme = (name: "min" | "max"): AggregateFunction => ({
  kind: "aggregate",
  names: [name],
  clauses: ["distinct"],
  examples: [
    `${name}(n)`,
    `${name}(word)`,
    `${name}(ratio)`,
    `${name}(day)`,
    `${name}(struct(n, word))`,
    `${name}(array(n, id))`,
  ],
  resolve(call) {
    checkArity(call, 1);
    const arg = call.args[0] as Expr;
    checkOrderable(call, arg.type);
    if (!isNested(arg.type)) return call.aggregate(name, arg.type, [arg]);
    // DuckDB puts the nulls inside a nested value last.
    return eager(
      arg.type,
      [collect(call, arg)],
      (values) =>
        present(values)
          .sort(compareValues)
          .at(name === "min" ? 0 : -1) ?? null,
    );
  },
});

const extremeBy = (name: string, sign: number): AggregateFunction => ({
  kind: "aggregate",
  names: [name],
  examples: [`${name}(word, id)`, `${name}(team, ratio)`, `${name}(array(id), day)`],
  resolve(call) {
    checkArity(call, 2);
    const [value, key] = call.args as [Expr, Expr];
    checkOrderable(call, key.type);
    return eager(value.type, [collect(call, tuple([key, value]), { order: "jumbled" })], (pairs) => {
      let best: readonly Value[] | undefined;
      for (const pair of present(pairs)) {
        if (pair[0] !== null && (!best || sign * compareValues(pair[0] ?? null, best[0] ?? null) > 0)) best = pair;
      }
      return best?.[1] ?? null;
    });
  },
});

function pick(call: AggregateCall, end: "first" | "last"): Expr {
  checkArity(call, 1, 2);
  const arg = call.args[0] as Expr;
  const asked = flag(call, 1);
  if (asked !== undefined && call.nulls) refuse(`${call.name} told twice what to do with nulls`);
  const skipsNulls = asked ?? call.nulls === "ignore";
  if (call.windowed)
    return call.aggregate(`${end}_value`, arg.type, [arg], { order: "followed", ignoreNulls: skipsNulls });
  if (!skipsNulls) return call.aggregate(end, arg.type, [arg], { order: "followed" });
  return eager(
    arg.type,
    [collect(call, arg, { order: "followed", picksOne: true })],
    (values) => present(values).at(end === "first" ? 0 : -1) ?? null,
  );
}

const picking = (names: string[], end: "first" | "last", examples: string[]): AggregateFunction => ({
  kind: "aggregate",
  names,
  examples,
  clauses: ["nulls"],
  resolve: (call) => pick(call, end),
  display: ([value], call) => `${call.nulls === "ignore" && call.name !== "any_value" ? end : call.name}(${value})`,
});

function mode(call: AggregateCall): Expr {
  const [key, ...otherKeys] = call.withinGroup ?? [];
  if (key && (otherKeys.length > 0 || call.args.length > 0))
    refuse("mode WITHIN GROUP with an argument or several keys");
  if (!key) checkArity(call, 1, 2);
  const arg = key?.expr ?? (call.args[0] as Expr);
  if (!isOrderable(arg.type) || isNested(arg.type) || arg.type.kind === "binary" || arg.type.kind === "void")
    refuse(`the mode of values of type ${typeText(arg.type)}`);
  const settled = key !== undefined || flag(call, 1) === true;
  return eager(arg.type, [collect(call, arg)], (values) => {
    const counts = new Map<string, { value: Value; count: number }>();
    for (const value of present(values)) {
      if (isFloating(arg.type) && (Object.is(value, -0) || Number.isNaN(value))) refuse("the mode of -0.0 or NaN");
      counts.set(valueKey(value), { value, count: (counts.get(valueKey(value))?.count ?? 0) + 1 });
    }
    const order = key?.descending ? -1 : 1;
    const [first, second] = [...counts.values()].sort(
      (a, b) => b.count - a.count || order * compareValues(a.value, b.value),
    );
    if (second && second.count === first?.count && !settled) refuse("a mode with a tie");
    return first?.value ?? null;
  });
}

export const pickings: AggregateFunction[] = [
  extreme("min"),
  extreme("max"),
  extremeBy("min_by", -1),
  extremeBy("max_by", 1),
  picking(["first", "first_value", "any_value"], "first", [
    "first(word)",
    "first_value(price, true)",
    "any_value(team)",
    "first(word) IGNORE NULLS OVER (ORDER BY id DESC)",
  ]),
  picking(["last", "last_value"], "last", [
    "last(word)",
    "last_value(day, true)",
    "last(word, true) OVER (ORDER BY id)",
  ]),
  {
    kind: "aggregate",
    names: ["mode"],
    clauses: ["withinGroup"],
    examples: [
      "mode(team)",
      "mode(id, true)",
      "mode() WITHIN GROUP (ORDER BY id)",
      "mode() WITHIN GROUP (ORDER BY id DESC)",
    ],
    resolve: mode,
    display([value], call) {
      if (call.withinGroup) return undefined;
      return flag(call, 1) ? `mode() WITHIN GROUP (ORDER BY ${value} DESC)` : `mode(${value})`;
    },
  },
];
