import { BOOLEAN, DOUBLE, INT, isFloating, isNested, sameType } from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import type { Expr, Thunk } from "../../expressions/expression.js";
import { constant, eager, lazy } from "../../expressions/operations.js";
import { compareValues } from "../../expressions/ordering.js";
import * as p from "../../expressions/parameters.js";
import { checkArity, checkOrderable, take, unify } from "../arguments.js";
import { cast } from "../cast/cast.js";
import { converter } from "../cast/converter.js";
import type { Call, ScalarFunction } from "../definition.js";
import { comparable, compare } from "../operators/comparison.js";
import { checkLaterOperands } from "../operators/named-operand.js";
import { bothValues, pairOf } from "../operators/operands.js";
import { duckdbChooses } from "./branches.js";

const ZERO = constant(INT, 0);

function firstPresent(thunks: readonly Thunk[]): Value {
  for (const thunk of thunks) {
    const value = thunk();
    if (value !== null) return value;
  }
  return null;
}

function coalesce(call: Call, given: readonly Expr[]): Expr {
  const { type, args } = unify(call, given);
  const duckdb = duckdbChooses(type) ? (...values: string[]) => `coalesce(${values.join(", ")})` : undefined;
  return lazy(type, args, firstPresent, { branches: true, duckdb });
}

function nullIf(call: Call, value: Expr, unwanted: Expr): Expr {
  checkLaterOperands("nullif", [unwanted]);
  const standIn: Expr = { kind: "variable", type: value.type, slot: { value: null }, position: "operand" };
  const [, other] = comparable(call, standIn, unwanted);
  const convert = converter(value.type, other.type, call.context);
  const run = ([left, right]: readonly [Thunk, Thunk]): Value => {
    const kept = left();
    const [a, b] = bothValues(
      () => convert(kept),
      right,
      (side) => side === null,
    );
    return a !== null && b !== null && compareValues(a, b) === 0 ? null : kept;
  };
  // DuckDB's nullif repeats its first argument, which is harmless only for a column.
  const native = value.kind === "column" && sameType(value.type, other.type) && duckdbChooses(value.type);
  return lazy(value.type, [value, other], run, {
    duckdb: native ? (a, b) => `nullif(${a}, ${b})` : undefined,
  });
}

const extreme = (name: string, sign: number): ScalarFunction => ({
  kind: "scalar",
  names: [name],
  examples: ["(1, NULL, 2.5)", "('a', 'B')", "(double('NaN'), 1)", "(array(1), array(1, 2))"].map(
    (args) => name + args,
  ),
  resolve(call) {
    checkArity(call, 2, Infinity);
    const { type, args } = unify(call, call.args, false);
    checkOrderable(call, type);
    const better = (best: Value, next: Value): Value =>
      next !== null && (best === null || compareValues(next, best) * sign > 0) ? next : best;
    // DuckDB may pick the other of two zeros, and orders nested nulls its own way.
    const duckdb =
      isFloating(type) || isNested(type) ? undefined : (...values: string[]) => `${name}(${values.join(", ")})`;
    return eager(type, args, (...values) => values.reduce(better, null), { duckdb });
  },
});

const floating = p.oneOf(p.double, p.float);

function nanvl(call: Call): Expr {
  const [given, fallback] = pairOf(call);
  const filled = fallback.type.kind === "void" ? cast(fallback, given.type, call.context) : fallback;
  const pair = take({ ...call, args: [given, filled] }, floating, floating);
  const type = sameType(pair[0].type, pair[1].type) ? pair[0].type : DOUBLE;
  const args = [cast(pair[0], type, call.context), cast(pair[1], type, call.context)] as const;
  const run = ([first, second]: readonly [Thunk, Thunk]): Value => {
    const value = first();
    return Number.isNaN(value) ? second() : value;
  };
  return lazy(type, args, run, { branches: true });
}

export const NULL_HANDLING: readonly ScalarFunction[] = [
  {
    kind: "scalar",
    names: ["coalesce"],
    examples: ["coalesce(NULL, 1, 2.5)", "coalesce('1', 2)", "coalesce(1, 1 div 0)", "coalesce(NULL, array(1))"],
    resolve(call) {
      checkArity(call, 1, Infinity);
      return coalesce(call, call.args);
    },
  },
  {
    kind: "scalar",
    names: ["nvl", "ifnull"],
    neverConstant: true,
    examples: ["nvl(NULL, 2)", "ifnull(1.5, 2L)"],
    resolve: (call) => coalesce(call, pairOf(call)),
  },
  {
    kind: "scalar",
    names: ["zeroifnull"],
    neverConstant: true,
    examples: ["zeroifnull(NULL)", "zeroifnull(1.5)"],
    resolve: (call) => coalesce(call, [...take(call, p.any), ZERO]),
  },
  {
    kind: "scalar",
    names: ["nvl2"],
    neverConstant: true,
    examples: ["nvl2(NULL, 1, 2.5)", "nvl2('a', 'b', 'c')"],
    resolve(call) {
      const [test, present, absent] = take(call, p.any, p.any, p.any);
      return call.invoke("if", call.invoke("isnotnull", test), present, absent);
    },
  },
  {
    kind: "scalar",
    names: ["nullif"],
    role: "nullif",
    neverConstant: true,
    examples: ["nullif(2, 2)", "nullif(2, 2.5)", "nullif('02', 2)", "nullif(array(1), array(1))"],
    resolve: (call) => nullIf(call, ...pairOf(call)),
  },
  {
    kind: "scalar",
    names: ["nullifzero"],
    role: "nullif",
    neverConstant: true,
    examples: ["nullifzero(0)", "nullifzero(1.5)"],
    resolve: (call) => nullIf(call, ...take(call, p.any), ZERO),
  },
  {
    kind: "scalar",
    names: ["equal_null"],
    neverConstant: true,
    examples: ["equal_null(NULL, NULL)", "equal_null(1, '1')"],
    resolve: (call) => compare("<=>", call, ...pairOf(call)),
  },
  {
    kind: "scalar",
    names: ["isnan"],
    examples: ["isnan(double('NaN'))", "isnan(1F)"],
    resolve: (call) =>
      eager(BOOLEAN, take(call, floating), Number.isNaN, { duckdb: (value) => `coalesce(isnan(${value}), false)` }),
  },
  { kind: "scalar", names: ["nanvl"], examples: ["nanvl(double('NaN'), 1)", "nanvl(1F, 2F)"], resolve: nanvl },
  extreme("greatest", 1),
  extreme("least", -1),
];
