import { type Expr, rewriter } from "../expressions/expression.js";
import { constant } from "../expressions/operations.js";
import { expressionsOf, inputsOf, type Plan } from "../plan/plan.js";
import { bottomUp } from "../plan/properties.js";
import { becomesConstant, failingConstant, folded, isFallible } from "./fallible.js";

// Spark puts a constant in place of a column that is one. What reads the column may then move, or be folded.

type Constants = ReadonlyMap<number, Expr>;

/** The inputs whose columns the plan neither fills with nulls nor mixes with others. */
function keptWhole(plan: Plan): readonly Plan[] {
  if (plan.kind === "setOperation") return [];
  if (plan.kind !== "join" || plan.type === "inner") return inputsOf(plan);
  return plan.type === "full" ? [] : [plan.type === "right" ? plan.right : plan.left];
}

const replacing = (constants: Constants): ((expr: Expr) => Expr) =>
  constants.size === 0
    ? (expr) => expr
    : rewriter((expr) => (expr.kind === "column" ? constants.get(expr.id) : undefined));

function asConstant(expr: Expr): Expr | undefined {
  if (expr.kind === "constant") return expr;
  const outcome = expr.kind === "operation" && becomesConstant(expr) ? folded(expr) : undefined;
  return outcome && "value" in outcome ? constant(expr.type, outcome.value) : undefined;
}

const constantsIn = (plans: readonly Plan[]): Constants => new Map(plans.flatMap((plan) => [...constantsOf(plan)]));

const constantsOf: (plan: Plan) => Constants = bottomUp((plan) => {
  const below = constantsIn(keptWhole(plan));
  if (plan.kind !== "project") return below;
  const replace = replacing(below);
  return new Map(
    plan.items.flatMap(({ column, expr }) => {
      const known = asConstant(replace(expr));
      return known ? [[column.id, known] as const] : [];
    }),
  );
});

/** Rewrites what reads the node's inputs as Spark does. */
export const withConstants = (node: Plan): ((expr: Expr) => Expr) => replacing(constantsIn(inputsOf(node)));

/** The error of a part of the node that fails once its columns are constants, rows or no rows. */
export function failingOnConstants(node: Plan): unknown {
  const replace = withConstants(node);
  return expressionsOf(node)
    .filter(isFallible)
    .map((expr) => (replace(expr) === expr ? undefined : failingConstant(replace(expr))))
    .find(Boolean);
}
