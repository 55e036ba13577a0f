import { BOOLEAN, isNested, isNumeric } from "../../../../types/data-types.js";
import { constantValue, skippable } from "../../expressions/evaluate.js";
import { contains, type Expr, isRandom, roleOf, type Thunk } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { eager, identity, lazy } from "../../expressions/operations.js";
import { compareValues } from "../../expressions/ordering.js";
import * as p from "../../expressions/parameters.js";
import { checkOrderable, take, unify } from "../arguments.js";
import { cast } from "../cast/cast.js";
import type { Call, ScalarFunction } from "../definition.js";
import { compare, sameShape } from "./comparison.js";
import { connective } from "./logic.js";
import { checkLaterOperands, namedOperand } from "./named-operand.js";

function isAmong([sought, ...list]: readonly Thunk[]): boolean | null {
  const value = sought?.() ?? null;
  if (value === null) return null;
  let result: false | null = false;
  for (const item of list) {
    const candidate = item();
    if (candidate === null) result = null;
    else if (compareValues(value, candidate) === 0) return true;
  }
  return result;
}

function isNullConstant(expr: Expr): boolean {
  try {
    return constantValue(expr) === null;
  } catch {
    return false;
  }
}

/** `isin([])`. Outside ANSI mode it is null for a null (spark.sql.legacy.nullInEmptyListBehavior). */
function amongNone(call: Call): Expr {
  const [value] = call.args;
  if (!value || !call.keywordForm) return refuse("IN with an empty list");
  checkOrderable(call, value.type);
  return eager(BOOLEAN, [value], (sought) => (sought === null && !call.context.ansi ? null : false), {
    evaluates: "none",
  });
}

function among(call: Call): Expr {
  if (call.args.length < 2) return amongNone(call);
  const first = (call.args[0] as Expr).type;
  const alike = call.args.every((arg) => sameShape(arg.type, first));
  const { type, args } = alike
    ? { type: first, args: call.args.map((arg) => cast(arg, first, call.context)) }
    : unify(call, call.args);
  checkOrderable(call, type);
  const duckdb = isNested(type)
    ? undefined
    : (value: string, ...list: string[]) => `(${value} IN (${list.join(", ")}))`;
  // Spark may see that NOT IN with a null keeps no row.
  const listsNull = args.slice(1).some(isNullConstant);
  return lazy(BOOLEAN, args, (thunks) => isAmong(listsNull ? thunks.map(skippable) : thunks), { duckdb });
}

/** Each BETWEEN mentions its value twice, so the work doubles with every level. */
const MAX_NESTED_BETWEENS = 4;

const nestsBetweens = (value: Expr, levels: number): boolean =>
  levels === 0 ||
  contains(
    value,
    (expr) => roleOf(expr) === "between" && namedOperand(expr).some((operand) => nestsBetweens(operand, levels - 1)),
  );

function between(call: Call): Expr {
  const [value, low, high] = take(call, p.any, p.any, p.any);
  if (contains(value, isRandom)) refuse("BETWEEN on a random value");
  if (nestsBetweens(value, MAX_NESTED_BETWEENS)) refuse(`BETWEEN nested more than ${MAX_NESTED_BETWEENS} deep`);
  checkLaterOperands("BETWEEN", [low, high]);
  // Spark's Between compares a reference to its value, so DecimalPrecision sees no literal there to round or narrow.
  const operand = value.kind === "constant" && isNumeric(value.type) ? identity(value) : value;
  return connective("AND", [compare(">=", call, operand, low), compare("<=", call, operand, high)]);
}

export const MEMBERSHIP: readonly ScalarFunction[] = [
  {
    kind: "scalar",
    names: ["in"],
    role: "in",
    examples: [
      ...["1 IN (1, 2)", "3 IN (1, NULL)", "'01' IN (1, 2)", "1.5 IN (1, 1.50)", "0D IN (-0D, 1)", "'a' IN ('a')"],
      ...["(1, 2) IN (named_struct('x', 1, 'y', 2))", "DATE'2024-01-02' IN ('2024-1-2', '2024-01-03')"],
    ],
    resolve: among,
    display: ([value, ...list]) => `(${value} IN (${list.join(", ")}))`,
  },
  {
    kind: "scalar",
    names: ["between"],
    role: "between",
    neverConstant: true,
    examples: ["2 BETWEEN 1 AND 3", "2 BETWEEN 2.5 AND NULL", "DATE'2024-01-02' BETWEEN '2024-01-01' AND '2024-01-02'"],
    resolve: between,
  },
];
