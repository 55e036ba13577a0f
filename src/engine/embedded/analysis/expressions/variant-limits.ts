import type { OperatorOf } from "../../../../logical/operators.js";
import { childrenOf, nodesOfKind } from "../../../../logical/walk.js";
import { type Expr, isFoldable } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { holdsVariant, isVariant } from "../../expressions/variant.js";
import type { Plan } from "../../plan/plan.js";
import { outerColumns } from "../../plan/properties.js";

/** Spark cannot tie a subquery to the outer row by a variant, which has no order. */
export function checkNoOuterVariant(plan: Plan): void {
  if (outerColumns(plan).some(({ type }) => holdsVariant(type)))
    refuse("a subquery that reads a variant of the outer row");
}

/** Spark's OptimizeOneRowRelationSubquery makes a plain generator of it, which needs no such tie. */
export function isPlainGenerator({ right, on }: OperatorOf<"join">): boolean {
  const source = right.kind === "alias" && !right.columns ? right.input : right;
  return !on && source.kind === "tableFunction";
}

/** In VALUES, Spark replaces parse_json by what it stands for before it asks whether the cell is constant. */
export const parsesConstant = (expr: Expr): boolean =>
  expr.kind === "operation" &&
  isVariant(expr.type) &&
  /parse_json$/.test(expr.written?.name ?? "") &&
  (expr.written?.args.every(isFoldable) ?? false);

/** Spark resolves `v:a` too late for the rules that match an expression to a key of the groups. */
export function checkNoVariantPath(clauses: object, place: string): void {
  if (childrenOf(clauses).some((node) => nodesOfKind(node, "operation").some(({ name }) => name === ":")))
    refuse(`the : operator ${place}`);
}
