import type { Expr } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { filter, only, project, unionAll } from "../../plan/build.js";
import { canEvaluate, hasColumn, isJoinKey, withJoinKeys } from "../../plan/conditions.js";
import {
  type Column,
  type Filter,
  inputsOf,
  type Join,
  type Limit,
  type Plan,
  type SetOperation,
} from "../../plan/plan.js";
import { bottomUp, columnsRead } from "../../plan/properties.js";
import { decorrelated } from "./decorrelate.js";
import { isCompiled, isLocal } from "./shields.js";

const MAX_STEPS = 50_000;

const idsOf = (columns: readonly Column[]): number[] => columns.map(({ id }) => id);

/** The rows of both plans, in the columns that they share. */
function together(first: Plan, second: Plan): Plan {
  const columns = first.output.filter(({ id }) => hasColumn(second, id));
  return unionAll([only(first, columns), only(second, columns)], columns);
}

/** The pairs of rows that meet those of the conditions that can be tried on them. */
export function pairsOf(join: Join, conditions: readonly Expr[], left = join.left): Join {
  const pairs: Join = { ...join, type: "inner", left, output: [...left.output, ...join.right.output] };
  return { ...pairs, conditions: conditions.filter((each) => canEvaluate(pairs, each)) };
}

/** Finds every row that some columns of a plan can come from: all that a condition on them could be pushed down to. */
export class SourceRows {
  private steps = 0;

  constructor(
    private readonly isGuard: (condition: Expr) => boolean,
    private readonly tested: ReadonlySet<number>,
  ) {}

  /** Whether nothing but guards lies between the plan and its table. It spares a long plan the walk. */
  private readonly isWhole: (plan: Plan) => boolean = bottomUp((plan) => {
    if (plan.kind === "filter" && this.guardsIn(plan).length < plan.conditions.length) return false;
    return /^(rows|native|filter|project|sort)$/.test(plan.kind) && inputsOf(plan).every(this.isWhole);
  });

  private guardsIn(plan: Filter): Expr[] {
    return isCompiled(plan) || isLocal(plan) ? plan.conditions.filter(this.isGuard) : [];
  }

  /** The plan itself if it drops none of them. Otherwise one with those columns, and any others that come along. */
  of(plan: Plan, ids: readonly number[]): Plan {
    if (this.isWhole(plan)) return plan;
    if (++this.steps > MAX_STEPS) refuse("a query with so many conditions over so many joins");
    switch (plan.kind) {
      case "filter": {
        const input = withJoinKeys(plan);
        const rows = this.of(input, ids);
        const guards = this.guardsIn(plan).filter((each) => canEvaluate(rows, each));
        return rows === input && guards.length === plan.conditions.length ? plan : filter(rows, guards);
      }
      case "project": {
        const needed = plan.items.filter(({ column }) => ids.includes(column.id));
        const rows = this.of(plan.input, columnsRead(needed.map(({ expr }) => expr)));
        const items = plan.items.filter(
          (item) => (needed.includes(item) || this.tested.has(item.column.id)) && canEvaluate(rows, item.expr),
        );
        return rows === plan.input ? plan : project(rows, items);
      }
      case "join":
        return this.ofJoin(plan, ids);
      case "setOperation":
        return this.ofBranches(plan, ids);
      case "limit":
        return this.ofLimit(plan, ids);
      default:
        return "input" in plan ? this.through(plan, ids) : plan;
    }
  }

  /** PushPredicateThroughNonJoin takes a condition below an aggregate or a window only if it is on the keys. */
  private through(plan: Extract<Plan, { input: Plan }>, ids: readonly number[]): Plan {
    const partitions = plan.kind === "windows" && plan.items.flatMap(({ expr }) => expr.window?.partitionBy ?? []);
    const keys = partitions
      ? columnsRead(partitions)
      : idsOf(plan.kind === "aggregate" ? plan.keys : plan.input.output);
    if (keys.length === 0 || !ids.every((id) => keys.includes(id))) return plan;
    const rows = this.of(plan.input, ids);
    const columns = rows.output.filter(({ id }) => keys.includes(id));
    return only(rows, columns);
  }

  /** A LIMIT stops a condition, unless it cuts off no row: EliminateLimits may then remove it. */
  private ofLimit(limit: Limit, ids: readonly number[]): Plan {
    const left = limit.count === undefined || limit.offset > 0 ? limit.input : this.of(limit.input, ids);
    if (left === limit.input) return limit;
    const right = only({ ...limit, count: 1, offset: limit.count ?? 0 }, []);
    return together(limit, {
      kind: "join",
      type: "anti",
      left,
      right,
      conditions: [],
      lateral: false,
      output: left.output,
    });
  }

  private ofJoin(join: Join, ids: readonly number[]): Plan {
    const side = inputsOf(join).find((input) => ids.every((id) => hasColumn(input, id)));
    const rows = side ? this.of(decorrelated(side), ids) : this.ofPairs(join, ids);
    const kept = { inner: side, semi: side, anti: side, left: join.left, right: join.right, full: null }[join.type];
    // The nulls of an outer join are rows too.
    return side === kept ? rows : together(rows, join);
  }

  /** A hash join tries nothing on rows whose keys differ, and a guard on one side is pushed below the join. */
  private ofPairs(join: Join, ids: readonly number[]): Plan {
    const isOneSided = (condition: Expr): boolean => inputsOf(join).some((side) => canEvaluate(side, condition));
    const earlier = join.conditions.filter((each) => isJoinKey(join, each) || (this.isGuard(each) && isOneSided(each)));
    // ReorderJoin puts off a join that has no condition.
    const isProduct = join.left.kind === "join" && join.left.conditions.length === 0 && !join.lateral;
    const ofLeft = ids.filter((id) => hasColumn(join.left, id));
    const left = isProduct ? this.of(join.left, ofLeft) : join.left;
    return left === join.left && earlier.length === join.conditions.length ? join : pairsOf(join, earlier, left);
  }

  private ofBranches(plan: SetOperation, ids: readonly number[]): Plan {
    const at = (input: Plan, places: readonly number[]): Column[] => places.map((i) => input.output[i] as Column);
    const needed = plan.output.flatMap(({ id }, i) => (ids.includes(id) ? [i] : []));
    const branches = plan.inputs.map((input) => ({ input, rows: this.of(input, idsOf(at(input, needed))) }));
    if (plan.operator === "union" && branches.every(({ input, rows }) => rows === input)) return plan;
    const places = [...plan.output.keys()].filter((i) =>
      branches.every(({ input, rows }) => hasColumn(rows, input.output[i]?.id ?? 0)),
    );
    const inputs = branches.map(({ input, rows }) => only(rows, at(input, places)));
    return unionAll(inputs, at(plan, places));
  }
}
