import type { JoinType, OperatorOf } from "../../../../logical/operators.js";
import { quoteName } from "../../../../table/types.js";
import type { Expr } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { invoke } from "../../functions/invoke.js";
import { computed, conjuncts, extend, filter } from "../../plan/build.js";
import { type Join, type Plan, reference } from "../../plan/plan.js";
import { columnsRead, countUses, isCorrelated, subqueriesIn } from "../../plan/properties.js";
import { checkCorrelation } from "../expressions/correlation.js";
import { checkRowWise } from "../expressions/grouping-calls.js";
import { resolveCondition } from "../expressions/resolve-expression.js";
import {
  type Environment,
  inside,
  isReadInSubquery,
  noteReadInSubquery,
  type Resolved,
  resolveInput,
  sameName,
  shown,
  type VisibleColumn,
} from "../names/scope.js";

const keepsLeftOnly = (type: JoinType): boolean => type === "semi" || type === "anti";

export function joinPlan(
  type: Join["type"],
  left: Plan,
  right: Plan,
  conditions: readonly Expr[],
  lateral = false,
): Plan {
  const output = keepsLeftOnly(type) ? left.output : [...left.output, ...right.output];
  return { kind: "join", type, left, right, conditions: conditions.flatMap(conjuncts), lateral, output };
}

function usingColumn(side: Resolved, name: string): VisibleColumn {
  const [column, ...others] = shown(side).filter((each) => sameName(each.name, name));
  if (others.length > 0) refuse(`a join on ${quoteName(name)}, which one side has twice`);
  return (
    column ??
    raise("UNRESOLVED_USING_COLUMN_FOR_JOIN", `One side of the join has no column ${quoteName(name)}.`, quoteName(name))
  );
}

function joinUsing(
  type: Join["type"],
  left: Resolved,
  right: Resolved,
  names: readonly string[],
  environment: Environment,
): Resolved {
  const { context } = environment;
  if (new Set(names.map((name) => name.toLowerCase())).size < names.length) refuse("a join on one name twice");
  const pairs = names.map((name) => [usingColumn(left, name), usingColumn(right, name)] as const);
  const plan = joinPlan(
    type,
    left.plan,
    right.plan,
    pairs.map((pair) => invoke("=", pair.map(reference), context)),
  );
  const [leftKeys, rightKeys] = [pairs.map(([key]) => key), pairs.map(([, key]) => key)];
  const leftRest = left.columns.filter((column) => !leftKeys.includes(column));
  if (keepsLeftOnly(type)) return { plan, columns: [...leftKeys, ...leftRest] };
  const rest = [...leftRest, ...right.columns.filter((column) => !rightKeys.includes(column))];
  const merged =
    type === "full"
      ? pairs.map((pair) => computed(invoke("coalesce", pair.map(reference), context), pair[0].name))
      : [];
  const keys: VisibleColumn[] =
    type === "full"
      ? merged.map(({ column }) => ({ ...column, qualifier: [] }))
      : type === "right"
        ? rightKeys
        : leftKeys;
  const isReadEarlier = (side: Resolved): boolean => isReadInSubquery(side.plan, environment);
  const hidden = [...leftKeys, ...rightKeys]
    .filter((key) => !keys.includes(key))
    .map((key) => ({ ...key, hidden: true, mayBeLost: isReadEarlier(leftKeys.includes(key) ? left : right) }));
  return { plan: extend(plan, merged), columns: [...keys, ...hidden, ...rest] };
}

function commonNames(left: Resolved, right: Resolved): string[] {
  const names = shown(left).map((column) => column.name);
  const others = shown(right).map((column) => column.name);
  if (names.some((name) => others.some((other) => other !== name && sameName(other, name))))
    refuse("a natural join on names that differ in case");
  return names.filter((name) => others.includes(name));
}

export function resolveJoin(node: OperatorOf<"join">, environment: Environment): Resolved {
  const type = node.type === "cross" ? "inner" : node.type;
  const left = resolveInput(node.left, environment);
  const right = resolveInput(node.right, node.lateral ? inside(environment, left.columns) : environment);
  const lateral = (node.lateral ?? false) && isCorrelated(right.plan);
  if (node.lateral && ((type !== "inner" && type !== "left") || node.natural || node.using))
    refuse("a lateral join that is not an inner or a left one with ON");
  // Spark makes it a plain generator, which drops the rows that a left join would keep.
  if (
    node.lateral &&
    type === "left" &&
    !node.on &&
    [...countUses(right.plan).keys()].some(({ kind }) => kind === "unnest")
  )
    refuse("a LEFT JOIN LATERAL of a generator with no ON");
  if (node.lateral) noteReadInSubquery(right.plan, environment);
  if (lateral) checkCorrelation(right.plan, "lateral");
  if (node.natural && (node.type === "cross" || keepsLeftOnly(type)))
    refuse("a natural join that is a cross, semi or anti join");
  if (node.natural || node.using)
    return joinUsing(type, left, right, node.using ?? commonNames(left, right), environment);
  const columns = [...left.columns, ...right.columns];
  const on = node.on
    ? conjuncts(resolveCondition(node.on, { environment, columns }, "JOIN_CONDITION_IS_NOT_BOOLEAN_TYPE"))
    : [];
  for (const condition of on) checkRowWise(condition, "ON", node.on?.origin);
  const subqueries = subqueriesIn(on);
  const readsBothSides = (subquery: Expr): boolean =>
    [left, right].every((side) =>
      columnsRead([subquery]).some((id) => side.columns.some((column) => column.id === id)),
    );
  if (
    subqueries.some((each) =>
      each.form === "value" ? isCorrelated(each.plan) : type !== "inner" || readsBothSides(each),
    )
  )
    refuse("this subquery in ON");
  // DuckDB takes a subquery only in the condition of an inner join.
  const plan =
    type === "inner" && subqueries.length > 0
      ? filter(joinPlan(type, left.plan, right.plan, [], lateral), on)
      : joinPlan(type, left.plan, right.plan, on, lateral);
  return { plan, columns: keepsLeftOnly(type) ? left.columns : columns };
}
