import { BIGINT, BOOLEAN, isNested } from "../../../../types/data-types.js";
import { isAnsiInterval } from "../../expressions/common-type.js";
import type { Expr } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { eager } from "../../expressions/operations.js";
import { isOrderable } from "../../expressions/ordering.js";
import * as takes from "../../expressions/parameters.js";
import { checkArity, take } from "../arguments.js";
import type { AggregateCall, AggregateFunction } from "../definition.js";
import { collect, present, tuple } from "./parts.js";

const REGISTERS = 512;
const MOST_COUNTED = 400;

function count(call: AggregateCall): Expr {
  checkArity(call, 1, Infinity);
  const { args, distinct } = call;
  if (distinct && args.some((arg) => !isOrderable(arg.type))) refuse("counting distinct maps or intervals");
  if (args.length === 1) return call.aggregate("count", BIGINT, args, { distinct });
  const all = tuple(args);
  return call.aggregate(
    "count",
    BIGINT,
    [eager(all.type, [all], (values) => (values?.includes(null) ? null : values))],
    { distinct },
  );
}

/** HyperLogLog++ as Spark runs it, while there are few enough values that it only counts its empty registers. */
function approximateCount(call: AggregateCall): Expr {
  checkArity(call, 1, 2);
  const [arg, error] = call.args as [Expr, Expr?];
  if (error || isNested(arg.type) || !isOrderable(arg.type) || isAnsiInterval(arg.type))
    refuse(`${call.name} with an error bound, or of nested values or intervals,`);
  const hashed = call.invoke("xxhash64", arg);
  const pairs = collect(call, tuple([arg, hashed]));
  return eager(BIGINT, [pairs], (all) => {
    const hashes = present(all).flatMap(([value, hash]) => (value === null ? [] : [hash as bigint]));
    const empty = REGISTERS - new Set(hashes.map((hash) => hash >> 55n)).size;
    const estimate = REGISTERS * Math.log(REGISTERS / empty);
    return estimate <= MOST_COUNTED
      ? BigInt(Math.round(estimate))
      : refuse(`${call.name} of more than ${MOST_COUNTED} distinct values`);
  });
}

const truth = (names: string[], duckdb: string, examples: string[]): AggregateFunction => ({
  kind: "aggregate",
  names,
  examples,
  clauses: ["distinct"],
  resolve: (call) => call.aggregate(duckdb, BOOLEAN, take(call, takes.boolean)),
});

const bits = (name: string): AggregateFunction => ({
  kind: "aggregate",
  names: [name],
  examples: [`${name}(n)`, `${name}(id * 5L)`],
  resolve(call) {
    const [arg] = take(call, takes.uncast(takes.integral));
    return call.aggregate(name, arg.type, [arg]);
  },
});

export const counting: AggregateFunction[] = [
  {
    kind: "aggregate",
    names: ["count"],
    clauses: ["distinct"],
    examples: [
      "count(*)",
      "count(word)",
      "count(DISTINCT n)",
      "count(n, word)",
      "count(DISTINCT team, word)",
      "count(*) FILTER (WHERE n > 0)",
    ],
    resolve: count,
  },
  {
    kind: "aggregate",
    names: ["count_if"],
    examples: ["count_if(flag)", "count_if(n > 5)"],
    resolve(call) {
      const args = take(call, takes.boolean);
      const whenTrue = eager(BOOLEAN, args, (value) => value || null, {
        role: "countIf",
        duckdb: (sql) => `CASE WHEN ${sql} THEN true END`,
      });
      return call.aggregate("count", BIGINT, [{ ...whenTrue, written: { name: "when true", args } }]);
    },
  },
  {
    kind: "aggregate",
    names: ["approx_count_distinct"],
    examples: ["approx_count_distinct(word)", "approx_count_distinct(ratio)"],
    resolve: approximateCount,
  },
  truth(["bool_and", "every"], "bool_and", ["bool_and(flag)", "every(id > 0)"]),
  truth(["bool_or", "any", "some"], "bool_or", ["bool_or(flag)", "any(n > 10)", "some(n < 0)"]),
  bits("bit_and"),
  bits("bit_or"),
  bits("bit_xor"),
];
