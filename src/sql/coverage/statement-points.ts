import type { Span } from "../../errors.js";
import { quoteName } from "../../types/data-types.js";
import type { MergeClause, Statement } from "../ast.js";
import { type JobStatement, quotable, slicer } from "../job-statements.js";
import { type Unread, unreadParts } from "../unread.js";
import { childrenOf } from "../walk.js";
import { firstThatHolds, visitCondition, visitExpression } from "./expression-points.js";
import { anyRow, ask, everyRow, guarded, type Point, type Rows, type StatementPoints } from "./points.js";
import { rowsGiven, visitQuery, visitWith } from "./query-points.js";
import { visitRelation } from "./relation-points.js";
import { rowsFrom, rowsIn, type Scope } from "./scope.js";

type Write<Kind> = Extract<Statement, { kind: Kind }>;

/** The table that a statement changes, as a FROM clause has it. */
export const targetOf = ({ table, alias }: Write<"merge" | "update" | "delete">, { slice }: Scope): string =>
  alias === undefined ? slice(table) : `${slice(table)} AS ${quoteName(alias)}`;

/** Gives the rows that some clause takes. */
function visitMerge(merge: Write<"merge">, scope: Scope): Rows {
  const { slice } = scope;
  const [target, source, on] = [targetOf(merge, scope), slice(merge.source), slice(merge.on)];
  visitRelation(merge.source, scope);
  const pairs = rowsFrom(scope, `${target} CROSS JOIN ${source}`, undefined, { factors: [target, source] });
  visitCondition(merge.on, everyRow(pairs), scope);
  const offered: Record<MergeClause["when"], Rows> = {
    matched: rowsFrom(scope, `${target} JOIN ${source} ON ${on}`),
    notMatched: rowsFrom(scope, `${source} LEFT ANTI JOIN ${target} ON ${on}`),
    notMatchedBySource: rowsFrom(scope, `${target} LEFT ANTI JOIN ${source} ON ${on}`),
  };
  const taken: string[] = [];
  const sides = merge.clauses.map((clause): Point => {
    const rivals = merge.clauses.filter(({ when }) => when === clause.when);
    const selector = firstThatHolds(rivals.flatMap(({ condition }) => (condition ? `(${slice(condition)})` : [])));
    const [site, index] = [everyRow(offered[clause.when]), rivals.indexOf(clause)];
    if (clause.condition) visitExpression(clause.condition, site, scope);
    visitExpression(clause.action, guarded(site, `${selector} = ${index}`), scope);
    taken.push(offered[clause.when].filter?.(`${selector} = ${index}`) ?? "");
    const head = quotable(slice({ start: clause.start, end: clause.action.start }).trim(), 60);
    return { start: clause.start, end: clause.end, lack: `no row took ${head}`, question: ask(site, selector, index) };
  });
  scope.found.branchings.push({ kind: "merge", start: sides[0]?.start ?? merge.start, end: merge.end, sides });
  return rowsIn(scope, { filter: () => taken.join(" UNION ALL ") });
}

/** Gives the rows that it changes. */
function visitChange(change: Write<"update" | "delete">, scope: Scope): Rows {
  const target = targetOf(change, scope);
  if (change.where) visitCondition(change.where, everyRow(rowsFrom(scope, target)), scope);
  const changed = rowsFrom(scope, target, change.where && scope.slice(change.where));
  const values = childrenOf(change.kind === "update" ? change.assignments : []);
  for (const value of values) visitExpression(value, everyRow(changed), scope);
  return changed;
}

/** Gives the rows that the statement gives or writes, if it is one that has rows. */
function visitStatement(tree: Statement, top: Scope): Rows | undefined {
  const scope = tree.kind !== "query" && "with" in tree ? visitWith(tree, tree.with, false, top) : top;
  if (tree.kind === "merge") return visitMerge(tree, scope);
  if (tree.kind === "update" || tree.kind === "delete") return visitChange(tree, scope);
  const query = tree.kind === "query" ? tree : "query" in tree ? tree.query : undefined;
  if (query === undefined) return undefined;
  visitQuery(query, scope);
  return rowsGiven(query, scope);
}

const unmeasured = ({ start, end }: Span, { construct }: Unread): Point => ({
  start,
  end,
  lack: `not measured (sparkin cannot read ${construct})`,
  isUnread: true,
  question: undefined,
});

/** What there is to cover in one statement of a job's text. Its questions are to be asked before it runs. */
export function findPoints(text: string, statement: JobStatement): StatementPoints {
  const { start, end, tree } = statement;
  const found: StatementPoints = { statements: [], branchings: [] };
  const rows = tree && visitStatement(tree, { slice: slicer(text), found, withs: [] });
  const unread = unreadParts(text, statement);
  const [first] = unread;
  if (first !== undefined) found.statements.unshift(unmeasured(statement, first));
  else if (rows === undefined) found.statements.push({ start, end, lack: "this statement never ran", question: "run" });
  else found.statements.unshift({ start, end, lack: "this statement never gave a row", question: anyRow(rows) });
  for (const part of unread) {
    for (const fork of part.forks) {
      const side = unmeasured(fork, part);
      found.branchings.push({ kind: "condition", start: fork.start, end: fork.end, sides: [side, { ...side }] });
    }
  }
  return found;
}
