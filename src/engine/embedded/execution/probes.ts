import { childrenOf, type Expr, rewriter } from "../expressions/expression.js";
import { refuse } from "../expressions/failures.js";
import { computed, filter, project } from "../plan/build.js";
import { type Column, expressionsOf, type Filter, inputsOf, type Join, type Plan, reference } from "../plan/plan.js";
import { bottomUp, columnsRead, countUses, isCorrelated, subqueriesIn, subqueriesOf } from "../plan/properties.js";
import { isOuter, outerParts, partsOn, uncorrelated } from "./correlation.js";
import { earlyParts } from "./early-parts.js";
import { equalitySides, isFallible } from "./fallible.js";
import { computes, derived, fallibleColumns, isPutOff } from "./inferred.js";

// Spark moves conditions below joins, and runs a correlated subquery over all its rows, so it may evaluate an
// expression on rows that never reach it here. A probe is a query that evaluates it on those rows too.

const MAX_STEPS = 50_000;

const mayFail = (plan: Plan): boolean =>
  [...countUses(plan).keys()].some((node) => expressionsOf(node).some(isFallible));

/** Whether a condition could be moved from above the plan to where there are more rows. */
const dropsRows: (plan: Plan) => boolean = bottomUp((plan) => {
  if (plan.kind === "limit") return false;
  if (plan.kind === "filter" && plan.conditions.some((each) => isPutOff(each, plan.input))) return true;
  return (
    plan.kind === "join" || plan.kind === "unnest" || subqueriesOf(plan).length > 0 || inputsOf(plan).some(dropsRows)
  );
});

function within(plan: Plan): (expr: Expr) => boolean {
  const ids = new Set(plan.output.map((column) => column.id));
  return (expr) => columnsRead([expr]).every((id) => ids.has(id));
}

function substituting(columns: readonly Column[], exprs: readonly Expr[]): (expr: Expr) => Expr {
  const byId = new Map(columns.map((column, i) => [column.id, exprs[i]]));
  return rewriter((expr) => (expr.kind === "column" ? byId.get(expr.id) : undefined));
}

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
    if (plan.kind === "join") this.sinkJoin(plan, conditions, moved);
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
      for (const input of plan.inputs)
        this.sink(input, conditions.map(substituting(plan.output, input.output.map(reference))), moved);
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
    failing.push(...outerParts(conditions).filter(within(input)));
    this.sink(input, [...ordered, ...failing.map(computes)], moved || passesJoin || late.length > 0);
  }

  private sinkJoin(join: Join, above: readonly Expr[], moved: boolean): void {
    const conditions = [...join.conditions.filter((each) => subqueriesIn([each]).length === 0), ...above];
    const [onLeft, onRight] = [within(join.left), within(join.right)];
    if (above.some((each) => !onLeft(each) && !onRight(each) && isFallible(each))) this.probe(join, above, moved);
    const all = [...conditions, ...derived(join, conditions)];
    this.sink(join.left, all.filter(onLeft), true);
    // Spark moves a semi or an anti join below the joins to its left.
    const moves = (join.type === "semi" || join.type === "anti") && dropsRows(join.left);
    const moving = moves ? partsOn(join.conditions, (column) => !column.outer && onLeft(column)) : [];
    if (moving.length > 0) this.sink(join.left, moving.map(computes), false);
    if (isCorrelated(join.right)) this.enter(join.right);
    else this.sink(join.right, all.filter(onRight), true);
    // What comes from above may arrive before the join's own conditions, and so without their shelter.
    for (const side of [join.left, join.right].filter((each) => !isCorrelated(each))) {
      const arriving = above.filter(within(side));
      if (arriving.some(isFallible) && join.conditions.some(within(side))) this.sink(side, arriving, true);
    }
  }

  /** Spark may run all of a subquery, whether or not a row needs it. */
  private enter(subquery: Plan): void {
    const whole = uncorrelated(subquery);
    if (mayFail(whole)) this.probes.push(whole);
    this.sink(whole, [], false);
  }

  private probe(plan: Plan, conditions: readonly Expr[], moved: boolean): void {
    if (moved && conditions.some(isFallible)) this.probes.push(filter(plan, conditions));
  }
}

/** The rows on which Spark may compute a part of one of the node's expressions. */
function rowsUnder(node: Plan, part: Expr): Plan | undefined {
  if (node.kind !== "join" && node.kind !== "filter") return inputsOf(node)[0];
  const keys = node.conditions.filter((each) => equalitySides(each) && !isFallible(each));
  if (node.kind === "filter") return node.input.kind === "join" ? filter(node.input, keys) : node.input;
  const side = inputsOf(node).find((input) => within(input)(part));
  return side ?? { ...node, type: "inner", conditions: keys, output: [...node.left.output, ...node.right.output] };
}

function earlyProbes(root: Plan): Plan[] {
  return [...earlyParts([...countUses(root).keys()])].flatMap(([node, parts]) => {
    const byInput = new Map<Plan | undefined, Expr[]>();
    for (const part of parts) {
      const input = rowsUnder(node, part);
      byInput.set(input, [...(byInput.get(input) ?? []), part]);
    }
    return [...byInput].flatMap(([input, exprs]) => {
      const whole = input && uncorrelated(input);
      return whole && !isCorrelated(whole)
        ? [
            project(
              whole,
              exprs.map((expr) => computed(expr)),
            ),
          ]
        : [];
    });
  });
}

/** DuckDB never computes what IN looks for in an empty subquery, and Spark may. */
function lookupProbes(node: Plan): Plan[] {
  const sought = subqueriesOf(node).flatMap(({ args }) => args.filter(isFallible));
  if (sought.length === 0 || !("input" in node) || isCorrelated(node)) return [];
  const guards = node.kind === "filter" ? node.conditions.filter((each) => subqueriesIn([each]).length === 0) : [];
  return [
    project(
      filter(node.input, guards),
      sought.map((expr) => computed(expr)),
    ),
  ];
}

/** Queries that fail if Spark could fail on rows that the plan itself never evaluates. */
export function probesFor(plan: Plan): Plan[] {
  if (!mayFail(plan)) return [];
  const prober = new Prober();
  prober.run(plan);
  return [...prober.probes, ...earlyProbes(plan), ...[...countUses(plan).keys()].flatMap(lookupProbes)];
}
