import { BOOLEAN, sameType } from "../../../../types/data-types.js";
import { canFail } from "../../expressions/can-fail.js";
import { childrenOf, columnsIn, type Expr, findAll, rewriter, roleOf } from "../../expressions/expression.js";
import { refuse, uncertain } from "../../expressions/failures.js";
import { becomesConstant, failingConstant } from "../../expressions/folding.js";
import { eager } from "../../expressions/operations.js";
import { callsPython, pythonCallsIn } from "../../expressions/python-calls.js";
import { filter } from "../../plan/build.js";
import { canEvaluate, hasColumn, hasSubquery, isJoinKey, withJoinKeys } from "../../plan/conditions.js";
import { expressionsOf, inputsOf, type Plan, reference } from "../../plan/plan.js";
import {
  bottomUp,
  columnsRead,
  countUses,
  heightOf,
  isCorrelated,
  subqueriesIn,
  subqueriesOf,
} from "../../plan/properties.js";
import { decorrelated, readsOuterRow } from "./decorrelate.js";
import { conditionsOf, equatedColumns, Lineage, pinnedBy } from "./lineage.js";
import {
  hasLambdaTest,
  isCompiled,
  isGuard,
  isLocal,
  numbering,
  precedesPython,
  requiresNotNull,
  unshieldedArguments,
  usesIn,
} from "./shields.js";
import { pairsOf, SourceRows } from "./source-rows.js";

// Spark moves conditions about, so it may evaluate one on rows that never reach it as the query is written. We assume
// the worst: that each part of a condition meets every row that its columns can come from. A probe is a query that
// evaluates it on those rows. If a probe fails, Spark may fail, and the statement is refused.

interface Exposure {
  /** The conditions that come first wherever they can be evaluated. */
  readonly guards?: readonly Expr[];
  /** Not even a filter further down comes first. */
  readonly first?: boolean;
  /** Unless it moves, the query itself evaluates it on the same rows. */
  readonly asWritten?: boolean;
}

const FEW_NODES = 100;

const evaluating = (expr: Expr): Expr => eager(BOOLEAN, [expr], () => true);

const expressionsIn = (plan: Plan): Expr[] => [...countUses(plan).keys()].flatMap(expressionsOf);

const innerPlans = (node: Plan): Plan[] =>
  node.kind === "join" && node.lateral ? [node.right] : subqueriesOf(node).map(({ plan }) => plan);

const failsOnOuterRow = (expr: Expr): boolean =>
  subqueriesIn([expr]).some(({ plan }) => expressionsIn(plan).some((each) => canFail(each) && readsOuterRow(each)));

const asOwnColumns = rewriter((expr) => (expr.kind === "column" ? { ...expr, outer: false } : undefined));

/** The projections without the limits under them. */
const lifted: (plan: Plan) => Plan = bottomUp((plan) => {
  if (plan.kind === "limit") return plan.input.kind === "sort" && plan.count !== undefined ? plan : lifted(plan.input);
  const input = plan.kind === "project" && lifted(plan.input);
  return input && input !== plan.input ? { ...plan, input } : plan;
});

class Prober {
  private readonly wholePlans: Plan[] = [];
  /** For some rows, each list of guards with the part that is evaluated behind them. */
  private readonly trials = new Map<Plan, Expr[][]>();
  private readonly lineage: Lineage;
  private readonly guarded: SourceRows;
  private readonly unguarded: SourceRows;
  private readonly beforePython: SourceRows;
  private readonly number = numbering();
  private readonly numberOf = (expr: Expr): number => this.number(this.lineage.inlined(expr));
  private readonly isGuard = (condition: Expr): boolean => isGuard(this.lineage.inlined(condition));
  private readonly precedesPython = (condition: Expr): boolean => precedesPython(this.lineage.inlined(condition));

