import type { Expression } from "../../../../logical/expressions.js";
import type { JoinType, OperatorOf } from "../../../../logical/operators.js";
import { nodesOfKind } from "../../../../logical/walk.js";
import { quoteName } from "../../../../types/data-types.js";
import { childrenOf, type Expr, findAll, isRandom, readsOuterColumn, rewriter } from "../../expressions/expression.js";
import { at, raise, refuse } from "../../expressions/failures.js";
import { invoke } from "../../functions/invoke.js";
import { computed, conjuncts, extend, filter } from "../../plan/build.js";
import type { Computed } from "../../plan/plan.js";
import { type Join, type Plan, reference } from "../../plan/plan.js";
import {
  becomesJoin,
  columnsRead,
  countUses,
  drawsRandom,
  holdsRandom,
  isCorrelated,
  subqueriesIn,
} from "../../plan/properties.js";
import { withPadding } from "../expressions/char-padding.js";
import { checkCorrelation } from "../expressions/correlation.js";
import { checkRowWise } from "../expressions/grouping-calls.js";
import { partsUnder, resolveCondition } from "../expressions/resolve-expression.js";
import { checkNoOuterVariant, isPlainGenerator } from "../expressions/variant-limits.js";
import { withFirstError } from "../names/first-error.js";
import { renewedAttributes } from "../names/frames.js";
import {
  type Environment,
  inside,
  isReadInSubquery,
  noteReadInSubquery,
  type Resolved,
  resolveInput,
  type Scope,
  sameName,
  shown,
  type VisibleColumn,
} from "../names/scope.js";
import { apartFrom, checkNotTrivial, joinFrameScope } from "./self-join.js";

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
    pairs.map((pair) => invoke("=", withPadding("=", pair.map(reference), environment), context)),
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

/** Spark's RewritePredicateSubquery answers each EXISTS and IN on the one side that it reads, before the join. */
function joinWithSubqueries(type: Join["type"], left: Plan, right: Plan, on: readonly Expr[], lateral: boolean): Plan {
  const tests = subqueriesIn(on).filter(({ form }) => form !== "value");
  const reads = (side: Plan, test: Expr): boolean =>
    columnsRead([test]).some((id) => side.output.some((column) => column.id === id));
  if (tests.some((test) => reads(left, test) && reads(right, test)))
    refuse("a subquery in ON that reads both sides of the join");
  // DuckDB takes a subquery only in the condition of an inner join.
  if (type === "inner") return filter(joinPlan(type, left, right, [], lateral), on);
  if (lateral || tests.some(readsOuterColumn)) refuse("a subquery in the ON of a lateral or a correlated outer join");
  const answers = new Map<Expr, Computed>(tests.map((test) => [test, computed(test)]));
  const extended = (side: Plan): Plan =>
    extend(
      side,
      [...answers.values()].filter(({ expr }) => reads(right, expr) === (side === right)),
    );
  const answered = rewriter((expr) => {
    const answer = answers.get(expr);
    return answer && reference(answer.column);
  });
  return joinPlan(type, extended(left), extended(right), on.map(answered));
}

const joinCondition = (on: Expression, scope: Scope): Expr =>
  withFirstError(
    () => (scope.environment.frames ? nodesOfKind(on, "column") : []),
    scope,
    () => resolveCondition(on, scope, "JOIN_CONDITION_IS_NOT_BOOLEAN_TYPE"),
  );

/** CheckAnalysis allows nothing random in a join's condition, nor on the right of a lateral join. */
function checkDeterministic(on: readonly Expr[], lateral: Plan | undefined): void {
  // The only random call with arguments is aes_encrypt, which Spark takes for deterministic.
  if (!lateral && findAll(on, isRandom).some((call) => childrenOf(call).length === 0))
    raise(
      "INVALID_NON_DETERMINISTIC_EXPRESSIONS",
      "A join's condition cannot hold a random value. Compute it as a column of one side.",
    );
  if (on.some(drawsRandom) || (lateral && holdsRandom(lateral)))
    refuse("a random value in a lateral join or a subquery in ON");
}

export function resolveJoin(node: OperatorOf<"join">, environment: Environment): Resolved {
  const type = node.type === "cross" ? "inner" : node.type;
  const left = resolveInput(node.left, environment);
  const written = resolveInput(node.right, node.lateral ? inside(environment, left.columns) : environment);
  const renewed = renewedAttributes(left, written);
  const right = apartFrom(left, written, renewed);
  // To Spark, the right side of a lateral join is a subquery.
  const frames = [left.frame, ...(node.lateral ? [] : [right.frame])];
  const isOfFrames = node.left.kind === "frame" && node.right.kind === "frame";
  const inputs = isOfFrames && frames.every((frame) => frame !== undefined) ? { frames, renewed } : undefined;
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
  if (lateral && !isPlainGenerator(node)) checkNoOuterVariant(right.plan);
  if (node.natural && (node.type === "cross" || keepsLeftOnly(type)))
    refuse("a natural join that is a cross, semi or anti join");
  if (node.natural || node.using)
    return { ...joinUsing(type, left, right, node.using ?? commonNames(left, right), environment), inputs };
  const columns = [...left.columns, ...right.columns];
  // In a join's condition, Spark's RewritePredicateSubquery forgets the nulls that NOT IN meets.
  const deciding = node.on && partsUnder(node.on, ["and", "or"]);
  const frameScope = inputs && node.on && joinFrameScope(node.on, [left, right], { environment, columns }, inputs);
  const scope = { environment: { ...environment, frames: frameScope }, columns, deciding };
  const on = node.on ? conjuncts(joinCondition(node.on, scope)) : [];
  if (inputs && !node.lateral) checkNotTrivial(on, inputs);
  for (const condition of on) checkRowWise(condition, "ON", node.on?.origin);
  at(node.on?.origin, () => checkDeterministic(on, node.lateral ? right.plan : undefined));
  if (node.lateral && subqueriesIn(on).some(becomesJoin))
    refuse("EXISTS, IN or a correlated subquery in the ON of a lateral join");
  if (subqueriesIn(on).some(({ form, plan }) => form === "value" && isCorrelated(plan)))
    refuse("a correlated subquery as a value in ON");
  const plan = subqueriesIn(on).some(({ form }) => form !== "value" || type === "inner")
    ? joinWithSubqueries(type, left.plan, right.plan, on, lateral)
    : joinPlan(type, left.plan, right.plan, on, lateral);
  return { plan, columns: keepsLeftOnly(type) ? left.columns : columns, inputs };
}
