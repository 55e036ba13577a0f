import { columnsIn, type Expr, findAll, holds, type Operation } from "../expressions/expression.js";
import { valueKey } from "../expressions/ordering.js";
import { namedOperand } from "../functions/operators/named-operand.js";
import { expressionsOf, type Plan } from "../plan/plan.js";
import { isCorrelated, subqueriesIn } from "../plan/properties.js";
import { isFallible } from "./fallible.js";
import { readsLocal } from "./inferred.js";

// AND and OR do not shield all that stands to their right. Spark computes some parts first, for every row: the operand
// of BETWEEN and of nullif, and, in compiled code, whatever is written twice. Only IF, CASE and their kin stop that.

const COMMUTES = new Set(["+", "*", "=", "<=>", "and", "or"]);

const isLambda = (expr: Expr): boolean => holds(expr, (part) => part.kind === "variable");

/** Numbers expressions alike if Spark could take them for one, once renamed columns are traced to their source. */
function numbering(nodes: readonly Plan[]): (expr: Expr) => number {
  const renamed = new Map(
    nodes
      .flatMap((node) => (node.kind === "project" ? node.items : []))
      .map(({ column, expr }) => [column.id, expr] as const)
      .filter(([id, expr]) => expr.kind === "column" && expr.id !== id),
  );
  const sourceOf = (id: number): number => {
    const trail = [id];
    for (let next = renamed.get(id); next?.kind === "column"; next = renamed.get(next.id)) {
      // A column that is renamed and then given its old id again leads in a circle.
      if (trail.includes(next.id)) return Math.min(...trail.slice(trail.indexOf(next.id)));
      trail.push(next.id);
    }
    return trail.at(-1) ?? id;
  };
  const [numbers, known] = [new Map<unknown, number>(), new Map<Expr, number>()];
  const keyOf = (expr: Expr): unknown => {
    if (expr.kind === "constant") return valueKey(expr.value);
    if (expr.kind === "column") return `column ${sourceOf(expr.id)}`;
    if (expr.kind !== "operation") return expr;
    // An implicit cast has no name, and may equal a written one.
    const name = expr.written?.name.replace(/^CAST .*/, "") ?? "";
    const args = expr.args.map(numberOf);
    return `${name || expr.type.kind}(${COMMUTES.has(name) ? args.sort() : args})`;
  };
  const numberOf = (expr: Expr): number => {
    if (known.has(expr)) return known.get(expr) as number;
    const key = keyOf(expr);
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    known.set(expr, numbers.get(key) as number);
    return numbers.get(key) as number;
  };
  return numberOf;
}

/** Arguments of an IF-like operation such that a part which all of them hold counts as written outside it. */
function branchGroups({ args, written }: Operation): (readonly Expr[])[] {
  if (written?.name !== "case" && written?.name !== "if") return [args];
  const isTest = (_: Expr, i: number): boolean => i % 2 === 0 && i < args.length - 1;
  const results = args.length % 2 === 1 ? args.filter((arg, i) => !isTest(arg, i)) : [];
  return [args.filter(isTest), results];
}

interface Use {
  readonly expr: Operation;
  /** An AND, an OR or the like may skip it here. */
  readonly skippable: boolean;
}

/** The operations that may fail and that no IF-like one shields, each time that they are met. */
function usesIn(exprs: readonly Expr[], numberOf: (expr: Expr) => number): Use[] {
  const uses: Use[] = [];
  const entered = new Set<number>();
  const pending = exprs.map((expr) => ({ expr, skippable: false })).reverse();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { expr, skippable } = next;
    if (expr.kind !== "operation" || !isFallible(expr)) continue;
    uses.push({ expr, skippable });
    if (entered.has(numberOf(expr))) continue;
    entered.add(numberOf(expr));
    const args = expr.branches ? expr.args.slice(0, 1) : expr.args;
    pending.push(
      ...args.map((arg, i) => ({ expr: arg, skippable: skippable || (i > 0 && expr.evaluates === "first") })),
    );
    for (const group of expr.branches
      ? branchGroups(expr).filter((each) => each.length > 1 && each.every(isFallible))
      : []) {
      const [first = [], ...others] = group.map((branch) => usesIn([branch], numberOf));
      const held = others.map((found) => new Set(found.map((use) => numberOf(use.expr))));
      const common = first.filter((use) => held.every((numbers) => numbers.has(numberOf(use.expr))));
      uses.push(...common.map((use) => ({ ...use, skippable: true })));
    }
  }
  return uses;
}

/** A filter's code takes its conditions in turn, unless it stands on given rows, becomes a join, or holds a lambda. */
const isApart = (node: Plan): boolean => node.kind !== "filter" || readsLocal(node.input) || isCorrelated(node);

/** For each node, the parts that Spark may compute on rows for which the node itself skips them. */
export function earlyParts(nodes: readonly Plan[]): Map<Plan, Expr[]> {
  const numberOf = numbering(nodes);
  const counts = new Map<number, number>();
  const found = nodes.map((node) => {
    const exprs = expressionsOf(node);
    const uses = usesIn(exprs, numberOf).map((use) => (node.kind === "project" ? use : { ...use, skippable: true }));
    const shares = isApart(node) || findAll(exprs, (part) => part.kind === "variable").length > 0;
    // Spark merges projections, so they are counted together.
    const tally = node.kind === "project" ? counts : new Map<number, number>();
    for (const { expr } of shares ? uses : []) tally.set(numberOf(expr), (tally.get(numberOf(expr)) ?? 0) + 1);
    return { node, uses, tally };
  });
  const standsAlone = (expr: Expr): boolean =>
    isFallible(expr) &&
    !isLambda(expr) &&
    subqueriesIn([expr]).length === 0 &&
    !columnsIn([expr]).some(({ outer }) => outer);
  return new Map(
    found.map(({ node, uses, tally }) => {
      const parts = uses.flatMap(({ expr, skippable }) => {
        if (!skippable) return [];
        if ((tally.get(numberOf(expr)) ?? 0) > 1) return [expr];
        return isApart(node) ? namedOperand(expr) : [];
      });
      return [node, [...new Map(parts.map((part) => [numberOf(part), part])).values()].filter(standsAlone)];
    }),
  );
}
