import { childrenOf, type Expr } from "../expressions/expression.js";
import { refuse, uncertain } from "../expressions/failures.js";
import { filter } from "../plan/build.js";
import { expressionsOf, type Filter, inputsOf, type Join, type Plan, reference } from "../plan/plan.js";
import { columnsRead, countUses, isCorrelated, subqueriesIn, subqueriesOf } from "../plan/properties.js";
import { failingOnConstants, withConstants } from "./constant-columns.js";
import { isOuter, partsOn, uncorrelated } from "./correlation.js";
import { equalitySides, isFallible } from "./fallible.js";
import { computes, derived, fallibleColumns, isPutOff } from "./inferred.js";
import { dropsRows, inlinedFilters, MAX_STEPS, substituting, within } from "./moving.js";
import { unguardedProbes } from "./unguarded-probes.js";

// Spark moves conditions below joins, and runs a correlated subquery over all its rows, so it may evaluate an
// expression on rows that never reach it here. A probe is a query that evaluates it on those rows too.

const mayFail = (plan: Plan): boolean =>
  [...countUses(plan).keys()].some((node) => expressionsOf(node).some(isFallible));

class Prober {
  readonly probes: Plan[] = [];
  private readonly visited = new Set<Plan>();
  private readonly pending: [Plan, readonly Expr[], boolean][] = [];
  private steps = 0;

  /** Carries conditions down the plan as Spark's optimizer does. `moved` is whether they have passed a join yet. */
  run(root: Plan): void {
    this.sink(root, [], false);
    for (let next = this.pending.pop(); next; next = this.pending.pop()) this.visit(...next);
  }

  private sink(plan: Plan, conditions: readonly Expr[], moved: boolean): void {
    this.pending.push([plan, conditions, moved]);
  }

  private visit(plan: Plan, conditions: readonly Expr[], moved: boolean): void {
    if (conditions.length === 0 && this.visited.has(plan)) return;
    if (++this.steps > MAX_STEPS) refuse("a query this involved");
    if (!this.visited.has(plan)) for (const subquery of subqueriesOf(plan)) this.enter(subquery.plan);
    this.visited.add(plan);
    if (plan.kind === "join") this.visitJoin(plan, conditions, moved);
    else if (!dropsRows(plan)) {
      this.probe(plan, conditions, moved);
      for (const input of inputsOf(plan)) this.sink(input, [], false);
    } else if (plan.kind === "filter") {
      this.sinkFilter(plan, conditions, moved);
    } else if (plan.kind === "project") {
      const inlined = conditions.map(substituting(plan.output, expressionsOf(plan)));
      this.sink(
        plan.input,
        inlined.filter((each) => subqueriesIn([each]).length === 0),
        moved,
      );
    } else if (plan.kind === "setOperation") {
      for (const input of plan.inputs) {
        const columns = input.output.map(reference);
        // INTERSECT is a join on every column, and what Spark knows of one side becomes a condition on the other.
        const keys = plan.operator === "intersect" ? columns.filter(({ id }) => fallibleColumns(input).has(id)) : [];
        const arriving = [...conditions.map(substituting(plan.output, columns)), ...keys.map(computes)];
        this.sink(input, arriving, moved || plan.operator !== "union");
      }
    } else if ("input" in plan) {
      const passes = within(plan.input);
      if (conditions.some((each) => !passes(each))) this.probe(plan, conditions, moved);
      // Spark drops the rows whose array is empty as early as it can.
      const arrays = plan.kind === "unnest" && fallibleColumns(plan.input).has(plan.array.id) ? [plan.array] : [];
      const sized = dropsRows(plan.input) ? arrays.map((array) => computes(reference(array))) : [];
      this.sink(
        plan.input,
        [...conditions.filter(passes), ...sized],
        moved || (plan.kind === "unnest" && conditions.length > 0),
      );
    }
  }

