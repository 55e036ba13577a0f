import type * as ast from "../../../sql/ast.js";
import { nodesOfKind } from "../../../sql/walk.js";
import { sameType } from "../../../table/types.js";
import { holds } from "../expressions/expression.js";
import { refuse, uncertain } from "../expressions/failures.js";
import { expressionsOf, type Native, newColumns, type Plan, type Recursion } from "../plan/plan.js";
import { countUses } from "../plan/properties.js";
import { resolveBody } from "./query.js";
import { narrowed } from "./relations.js";
import { type Environment, type Source, sameName, sourceOf } from "./scope.js";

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

const isRandom = (root: Plan): boolean =>
  [...countUses(root).keys()]
    .flatMap(expressionsOf)
    .some((expr) => holds(expr, (part) => part.kind === "operation" && part.random === true));

function levels(table: ast.CommonTable, union: ast.SetOperation, environment: Environment): Native {
  const first = narrowed(resolveBody(union.left, environment), table.columns);
  const tables: string[] = [];
  const reading = (names: () => readonly string[]): Native => ({
    kind: "native",
    output: newColumns(first.output),
    sql: () =>
      names()
        .map((name) => `SELECT * FROM ${name}`)
        .join(" UNION ALL "),
    ordered: false,
  });
  const before = reading(() => tables.slice(-1));
  const commonTables = new Map(environment.commonTables).set(table.name.toLowerCase(), before);
  const next = narrowed(resolveBody(union.right, { ...environment, commonTables, namesUnseen: true }));
  if (!followsFrom(next, before) || isRandom(first) || isRandom(next)) refuse("this step of a recursive common table");
  const isAlike =
    first.output.length === next.output.length &&
    first.output.every(({ type }, i) => type.kind !== "void" && sameType(type, next.output[i]?.type ?? type));
  if (!isAlike) refuse("a recursive common table whose two parts differ in their types");
  const recursion: Recursion = { first, next, levels: tables };
  return { ...reading(() => tables), recursion };
}

/** A common table of WITH RECURSIVE, or undefined if it does not mention itself. */
export function resolveRecursion(table: ast.CommonTable, environment: Environment): Source | undefined {
  const mentions = (root: ast.QueryBody): number =>
    nodesOfKind(root, "table").filter(({ name }) => name.length === 1 && sameName(name[0] ?? "", table.name)).length;
  const { query } = table;
  const { body } = query;
  if (mentions(query) === 0) return undefined;
  const isUsual =
    body.kind === "setOperation" &&
    body.operator === "union" &&
    body.all &&
    mentions(query) === 1 &&
    mentions(body.right) === 1 &&
    !(query.limit || query.offset || query.orderBy.length + query.arrangeBy.length + query.windows.length) &&
    nodesOfKind(query, "query").every((inner) => inner.with.length === 0);
  if (!isUsual || environment.beyond.length > 0) refuse("this form of recursive common table");
  try {
    return sourceOf(levels(table, body, environment));
  } catch (error) {
    // Spark has errors of its own for a recursion, and may raise one of those first.
    throw uncertain(error);
  }
}