  constructor(private readonly nodes: readonly Plan[]) {
    this.lineage = new Lineage(nodes);
    this.guarded = new SourceRows(this.isGuard, this.lineage.tested);
    this.unguarded = new SourceRows(() => false, this.lineage.tested);
    this.beforePython = new SourceRows(this.precedesPython, this.lineage.tested);
    if (nodes.length > FEW_NODES) this.learnUpward();
    // What IN looks for becomes part of a join's condition.
    const tests = nodes.flatMap((node) => [...this.testsOf(node), ...subqueriesOf(node).flatMap(childrenOf)]);
    // CollapseProject merges projections, so what they repeat is counted together.
    const selected = this.repeatedIn(nodes.filter(({ kind }) => kind === "project").flatMap(expressionsOf));
    for (const node of nodes) {
      this.checkConstants(node);
      this.propagateConstants(node);
      this.moveTests(node);
      this.extractPython(node);
      this.runSubqueries(node);
      this.passLimits(node);
      this.inferFromEqualities(node, tests);
      this.hoistRepeats(node, node.kind === "project" ? selected : this.repeatedIn(expressionsOf(node)));
    }
  }

  get probes(): Plan[] {
    const filters = [...this.trials].flatMap(([rows, lists]) =>
      lists.map((steps) => filter(rows, [...steps.slice(0, -1), ...steps.slice(-1).map(evaluating)])),
    );
    return [...this.wholePlans, ...filters];
  }

  /** Each step of a long chain is defined by the one before. Taken from the bottom, none of them recurses far. */
  private learnUpward(): void {
    for (const node of this.nodes.toSorted((a, b) => heightOf(a) - heightOf(b))) {
      for (const expr of expressionsOf(node).filter(({ kind }) => kind !== "column")) {
        this.numberOf(expr);
        becomesConstant(this.lineage.inlined(expr));
      }
    }
  }

  /** The node's conditions, and what it computes for conditions further up or for the join that a subquery becomes. */
  private testsOf(node: Plan): readonly Expr[] {
    if (node.kind !== "project") return conditionsOf(node);
    const isTested = (id: number): boolean => this.lineage.tested.has(id) || isCorrelated(node);
    return node.items.flatMap(({ column, expr }) => (isTested(column.id) && expr.kind !== "column" ? [expr] : []));
  }

  private guardsOf(node: Plan, test: Expr): Expr[] {
    const conditions = conditionsOf(node);
    return conditions.slice(0, Math.max(0, conditions.indexOf(test))).filter(this.isGuard);
  }

  /** ConstantFolding fails on a column that is a constant, rows or no rows. */
  private checkConstants(node: Plan): void {
    for (const expr of expressionsOf(node).filter(canFail)) {
      const folding = this.lineage.withConstants(expr);
      const failure = folding !== expr && failingConstant(folding);
      if (failure) throw uncertain(failure);
    }
  }

  /** ConstantPropagation puts the constant of `a = 0` into the conditions that it meets, on either side of a join. */
  private propagateConstants(node: Plan): void {
    const keyOf = (expr: Expr) => (expr.kind === "column" ? -1 - this.lineage.groupOf(expr.id) : this.numberOf(expr));
    const meet = (other: Plan, at: Plan): boolean =>
      (at === node || at === other || at.kind === "join") && countUses(at).has(node) && countUses(at).has(other);
    for (const part of findAll(conditionsOf(node), (each) => each.type.kind === "boolean")) {
      for (const [column, value] of pinnedBy(part)) {
        const isPinned = (expr: Expr) => keyOf(expr) === keyOf(column) || this.numberOf(expr) === this.numberOf(column);
        const replace = rewriter((expr) => (isPinned(expr) && sameType(expr.type, column.type) ? value : undefined));
        for (const other of conditionsOf(node).includes(part) ? this.nodes : [undefined]) {
          const tests = (other ? this.testsOf(other) : [part]).filter(canFail);
          const failure = tests.map((test) => failingConstant(replace(test))).find(Boolean);
          if (failure && (!other || this.nodes.some((at) => meet(other, at)))) throw uncertain(failure);
        }
      }
    }
  }

