import { PredictedError } from "../../../../errors.js";
import type { Expression, ExpressionOf } from "../../../../logical/expressions.js";
import { nodesOfKind } from "../../../../logical/walk.js";
import { type Expr, isFoldable } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { sessionVariable } from "../names/columns.js";
import type { Environment } from "../names/scope.js";
import { resolveExpression } from "./resolve-expression.js";
import { parsesConstant } from "./variant-limits.js";

/** An expression that Spark must be able to evaluate before the query runs. */
export function resolveConstant(
  node: Expression,
  environment: Environment,
  place: string,
  takesVariables = false,
): Expr {
  const notConstant = (): never => refuse(`anything but a constant in ${place}`);
  try {
    const expr = resolveExpression(node, { environment, columns: [] });
    const isVariable = ({ name }: ExpressionOf<"column">): boolean => sessionVariable(name, environment) !== undefined;
    if (!takesVariables && nodesOfKind(node, "column").some(isVariable)) refuse(`a variable in ${place}`);
    return isFoldable(expr) || (place === "VALUES" && parsesConstant(expr)) ? expr : notConstant();
  } catch (error) {
    // Spark may find the column, and then fail for another reason.
    if (error instanceof PredictedError && error.condition?.startsWith("UNRESOLVED_COLUMN")) notConstant();
    throw error;
  }
}
