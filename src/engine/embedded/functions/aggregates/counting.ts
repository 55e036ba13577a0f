import { BIGINT, BOOLEAN } from "../../../../table/types.js";
import type { Expr } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { eager } from "../../expressions/operations.js";
import { isOrderable } from "../../expressions/ordering.js";
import * as takes from "../../expressions/parameters.js";
import { checkArity, take } from "../arguments.js";
import type { AggregateCall, AggregateFunction } from "../definition.js";
import { tuple } from "./parts.js";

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
      const whenTrue = eager(BOOLEAN, take(call, takes.boolean), (value) => value || null, {
        duckdb: (sql) => `CASE WHEN ${sql} THEN true END`,
      });
      return call.aggregate("count", BIGINT, [whenTrue]);
    },
  },
  truth(["bool_and", "every"], "bool_and", ["bool_and(flag)", "every(id > 0)"]),
  truth(["bool_or", "any", "some"], "bool_or", ["bool_or(flag)", "any(n > 10)", "some(n < 0)"]),
  bits("bit_and"),
  bits("bit_or"),
  bits("bit_xor"),
];