  private moveTests(node: Plan): void {
    const conditions = conditionsOf(node);
    for (const test of this.testsOf(node)) {
      const isKey = node.kind === "join" && isJoinKey(node, test);
      // Every row needs its key, and DecorrelateInnerQuery may run a subquery for the outer rows before any guard.
      const guards = isKey || failsOnOuterRow(test) ? [] : this.guardsOf(node, test);
      const asWritten = node.kind !== "join" && !hasSubquery(test) && guards.length >= conditions.indexOf(test);
      for (const part of isKey ? childrenOf(test) : new Set([test, this.lineage.withConstants(test)]))
        this.move(node, part, { guards, asWritten });
    }
  }

  /** ExtractPythonUDFs evaluates a UDF on every row of its input, whatever expression it stands in. */
  private extractPython(node: Plan): void {
    for (const expr of expressionsOf(node).filter(callsPython)) {
      for (const call of pythonCallsIn([expr])) {
        if (node.kind === "join" && node.type !== "inner" && !inputsOf(node).some((side) => canEvaluate(side, call)))
          refuse("a UDF on both sides of a join that is not an inner one");
        if (this.testsOf(node).includes(expr)) this.move(node, call, {});
        else if ("input" in node && call !== expr) this.probe(decorrelated(node.input), [], call);
      }
    }
  }

  /** PushProjectionThroughLimitAndOffset computes a select list first, unless a sort has picked the rows. */
  private passLimits(node: Plan): void {
    if (node.kind === "project" && expressionsOf(node).some(canFail) && lifted(node) !== node && !isLocal(node))
      this.wholePlans.push(decorrelated(lifted(node)));
  }

  /** Spark may run all of a subquery, whether or not a row needs it. What IN looks for is a key, even inside a CASE. */
  private runSubqueries(node: Plan): void {
    for (const plan of innerPlans(node))
      if (expressionsIn(plan).some(canFail)) this.wholePlans.push(decorrelated(plan));
    for (const expr of subqueriesOf(node).length > 0 ? expressionsOf(node) : [])
      for (const sought of subqueriesIn([expr]).flatMap(childrenOf))
        this.move(node, sought, { guards: this.guardsOf(node, expr) });
  }

  /** By InferFiltersFromConstraints, a condition on one side of an equality becomes a condition on the other. */
  private inferFromEqualities(node: Plan, tests: readonly Expr[]): void {
    const groupOf = (id: number): number => this.lineage.groupOf(id);
    for (const equality of conditionsOf(node).filter((each) => roleOf(each) === "=")) {
      const [group] = equatedColumns(equality).map(groupOf);
      const sides = group === undefined ? [] : childrenOf(equality);
      for (const side of sides.filter((_, i) => sides[1 - i]?.kind === "column")) {
        const standIns = [side, ...inputsOf(node).flatMap(({ output }) => output.map(reference))];
        const replace = rewriter((expr) => {
          if (expr.kind !== "column") return undefined;
          const isAlike = (other: Expr): boolean => groupOf(columnsRead([other])[0] ?? 0) === groupOf(expr.id);
          return standIns.find((other) => sameType(other.type, expr.type) && isAlike(other));
        });
        for (const test of tests.filter((each) => each !== equality && (canFail(each) || canFail(side)))) {
          const equals = columnsRead([test]).filter((id) => groupOf(id) === group);
          if (!hasSubquery(test) && equals.some((id) => side.kind !== "column" || id !== side.id))
            this.move(node, replace(test), { first: node.kind !== "join" || !isJoinKey(node, equality) });
        }
      }
    }
  }

  private repeatedIn(exprs: readonly Expr[]): Set<number> {
    const seen = new Set<number>();
    const numbers = usesIn(exprs, this.numberOf).map(({ part }) => this.numberOf(part));
    return new Set(numbers.filter((number) => seen.has(number) || !seen.add(number)));
  }

