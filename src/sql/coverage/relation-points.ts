import type { Span } from "../../errors.js";
import { LACKS } from "../../logical/coverage/branches.js";
import type { Join, Relation } from "../ast.js";
import { quotable, replacing, type Slice } from "../job-statements.js";
import { childrenOf } from "../walk.js";
import { visitCondition, visitExpression } from "./expression-points.js";
import { anyRow, everyRow } from "./points.js";
import { visitQuery } from "./query-points.js";
import { rowsFrom, rowsIn, type Scope } from "./scope.js";

/** The relations whose every row meets every row of the others. */
export function factorsOf(relation: Relation | undefined, scope: Scope): string[] {
  if (relation === undefined) return [];
  const isProduct =
    relation.kind === "join" && !(relation.on || relation.using || relation.natural || relation.lateral);
  return isProduct
    ? [relation.left, relation.right].flatMap((side) => factorsOf(side, scope))
    : [scope.slice(relation)];
}

function nameOf(side: Relation, scope: Scope): string {
  if (side.kind === "aliased") return side.input.kind === "table" ? scope.slice(side.input) : side.alias.name;
  return side.kind === "join" ? "the tables before it" : quotable(scope.slice(side), 30);
}

/** A side has an unmatched row if keeping its rows gives more than the inner join does. */
function visitOuterJoin(join: Join, scope: Scope): void {
  const as = (type: string) =>
    replacing(scope.slice, join, join.keywordSpan, `${join.natural ? "NATURAL " : ""}${type} JOIN`);
  const count = (type: string) => `SELECT count(*) AS n FROM ${as(type)}`;
  const { start, end } = join.keywordSpan;
  const kept = (["left", "right"] as const).filter((side) => join.type === side || join.type === "full");
  const unmatched = kept.map((side) => {
    const rows = rowsIn(scope, {
      filter: () => `SELECT 1 FROM (${count(side)}) kept, (${count("inner")}) matched WHERE kept.n > matched.n`,
    });
    return { start, end, lack: LACKS.noMatch(nameOf(join[side], scope)), question: anyRow(rows) };
  });
  const matched = { start, end, lack: LACKS.match, question: anyRow(rowsFrom(scope, as("inner"))) };
  scope.found.branchings.push({ kind: "join", start, end, sides: [matched, ...unmatched] });
}

/** A join with every pair of rows that its condition is tried on. */
export const everyPair = (join: Join, on: Span, slice: Slice): string =>
  `${replacing(slice, { start: join.start, end: on.start }, join.keywordSpan, "JOIN")} true`;

function visitJoin(join: Join, scope: Scope): void {
  const { slice } = scope;
  visitRelation(join.left, scope);
  visitRelation(join.right, join.lateral ? { ...scope, outer: everyRow(rowsFrom(scope, slice(join.left))) } : scope);
  if (["left", "right", "full"].includes(join.type)) visitOuterJoin(join, scope);
  if (join.on === undefined) return;
  const pairs = everyPair(join, join.on, slice);
  const factors = join.lateral ? [] : [slice(join.left), slice(join.right)];
  visitCondition(join.on, everyRow(rowsFrom(scope, pairs, undefined, { factors })), scope);
}

/** Finds the branches of a FROM clause. */
export function visitRelation(relation: Relation, scope: Scope): void {
  if (relation.kind === "join") visitJoin(relation, scope);
  else if (relation.kind === "derived") visitQuery(relation.query, scope);
  else {
    const input = "input" in relation ? relation.input : undefined;
    if (input !== undefined) visitRelation(input, scope);
    const site = everyRow(rowsFrom(scope, input && scope.slice(input)));
    for (const child of childrenOf(relation)) if (child !== input) visitExpression(child, site, scope);
  }
}
