import type { Expr } from "../../expressions/expression.js";
import { remembered } from "../../expressions/remembered.js";
import { type Column, expressionsOf, type Plan } from "../../plan/plan.js";
import { columnsRead, countUses, heightOf, subqueriesOf } from "../../plan/properties.js";

/** What a statement does with a column beside passing it on: it only sorts by it, or it may do anything. */
export type Inspection = "sorted" | "any";

function comparedColumns(node: Plan): readonly Column[] {
  if (node.kind === "aggregate") return node.keys;
  if (node.kind === "unnest") return [node.array];
  if (node.kind === "setOperation" && !(node.operator === "union" && node.all)) return node.output;
  return subqueriesOf(node).flatMap(({ plan }) => plan.output);
}

/** By id, the columns whose last bits could change more than themselves. */
export const inspectedColumns: (root: Plan) => ReadonlyMap<number, Inspection> = remembered((root) => {
  const inspected = new Map<number, Inspection>();
  const note = (id: number, how: Inspection | undefined): void => {
    if (how && inspected.get(id) !== "any") inspected.set(id, how);
  };
  for (const node of [...countUses(root).keys()].sort((a, b) => heightOf(b) - heightOf(a))) {
    const above = (i: number): Inspection | undefined => inspected.get(node.output[i]?.id ?? 0);
    const useOf = (expr: Expr, i: number): Inspection | undefined => {
      if (expr.kind !== "column") return "any";
      return node.kind === "project" ? above(i) : node.kind === "sort" ? "sorted" : "any";
    };
    for (const [i, expr] of expressionsOf(node).entries())
      for (const id of columnsRead([expr])) note(id, useOf(expr, i));
    for (const { id } of comparedColumns(node)) note(id, "any");
    // A sort above a union compares the column with those of the other branches.
    for (const input of node.kind === "setOperation" ? node.inputs : [])
      for (const [i, { id }] of input.output.entries()) note(id, above(i) && "any");
  }
  return inspected;
});
