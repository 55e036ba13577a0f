import { columnsIn, contains, type Expr } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { extend, filter } from "../../plan/build.js";
import type { Computed, Plan } from "../../plan/plan.js";
import { hoistWindows, isWindowed } from "../expressions/hoisting.js";
import type { SelectList } from "../names/groups.js";
import { generate } from "./generate.js";

/** Adds the columns whose inputs the plan has, in as many steps as lateral aliases need, and gives back the rest. */
function computeReady(input: Plan, items: readonly Computed[]): [Plan, Computed[]] {
  let plan = input;
  const present = new Set(plan.output.map((column) => column.id));
  let waiting = [
    ...new Map(items.filter(({ column }) => !present.has(column.id)).map((item) => [item.column.id, item])).values(),
  ];
  for (;;) {
    const isReady = ({ expr }: Computed): boolean =>
      !contains(expr, (part) => isWindowed(part) || (part.kind === "column" && !part.outer && !present.has(part.id)));
    const ready = new Set(waiting.filter(isReady));
    if (ready.size === 0) return [plan, waiting];
    plan = extend(plan, [...ready]);
    for (const { column } of ready) present.add(column.id);
    waiting = waiting.filter((item) => !ready.has(item));
  }
}

/**
 * Computes a select list over rows that are already filtered and grouped. Spark computes it before HAVING, and its
 * window functions after.
 */
export function planSelectList(input: Plan, { items, generators }: SelectList, having: readonly Expr[] = []): Plan {
  const [early, waiting] = computeReady(generators.reduce(generate, input), items);
  if (columnsIn(having).some(({ id, outer }) => !outer && !early.output.some((column) => column.id === id)))
    refuse("a window function's result in HAVING");
  const [windowed, exprs] = hoistWindows(
    filter(early, having),
    waiting.map((item) => item.expr),
  );
  if (waiting.length === 0) return windowed;
  const [plan] = computeReady(
    windowed,
    waiting.map((item, i) => ({ ...item, expr: exprs[i] as Expr })),
  );
  return plan;
}