  /** Spark computes what is written twice ahead of any AND or OR. Only a compiled filter lets its guards come first. */
  private hoistRepeats(node: Plan, repeated: ReadonlySet<number>): void {
    const keepsGuards = node.kind === "filter" && isCompiled(node) && !isCorrelated(node);
    for (const expr of repeated.size > 0 ? expressionsOf(node) : []) {
      const uses = usesIn([expr], this.numberOf).filter(({ part }) => repeated.has(this.numberOf(part)));
      const skippable = new Set(uses.flatMap((use) => (use.skippable ? [use.part] : [])));
      if (keepsGuards) for (const part of skippable) this.move(node, part, { guards: this.guardsOf(node, expr) });
      else if ("conditions" in node) for (const { part } of uses) this.move(node, part, { first: hasLambdaTest(node) });
      else if ("input" in node) for (const part of skippable) this.probe(decorrelated(node.input), [], part);
    }
  }

  /** The rows that the node's expressions are written for. PushDownLeftSemiAntiJoin moves a join as if it were a test. */
  private inputOf(node: Plan): Plan {
    if (node.kind === "filter") return withJoinKeys(node);
    if (node.kind !== "join") return inputsOf(node)[0] as Plan;
    const moves = node.type === "semi" || node.type === "anti";
    const read = columnsRead(node.conditions).filter((id) => hasColumn(node.left, id));
    const keys = node.conditions.filter((each) => isJoinKey(node, each));
    return pairsOf(node, keys, moves ? this.guarded.of(node.left, read) : node.left);
  }

  /** Probes the expression where it can move to, and each part of it that can move further. */
  private move(node: Plan, expr: Expr, { guards = [], first = false, asWritten = false }: Exposure): void {
    const isRisky = (part: Expr): boolean => canFail(part) || failsOnOuterRow(part);
    if (!isRisky(expr)) return;
    const input = this.inputOf(node);
    const parents = new Map<Expr, Expr | undefined>([[expr, undefined]]);
    for (const [part, parent] of parents) {
      for (const child of unshieldedArguments(part).filter(isRisky)) parents.set(child, part);
      const columns = columnsIn([part]);
      if (columns.length > 0 && columns.every(({ outer }) => outer)) this.moveToOuterQuery(node, part, parent);
      const awaitsPython = !first && callsPython(part);
      const source = first ? this.unguarded : awaitsPython ? this.beforePython : this.guarded;
      const rows = source.of(decorrelated(input), columnsRead([part]));
      const staysWithParent = parent && canEvaluate(rows, parent) && !requiresNotNull(parent) && !hasSubquery(parent);
      if (staysWithParent || (asWritten && !parent && rows === input && !isCorrelated(node))) continue;
      this.probe(
        rows,
        awaitsPython && node.kind === "filter" ? node.conditions.filter(this.precedesPython) : guards,
        part,
      );
    }
  }

  private moveToOuterQuery(node: Plan, part: Expr, parent: Expr | undefined): void {
    if (parent && columnsIn([parent]).every(({ outer }) => outer)) return;
    for (const host of this.nodes.filter((each) => innerPlans(each).some((plan) => countUses(plan).has(node))))
      this.move(host, asOwnColumns(part), {});
  }

  private probe(rows: Plan, guards: readonly Expr[], part: Expr): void {
    if (!canEvaluate(rows, part) || readsOuterRow(part)) return;
    const steps = [...guards.filter((guard) => canEvaluate(rows, guard)), part];
    // A probe that begins as an earlier one does makes that one needless.
    const others = this.trials.get(rows)?.filter((earlier) => earlier.some((step, i) => step !== steps[i]));
    this.trials.set(rows, [...(others ?? []), steps]);
  }
}

/** Queries that fail if Spark could fail on rows that the plan itself never evaluates. */
export const probesFor = (plan: Plan): Plan[] =>
  [...expressionsIn(plan), ...subqueriesIn(expressionsIn(plan))].some(canFail)
    ? new Prober([...countUses(plan).keys()]).probes
    : [];
