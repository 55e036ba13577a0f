import type { Expression } from "../../../../logical/expressions.js";
import type { OperatorOf } from "../../../../logical/operators.js";
import { evaluate } from "../../expressions/evaluate.js";
import { at, raise, refuse } from "../../expressions/failures.js";
import { shuffled } from "../../plan/build.js";
import { isCorrelated } from "../../plan/properties.js";
import { resolveConstant } from "../expressions/constants.js";
import type { Environment, Resolved } from "../names/scope.js";

function rowCount(node: Expression, environment: Environment): number {
  return at(node.origin, () => {
    const expr = resolveConstant(node, environment, "LIMIT or OFFSET", true);
    if (expr.type.kind !== "int") raise("INVALID_LIMIT_LIKE_EXPRESSION.DATA_TYPE", "LIMIT and OFFSET take an int.");
    const count =
      (evaluate(expr) as number | null) ??
      raise("INVALID_LIMIT_LIKE_EXPRESSION.IS_NULL", "LIMIT and OFFSET cannot be null.");
    return count >= 0
      ? count
      : raise("INVALID_LIMIT_LIKE_EXPRESSION.IS_NEGATIVE", "LIMIT and OFFSET cannot be negative.");
  });
}

export function resolveLimit(node: OperatorOf<"limit">, environment: Environment): Resolved {
  const { plan, columns, below } = environment.resolve(node.input, environment);
  const count = node.count && rowCount(node.count, environment);
  const offset = node.offset ? rowCount(node.offset, environment) : 0;
  if ((count ?? 0) + offset >= 2 ** 31) refuse("a LIMIT and OFFSET this large");
  // Spark's DecorrelateInnerQuery numbers the rows after a join and a shuffle, which keep no order.
  const input = isCorrelated(plan) && plan.kind !== "sort" ? shuffled(plan) : plan;
  return { plan: { kind: "limit", input, count, offset, output: plan.output }, columns, below };
}
