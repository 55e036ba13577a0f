import type { Expr } from "../expressions/expression.js";
import { refuse } from "../expressions/failures.js";
import { computed, filter, project } from "../plan/build.js";
import { expressionsOf, inputsOf, type Plan, reference } from "../plan/plan.js";
import { isCorrelated, subqueriesIn, subqueriesOf } from "../plan/properties.js";
import { isOuter, outerParts, uncorrelated } from "./correlation.js";
import { earlyParts } from "./early-parts.js";
import { equalitySides, isFallible } from "./fallible.js";
import { castsInferredOn, isLocal, readsLocal } from "./inferred.js";
import { dropsRows, MAX_STEPS, substituting, within } from "./moving.js";

// Probes for the parts of an expression that Spark computes whatever guards them.

/** The rows on which Spark may compute a part of one of the node's expressions. */
function rowsUnder(node: Plan, part: Expr): Plan | undefined {
  if (node.kind !== "join" && node.kind !== "filter") return inputsOf(node)[0];
  const keys = node.conditions.filter((each) => equalitySides(each) && !isFallible(each));
  if (node.kind === "filter") return node.input.kind === "join" ? filter(node.input, keys) : node.input;
  const side = inputsOf(node).find((input) => within(input)(part));
  return side ?? { ...node, type: "inner", conditions: keys, output: [...node.left.output, ...node.right.output] };
}

/** Where a part of a condition comes to stand once it has been moved as far down as it can go, past the filters that may not guard it. */
function sunk(root: Plan, part: Expr, goesFirst = false): [Plan, Expr][] {
  const places: [Plan, Expr][] = [];
  const pending: [Plan, Expr][] = [[root, part]];
  for (let [next, steps] = [pending.pop(), 0]; next; next = pending.pop()) {
    if (++steps > MAX_STEPS) refuse("a query this involved");
    const [plan, expr] = next;
    const isPassed = dropsRows(plan) || ((goesFirst || readsLocal(plan)) && !isLocal(plan) && plan.kind !== "limit");
    const below = (isPassed ? inputsOf(plan) : []).flatMap((input): [Plan, Expr][] => {
      const sources = plan.kind === "setOperation" ? input.output.map(reference) : expressionsOf(plan);
      const moved = /^(project|setOperation)$/.test(plan.kind) ? substituting(plan.output, sources)(expr) : expr;
      return within(input)(moved) && subqueriesIn([moved]).length === 0 && !isCorrelated(input) ? [[input, moved]] : [];
    });
    if (below.length > 0) pending.push(...below);
    else places.push(next);
  }
  return places;
}

function earlyProbes(nodes: readonly Plan[]): Plan[] {
  const byInput = new Map<Plan, Expr[]>();
  for (const [node, parts] of earlyParts(nodes)) {
    for (const part of parts) {
      const rows = rowsUnder(node, part);
      const places: [Plan, Expr][] = !rows ? [] : "conditions" in node ? sunk(rows, part) : [[rows, part]];
      for (const [input, expr] of places) byInput.set(input, [...(byInput.get(input) ?? []), expr]);
    }
  }
  return [...byInput].flatMap(([input, exprs]) => computing(input, exprs));
}

function computing(input: Plan, exprs: readonly Expr[]): Plan[] {
  const whole = uncorrelated(input);
  return exprs.length === 0 || isCorrelated(whole)
    ? []
    : [
        project(
          whole,
          exprs.map((expr) => computed(expr)),
        ),
      ];
}

/** Spark works out the key of each row that a join keeps unmatched, whatever else the join's condition asks of it. */
function keyProbes(node: Plan): Plan[] {
  if (node.kind !== "join") return [];
  const keys = node.conditions.flatMap((each) => equalitySides(each) ?? []);
  const kept = { inner: [], semi: [], left: [node.left], anti: [node.left], right: [node.right], full: inputsOf(node) };
  const mayFailOn = (side: Plan) => (key: Expr) => isFallible(key) && !isOuter(key) && within(side)(key);
  return kept[node.type].flatMap((side) => computing(side, keys.filter(mayFailOn(side))));
}

const sunkProbes = (plan: Plan, parts: readonly Expr[], goesFirst = false): Plan[] =>
  parts
    .filter(within(plan))
    .flatMap((part) => sunk(plan, part, goesFirst).flatMap(([input, expr]) => computing(input, [expr])));

/** What IN looks for, and what a subquery computes from the outer row, become keys of a join, which every row needs. */
function lookupProbes(node: Plan): Plan[] {
  if (node.kind === "join") return node.lateral ? sunkProbes(node.left, outerParts([node.right]), true) : [];
  const subqueries = subqueriesOf(node);
  if (subqueries.length === 0 || !("input" in node) || isCorrelated(node)) return [];
  const guards = node.kind === "filter" ? node.conditions.filter((each) => subqueriesIn([each]).length === 0) : [];
  const rows = filter(node.input, guards);
  const sought = subqueries.flatMap(({ args }) => args.filter(isFallible));
  return [...computing(rows, sought), ...sunkProbes(rows, outerParts(subqueries.map(({ plan }) => plan)))];
}

const inferredProbes = (node: Plan): Plan[] =>
  node.kind === "filter" ? sunkProbes(node.input, castsInferredOn(node), true) : [];

export const unguardedProbes = (nodes: readonly Plan[]): Plan[] => [
  ...earlyProbes(nodes),
  ...nodes.flatMap(lookupProbes),
  ...nodes.flatMap(keyProbes),
  ...nodes.flatMap(inferredProbes),
];