  private sinkFilter({ input, conditions }: Filter, above: readonly Expr[], moved: boolean): void {
    const plain = conditions.filter((each) => subqueriesIn([each]).length === 0);
    const all = [...plain, ...above];
    const late = all.filter((each) => isPutOff(each, input, all));
    const passesJoin = above.length > 0 && plain.length < conditions.length;
    const ordered = all.map((each) => (late.includes(each) ? computes(each) : each));
    // Spark may move the side of a comparison with a subquery, if only to test that it is not null.
    const sides = conditions.filter((each) => !plain.includes(each)).flatMap(childrenOf);
    const movable = sides.filter((side) => subqueriesIn([side]).length === 0 && !isOuter(side));
    const failing = movable.filter(
      (side) => isFallible(side) || columnsRead([side]).some((id) => fallibleColumns(input).has(id)),
    );
    this.sink(input, [...ordered, ...failing.map(computes)], moved || passesJoin || late.length > 0);
  }

  /** Spark may move a condition before or after it puts constants in, so both are tried. No guard may count on them. */
  private visitJoin(join: Join, above: readonly Expr[], moved: boolean): void {
    const own = join.conditions.filter((each) => subqueriesIn([each]).length === 0);
    this.sinkJoin(join, own, above, moved);
    const replace = withConstants(join);
    const fold = (each: Expr): Expr => (isFallible(each) ? replace(each) : each);
    if ([...own, ...above].some((each) => fold(each) !== each))
      this.sinkJoin(join, own.map(fold), above.map(fold), moved);
  }

  private sinkJoin(join: Join, own: readonly Expr[], above: readonly Expr[], moved: boolean): void {
    const conditions = [...own, ...above];
    const [onLeft, onRight] = [within(join.left), within(join.right)];
    if (above.some((each) => !onLeft(each) && !onRight(each) && isFallible(each))) this.probe(join, above, moved);
    const all = [...conditions, ...derived(join, conditions)];
    this.sink(join.left, all.filter(onLeft), true);
    // Spark moves a semi or an anti join below the joins to its left.
    const moves = (join.type === "semi" || join.type === "anti") && dropsRows(join.left);
    const moving = moves ? partsOn(join.conditions, (column) => !column.outer && onLeft(column)) : [];
    if (moving.length > 0) this.sink(join.left, moving.map(computes), false);
    if (isCorrelated(join.right)) this.enter(join.right);
    this.sink(uncorrelated(join.right), all.filter(onRight), true);
    // What comes from above may arrive before the join's own conditions, and so without their shelter.
    const unsheltered = above.some(isFallible)
      ? [...above, ...derived(join, [...own.filter(equalitySides), ...above])]
      : [];
    const shelters = join.conditions.some((each) => onLeft(each) || onRight(each));
    for (const side of [join.left, join.right].filter((each) => shelters && !isCorrelated(each))) {
      const arriving = unsheltered.filter(within(side));
      if (arriving.some(isFallible)) this.sink(side, arriving, true);
    }
  }

  /** Spark may run all of a subquery, whether or not a row needs it. */
  private enter(subquery: Plan): void {
    const whole = uncorrelated(subquery);
    if (mayFail(whole)) this.probes.push(whole);
    this.sink(whole, [], false);
  }

  private probe(plan: Plan, conditions: readonly Expr[], moved: boolean): void {
    if (!moved || !conditions.some(isFallible)) return;
    const ordered = conditions.map((each) => (isPutOff(each, plan, conditions) ? computes(each) : each));
    this.probes.push(filter(plan, ordered));
  }
}

/** Queries that fail if Spark could fail on rows that the plan itself never evaluates. */
export function probesFor(plan: Plan): Plan[] {
  if (!mayFail(plan)) return [];
  const prober = new Prober();
  const nodes = [...countUses(plan).keys()];
  const folding = nodes.map(failingOnConstants).find(Boolean);
  if (folding) throw uncertain(folding);
  const inlined = nodes.flatMap(inlinedFilters);
  for (const root of [plan, ...inlined]) prober.run(root);
  return [...prober.probes, ...unguardedProbes([...nodes, ...inlined])];
}
