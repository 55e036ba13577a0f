import { childrenOf, type Expr, rewriter, roleOf } from "../../expressions/expression.js";
import { becomesConstant, foldedCount, foldedProduct } from "../../expressions/folding.js";
import { equalitySides } from "../../plan/conditions.js";
import { type Column, inputsOf, type Plan } from "../../plan/plan.js";
import { columnsRead, heightOf, subqueriesOf } from "../../plan/properties.js";
import { requirements } from "./shields.js";

export const conditionsOf = (node: Plan): readonly Expr[] => ("conditions" in node ? node.conditions : []);

const uncast = (expr: Expr): Expr =>
  expr.kind === "operation" && roleOf(expr) === "cast" ? uncast(expr.args[0] as Expr) : expr;

/** The ids of the two columns that the condition says are equal, casts aside; none for any other condition. */
export function equatedColumns(condition: Expr): number[] {
  const sides = equalitySides(condition)?.map(uncast) ?? [];
  return sides.every(({ kind }) => kind === "column") ? sides.flatMap((side) => columnsRead([side])) : [];
}

/** Each column that the condition says is equal to a constant, with that constant. */
export const pinnedBy = (condition: Expr): [Expr, Expr][] =>
  requirements(condition).flatMap(({ test, negated }) => {
    const sides = !negated && /^(=|<=>|in)$/.test(roleOf(test) ?? "") ? childrenOf(test) : [];
    const [column, value] = [sides.find((side) => uncast(side).kind === "column"), sides.find(becomesConstant)];
    return column && value && sides.length === 2 ? [[column, value]] : [];
  });

/** The columns that Spark writes conditions on for the node: it joins on them, or by InferFiltersFromGenerate. */
function implicitlyTested(node: Plan): readonly Column[] {
  if (node.kind === "unnest") return [node.array];
  if (node.kind === "setOperation" && node.operator !== "union") return node.output;
  return subqueriesOf(node).flatMap(({ plan }) => plan.output);
}

/** Where the columns of one statement come from, and what reads them. Columns go by id. */
export class Lineage {
  /** The columns that a condition reads, if only through others. Spark moves their definitions with the condition. */
  readonly tested = new Set<number>();
  private readonly definitions = new Map<number, Expr>();
  private readonly groups = new Map<number, number>();

  constructor(nodes: readonly Plan[]) {
    const upward = nodes.toSorted((a, b) => heightOf(a) - heightOf(b));
    const known = new Set<number>();
    for (const node of upward) {
      for (const { column, expr } of "items" in node ? node.items : [])
        if (!known.has(column.id)) this.definitions.set(column.id, expr);
      for (const { id } of node.output) known.add(id);
    }
    for (const node of upward.toReversed()) this.trace(node);
  }

  /** The expression with the definitions of its columns in their places. */
  readonly inlined: (expr: Expr) => Expr = rewriter((expr) => {
    const definition = expr.kind === "column" ? this.definitions.get(expr.id) : undefined;
    if (definition?.kind === "aggregation") return foldedCount(this.inlined(definition));
    return definition ? this.inlined(definition) : foldedProduct(expr);
  });

  /** Likewise, but only for the columns that are constants, as FoldablePropagation has it. */
  readonly withConstants: (expr: Expr) => Expr = rewriter((expr) =>
    expr.kind === "column" && becomesConstant(this.inlined(expr)) ? this.inlined(expr) : foldedProduct(expr),
  );

  /** Columns are in one group if renamings and equalities lead from one to the other. */
  groupOf(id: number): number {
    let group = id;
    for (let next = this.groups.get(id); next !== undefined; next = this.groups.get(next)) group = next;
    return group;
  }

  private join(ids: readonly number[]): void {
    const [first, ...others] = new Set(ids.map((id) => this.groupOf(id)));
    for (const other of others) this.groups.set(other, first as number);
  }

  private trace(node: Plan): void {
    const test = (ids: readonly number[]): void => ids.forEach((id) => void this.tested.add(id));
    test([
      ...columnsRead([...conditionsOf(node), ...subqueriesOf(node)]),
      ...implicitlyTested(node).map(({ id }) => id),
    ]);
    for (const condition of conditionsOf(node)) this.join(equatedColumns(condition));
    for (const [i, { id }] of node.output.entries()) {
      const definition = node.kind === "project" ? node.items[i]?.expr : undefined;
      const branches = node.kind === "setOperation" ? inputsOf(node).map(({ output }) => output[i]?.id ?? id) : [];
      if (this.tested.has(id)) test(definition ? columnsRead([definition]) : branches);
      this.join([id, ...(definition?.kind === "column" ? [definition.id] : branches)]);
    }
  }
}
