import { BOOLEAN } from "../../../table/types.js";
import { childrenOf, columnsIn, type Expr, rewriter } from "../expressions/expression.js";
import { eager } from "../expressions/operations.js";
import { type Filter, inputsOf, type Join, type Plan, reference } from "../plan/plan.js";
import { bottomUp, subqueriesIn, subqueriesOf } from "../plan/properties.js";
import { equalitySides, isFallible } from "./fallible.js";

// The conditions that Spark adds to a plan, and those that it puts off.

/** A condition that holds for every row, once the expression has been computed. */
export const computes = (expr: Expr): Expr =>
  eager(BOOLEAN, [expr], () => true, { duckdb: (sql) => `(${sql} IS NULL OR true)` });

const onColumn = (conditions: readonly Expr[], other: Expr): Expr[] =>
  conditions.map(rewriter((expr) => (expr.kind === "column" ? other : undefined)));

/** The id of the one column that the condition reads, if it reads nothing else. */
function soleColumn(condition: Expr): number | undefined {
  const [first, ...others] = columnsIn([condition]);
  const alone = others.every(({ id }) => id === first?.id) && subqueriesIn([condition]).length === 0;
  return alone && !first?.outer ? first?.id : undefined;
}

/** The conditions that each column of the plan has passed by itself, by its id. They may use an earlier name of it. */
const passedBy: (plan: Plan) => ReadonlyMap<number, readonly Expr[]> = bottomUp((plan) => {
  const passed = new Map(inputsOf(plan).flatMap((input) => [...passedBy(input)]));
  const inherit = (id: number, from: number | undefined): void => {
    const conditions = passed.get(from ?? 0);
    if (conditions) passed.set(id, conditions);
  };
  if (plan.kind === "project")
    for (const { column, expr } of plan.items) if (expr.kind === "column") inherit(column.id, expr.id);
  if (plan.kind === "setOperation")
    for (const [i, { id }] of plan.output.entries()) inherit(id, plan.inputs[0]?.output[i]?.id);
  for (const condition of "conditions" in plan ? plan.conditions : []) {
    const id = soleColumn(condition);
    if (id !== undefined) passed.set(id, [...(passed.get(id) ?? []), condition]);
  }
  return new Map(plan.output.flatMap(({ id }) => (passed.has(id) ? [[id, passed.get(id) ?? []] as const] : [])));
});

/** The columns whose values come from an expression that may fail. */
export const fallibleColumns: (plan: Plan) => ReadonlySet<number> = bottomUp((plan) => {
  const below = new Set(inputsOf(plan).flatMap((input) => [...fallibleColumns(input)]));
  const isFallibleAt = ({ id }: { id: number }, i: number): boolean => {
    if (plan.kind === "setOperation") return plan.inputs.some((input) => below.has(input.output[i]?.id ?? 0));
    const expr = plan.kind === "project" ? plan.items[i]?.expr : undefined;
    if (expr?.kind === "column") return below.has(expr.id);
    return expr ? isFallible(expr) || columnsIn([expr]).some((column) => below.has(column.id)) : below.has(id);
  };
  return new Set(plan.output.filter(isFallibleAt).map(({ id }) => id));
});

/**
 * What Spark derives from the conditions at a join: that what they compare is not null, and that a key passes
 * whatever its equal has passed, here or further down.
 */
export function derived({ left, right }: Pick<Join, "left" | "right">, conditions: readonly Expr[]): Expr[] {
  const pairs = conditions.flatMap((condition) => {
    const sides = equalitySides(condition);
    return sides ? [sides, [sides[1], sides[0]] as const] : [];
  });
  const fromKeys = pairs.flatMap(([key, other]) => {
    const own = isFallible(key) ? [computes(key)] : [];
    if (key.kind !== "column" || other.kind !== "column") return own;
    const earlier = [left, right].flatMap((side) => passedBy(side).get(key.id) ?? []);
    const all = [...earlier, ...conditions.filter((each) => soleColumn(each) === key.id)];
    const withOther = rewriter((expr) => (expr.kind === "column" && expr.id === key.id ? other : undefined));
    const ofSeveral = conditions.filter(
      (each) => isFallible(each) && soleColumn(each) === undefined && columnsIn([each]).some(({ id }) => id === key.id),
    );
    return [
      ...ofSeveral.map((each) => computes(withOther(each))),
      ...(all.some(isFallible) ? onColumn(all, other) : []),
    ];
  });
  const read = new Set(columnsIn(conditions).map(({ id }) => id));
  const computed = [left, right].flatMap((side) =>
    side.output.filter(({ id }) => read.has(id) && fallibleColumns(side).has(id)),
  );
  return [...fromKeys, ...computed.map((column) => computes(reference(column)))];
}

/** From `a < 7 AND int(s) = a` Spark infers `int(s) < 7`, and tests that first. These are such casts. */
export function castsInferredOn({ input, conditions }: Filter): Expr[] {
  if (isLocal(input)) return [];
  return conditions.flatMap((condition) => {
    const sides = equalitySides(condition) ?? [];
    const column = sides.find((side) => side.kind === "column");
    const cast = sides.find(
      (side) => isFallible(side) && soleColumn(side) !== undefined && childrenOf(side).length === 1,
    );
    if (column?.kind !== "column" || !cast) return [];
    const isTested = passedBy(input).has(column.id) || conditions.some((each) => soleColumn(each) === column.id);
    return isTested ? [cast] : [];
  });
}

/** Given rows, which Spark filters and projects step by step, just as written, before it optimizes anything. */
export const isLocal: (plan: Plan) => boolean = bottomUp((plan) => {
  if (plan.kind === "rows") return plan.files === undefined;
  return (plan.kind === "project" || plan.kind === "filter") && subqueriesOf(plan).length === 0 && isLocal(plan.input);
});

/** Whether Spark could move a condition from above the plan onto such rows. */
export const readsLocal: (plan: Plan) => boolean = bottomUp((plan) => isLocal(plan) || inputsOf(plan).some(readsLocal));

function notNullOperand(condition: Expr): Expr | undefined {
  const written = condition.kind === "operation" ? condition.written : undefined;
  const [operand] = written?.args ?? [];
  if (written?.name === "isnotnull") return operand;
  const negated = written?.name === "not" && operand?.kind === "operation" ? operand.written : undefined;
  return negated?.name === "isnull" ? negated.args[0] : undefined;
}

/** Compiled code tests IS NOT NULL last, so that shields none of the `others`, save those that read its column. */
export function isPutOff(condition: Expr, input: Plan, others?: readonly Expr[]): boolean {
  const operand = notNullOperand(condition);
  if (!operand || isLocal(input)) return false;
  const reads = (other: Expr): boolean =>
    operand.kind === "column" && columnsIn([other]).some(({ id }) => id === operand.id);
  return !others?.filter(isFallible).every(reads);
}
