import type { Expression } from "../../../../logical/expressions.js";
import { childrenOf } from "../../../../logical/walk.js";
import { type Expr, findAll, roleOf } from "../../expressions/expression.js";
import { at, refuse } from "../../expressions/failures.js";
import { relabel } from "../../plan/build.js";
import type { Column } from "../../plan/plan.js";
import { candidates, nameText } from "../names/columns.js";
import { differs, type FrameScope, isFetched, meanings } from "../names/frame-columns.js";
import { attributeOf, attributesOf, type Inputs } from "../names/frames.js";
import { type Resolved, type Scope, shown, type VisibleColumn } from "../names/scope.js";

const MOST_HIDDEN = 32;

/** The same columns under new ids. A frame's plan is made once, so two uses of it would have the same. */
export function withNewIds({ plan, columns, frame }: Resolved): Resolved {
  const present = new Set(plan.output.map(({ id }) => id));
  const old = [...new Map(columns.filter(({ id }) => present.has(id)).map((column) => [column.id, column])).values()];
  const relabelled = relabel(plan, old);
  const ids = new Map(old.map(({ id }, i) => [id, (relabelled.output[i] as Column).id]));
  return {
    plan: relabelled,
    columns: columns.map((column) => ({
      ...column,
      id: ids.get(column.id) ?? column.id,
      attribute: attributeOf(column),
    })),
    frame,
  };
}

/** Each join of a frame to its own descendant doubles the keys that USING hid. Two of a name are already ambiguous. */
function withFewHidden(side: Resolved): Resolved {
  if (side.columns.filter(({ hidden }) => hidden).length <= MOST_HIDDEN) return side;
  const counts = new Map<string, number>();
  const isAmongFirst = ({ qualifier, name }: VisibleColumn): boolean => {
    const key = nameText([...qualifier, name]);
    counts.set(key, (counts.get(key) ?? 0) + 1);
    return (counts.get(key) as number) <= 2;
  };
  return { ...side, columns: side.columns.filter((column) => !column.hidden || isAmongFirst(column)) };
}

/** The right side of a join, with no id or attribute that the left side has. */
export function apartFrom(left: Resolved, right: Resolved, renewed: ReadonlyMap<number, number>): Resolved {
  const taken = new Set(left.plan.output.map(({ id }) => id));
  const own =
    renewed.size > 0 || right.plan.output.some(({ id }) => taken.has(id)) ? withNewIds(withFewHidden(right)) : right;
  if (renewed.size === 0) return own;
  const columns = own.columns.map((column) => ({
    ...column,
    attribute: renewed.get(attributeOf(column)) ?? attributeOf(column),
    // DeduplicateRelations does not renew the list of the keys that USING hid.
    ...(column.hidden && renewed.has(attributeOf(column)) && { mayBeLost: true }),
  }));
  return { ...own, columns };
}

/** The parts of a condition, outside its subqueries. */
function partsOf(condition: Expression): Expression[] {
  const parts = new Set([condition]);
  for (const part of parts)
    if (!("query" in part)) for (const child of childrenOf(part)) parts.add(child as Expression);
  return [...parts];
}

/** Whether a classic session takes it for a self-join, and mends its condition. */
const isMended = ({ frames: [left], renewed }: Inputs): boolean =>
  left?.classic === true && shown(left).some((column) => renewed?.has(attributeOf(column)));

/**
 * `a.k == b.k` is trivially true where both are one attribute, so a classic session takes `k` from each side by name
 * (SPARK-6231). Gives the two operands if Spark Connect finds the same columns.
 */
function pairedOperands(node: Expression, sides: readonly Resolved[], scope: Scope, inputs: Inputs): Expression[] {
  if (node.kind !== "operation" || (node.name !== "=" && node.name !== "<=>")) return [];
  const operands = node.args.flatMap((arg) =>
    arg.kind === "column" && arg.planId !== undefined ? { ...meanings(arg, arg.planId, scope, inputs), arg } : [],
  );
  const [a, b] = operands;
  if (!a || a.classic !== b?.classic || operands.some(({ arg, length }) => length < arg.name.length)) return [];
  const byName = operands.map(({ arg }, side) => candidates(sides[side]?.columns ?? [], arg.name.slice(-1)).found);
  if (byName.some((found) => found.length !== 1) || a.connect === undefined || b.connect === undefined)
    refuse("a condition whose two columns are one, in a join of a DataFrame to itself (give each side an alias),");
  const meant = attributesOf(byName.flat());
  if (a.connect === b.connect || !meant.has(a.connect) || !meant.has(b.connect)) differs("this condition");
  return [a.arg, b.arg];
}

/** If both are one attribute, a classic session mends the condition, and finds nothing ambiguous. */
function equatesWithName(node: Expression): boolean {
  const sides = node.kind === "operation" && (node.name === "=" || node.name === "<=>") ? node.args : [];
  return new Set(sides.flatMap((side) => (side.kind === "column" ? [side.planId === undefined] : []))).size === 2;
}

/** What the condition of a join of DataFrames needs to find their columns. */
export function joinFrameScope(on: Expression, sides: readonly Resolved[], scope: Scope, inputs: Inputs): FrameScope {
  const parts = partsOf(on);
  const paired = isMended(inputs)
    ? parts.flatMap((part) => at(part.origin, () => pairedOperands(part, sides, scope, inputs)))
    : [];
  // It lets some comparisons with a cast or a constant pass.
  const isPlain = (part: Expression): boolean =>
    part.kind === "column" ? !isFetched(part, scope, scope, inputs) : part.kind !== "cast";
  const isChecked = (): boolean =>
    parts.some(equatesWithName)
      ? refuse("a self-join that equates a DataFrame's column with a name (use the aliases of both sides)")
      : inputs.frames[0] !== inputs.frames[1] && parts.every(isPlain);
  return { inputs, isChecked, paired: new Set(paired) };
}

/** A classic session mends such a condition however its columns are named, and Spark Connect never does. */
export function checkNotTrivial(conditions: readonly Expr[], inputs: Inputs): void {
  const isTrivial = (expr: Expr): boolean => {
    const [a, b] = expr.kind === "operation" && ["=", "<=>"].includes(roleOf(expr) ?? "") ? expr.args : [];
    return a?.kind === "column" && b?.kind === "column" && a.id === b.id;
  };
  if (isMended(inputs) && findAll(conditions, isTrivial).length > 0) differs("a column's equality to itself");
}
