import type { Span } from "../../errors.js";
import {
  type Arm,
  armsOfCall,
  type FrontEnd,
  filterLike,
  LACKS,
  visitArms,
  visitParts,
} from "../../logical/coverage/branches.js";
import { quoteName } from "../../types/data-types.js";
import { isAggregate, nameOfCall } from "../aggregates.js";
import type { Call, Expression } from "../ast.js";
import { quotable } from "../job-statements.js";
import { type AnyNode, childrenOf } from "../walk.js";
import { ask, behindGuards, everyRow, guarded, type Reach, type Rows } from "./points.js";
import { visitQuery } from "./query-points.js";
import type { Scope } from "./scope.js";

/** A reach, with the rows that its aggregates fold. */
export interface ClauseReach extends Reach {
  readonly ungrouped?: Rows;
}

type Sql = { node: AnyNode; test: string; reach: ClauseReach };

/** Gives the index of the first test that holds, or their number if none does. */
export const firstThatHolds = (tests: readonly string[]): string =>
  tests.length === 0
    ? "0"
    : `CASE ${tests.map((test, index) => `WHEN ${test} THEN ${index}`).join(" ")} ELSE ${tests.length} END`;

/** `ON true` and `WHERE 1 = 1` have no other side. */
export const isConstant = (node: AnyNode): boolean =>
  node.kind === "boolean" || (node.kind === "binary" && node.left.kind === "number" && node.right.kind === "number");

const frontEnd = (scope: Scope): FrontEnd<Sql> => ({
  connective(node) {
    if (node.kind === "parentheses") return { operator: "same", operands: [node.inner] };
    if (node.kind === "unary" && node.operator === "not") return { operator: "same", operands: [node.operand] };
    if (node.kind !== "binary" || (node.operator !== "and" && node.operator !== "or")) return undefined;
    return { operator: node.operator, operands: [node.left, node.right] };
  },
  holds: (node) => `(${scope.slice(node)})`,
  hasValue: (node) => `(${scope.slice(node)}) IS NOT NULL`,
  quote: (node) => quotable(scope.slice(node)),
  narrowed: (reach, { tests, taken }) =>
    guarded(reach, (taken === 0 && tests[0]) || `${firstThatHolds(tests)} = ${taken}`),
  add(kind, node, ways, reach) {
    const closing = { start: node.end - "END".length, end: node.end };
    const sides = ways.map(({ part, choice, lack, isResult }) => {
      const { start, end }: Span = part ?? closing;
      return { start, end, lack, isResult, question: ask(reach, firstThatHolds(choice.tests), choice.taken) };
    });
    if (!isConstant(node)) scope.found.branchings.push({ kind, start: node.start, end: node.end, sides });
  },
  visit: (node, reach) => visitExpression(node, reach, scope),
});

function armsOf(node: AnyNode, front: FrontEnd<Sql>): Arm<Sql>[] | undefined {
  if (node.kind === "call") return armsOfCall(nameOfCall(node), node.args, front);
  if (node.kind !== "case") return undefined;
  const { holds, quote } = front;
  const { operand, otherwise } = node;
  const arms = node.arms.map(({ when, result }) => ({
    test: operand === undefined ? holds(when) : `${holds(operand)} = ${holds(when)}`,
    lack: LACKS.arm(`WHEN ${quote(when)}`),
    testPart: when,
    result,
  }));
  const lack = otherwise === undefined ? LACKS.noArm("CASE") : LACKS.arm(`ELSE ${quote(otherwise)}`);
  return [...arms, { lack, result: otherwise }];
}

/** An element takes a branch of the lambda if filtering by that branch keeps it. */
function insideLambda(call: Call, parameters: readonly string[], site: ClauseReach, { slice }: Scope): ClauseReach {
  const filter = filterLike(nameOfCall(call));
  const [collection] = call.args;
  if (filter === undefined || collection === undefined) return everyRow(undefined);
  const names = parameters.map(quoteName).join(", ");
  const lift = (condition: string) => {
    const lambda = `${parameters.length > 1 ? `(${names})` : names} -> ${condition}`;
    const kept = behindGuards(site.guards, `size(${filter}(${slice(collection)}, ${lambda})) > 0`);
    return site.lift?.(kept) ?? kept;
  };
  return { rows: site.rows, guards: [], lift };
}

function visitCall(call: Call, site: ClauseReach, scope: Scope): void {
  // Aggregates and windows are computed before, and whatever becomes of, the CASE around them.
  const unguarded: ClauseReach = { ...site, guards: [] };
  const inner = isAggregate(call) ? everyRow(site.ungrouped ?? site.rows) : call.over === undefined ? site : unguarded;
  const { filter } = call;
  const kept = filter === undefined ? inner : guarded(inner, `(${scope.slice(filter)})`);
  for (const child of childrenOf(call)) {
    if (child === filter) visitCondition(filter, inner, scope);
    else if (child.kind === "lambda")
      visitExpression(child.body, insideLambda(call, child.parameters, kept, scope), scope);
    else visitExpression(child, kept, scope);
  }
}

/** Finds the branches of an expression, and of the subqueries in it. */
export function visitExpression(node: AnyNode, site: ClauseReach, scope: Scope): void {
  const front = frontEnd(scope);
  const arms = armsOf(node, front);
  if (node.kind === "case" && node.operand) visitExpression(node.operand, site, scope);
  if (arms !== undefined) visitArms(node, arms, site, front);
  else if (node.kind === "query") visitQuery(node, { ...scope, outer: site });
  else if (node.kind === "call") visitCall(node, site, scope);
  else for (const child of childrenOf(node)) visitExpression(child, site, scope);
}

export const visitCondition = (node: Expression, site: ClauseReach, scope: Scope): void =>
  visitParts(node, site, frontEnd(scope));
