import type { CommonTable, Operator, OperatorOf } from "../../../../logical/operators.js";
import { nodesOfKind } from "../../../../logical/walk.js";
import { sameType } from "../../../../types/data-types.js";
import { refuse } from "../../expressions/failures.js";
import { tentatively } from "../../expressions/tentative.js";
import { tablesPlan } from "../../plan/leaves.js";
import type { Native, Plan, Recursion } from "../../plan/plan.js";
import { holdsRandom } from "../../plan/properties.js";
import { type Environment, outputPlan, type Resolved, resolvedAs, sameName } from "../names/scope.js";

/** Whether each row comes from one row of the level before, which is all that Spark allows of a step. */
function followsFrom(plan: Plan, before: Plan): boolean {
  if (plan.kind === "join") {
    const { type, left, right, lateral } = plan;
    return (
      !lateral &&
      ((type !== "right" && type !== "full" && followsFrom(left, before)) ||
        ((type === "inner" || type === "right") && followsFrom(right, before)))
    );
  }
  const isRowWise = (plan.kind === "project" && !plan.shuffles) || plan.kind === "filter" || plan.kind === "unnest";
  return isRowWise ? followsFrom(plan.input, before) : plan === before;
}

function levels(table: CommonTable, union: OperatorOf<"setOperation">, environment: Environment): Native {
  const first = outputPlan(environment.resolve(union.left, environment), table.columns);
  const tables: string[] = [];
  const before = { ...tablesPlan(first.output, () => tables.slice(-1)), levelOf: first };
  const commonTables = new Map(environment.commonTables).set(table.name.toLowerCase(), before);
  const next = outputPlan(environment.resolve(union.right, { ...environment, commonTables, namesUnseen: true }));
  if (!followsFrom(next, before) || holdsRandom(first) || holdsRandom(next))
    refuse("a step of a recursion that is random, or does more than join, filter and project,");
  const isAlike =
    first.output.length === next.output.length &&
    first.output.every(({ type }, i) => type.kind !== "void" && sameType(type, next.output[i]?.type ?? type));
  if (!isAlike) refuse("a recursive common table whose two parts differ in their types");
  const recursion: Recursion = { first, next, levels: tables };
  return { ...tablesPlan(first.output, () => tables), recursion };
}

/** A common table of WITH RECURSIVE, or undefined if it does not mention itself. */
export function resolveRecursion(table: CommonTable, environment: Environment): Resolved | undefined {
  const mentions = (root: Operator): number =>
    nodesOfKind(root, "table").filter(({ name }) => name.length === 1 && sameName(name[0] ?? "", table.name)).length;
  const { query } = table;
  if (mentions(query) === 0) return undefined;
  const isUsual =
    query.kind === "setOperation" &&
    query.operator === "union" &&
    query.all &&
    mentions(query) === 1 &&
    mentions(query.right) === 1 &&
    nodesOfKind(query, "with").length === 0;
  if (!isUsual || environment.beyond.length > 0)
    refuse("a recursive common table that is not a first part, UNION ALL, and a step that reads it once");
  // Spark has errors of its own for a recursion, and may raise one of those first.
  return tentatively(() => resolvedAs(levels(table, query, environment)));
}
