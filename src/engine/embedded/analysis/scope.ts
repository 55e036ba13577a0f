import type * as ast from "../../../sql/ast.js";
import type { Context } from "../expressions/context.js";
import type { Expr } from "../expressions/expression.js";
import type { Column, Plan } from "../plan/plan.js";
import { leavesOf } from "../plan/properties.js";

/** A column as a query can name it. Several may share an id: `SELECT a, A`. */
export interface VisibleColumn extends Column {
  readonly qualifier: readonly string[];
  /** A key that USING merged away: only a qualified name finds it. */
  readonly hidden?: boolean;
  /** A hidden key that Spark may lose track of, as a subquery before the join reads its table too. */
  readonly fragile?: boolean;
  /** It began as one of `SELECT a, a`, which Spark may still take for one column. */
  readonly repeated?: boolean;
}

/** A plan, and those of its columns that can be named. */
export interface Source {
  readonly plan: Plan;
  readonly columns: readonly VisibleColumn[];
}

/** What a query can see beyond itself. */
export interface Environment {
  readonly context: Context;
  /** Finds a table, a view or files. */
  table(reference: ast.TableReference): Source;
  /** By lower-case name. */
  readonly commonTables: ReadonlyMap<string, Plan>;
  /** The columns of the query around a subquery. */
  readonly outer?: readonly VisibleColumn[] | undefined;
  /** Those of queries further out, which only Spark can say whether it reaches. */
  readonly beyond: readonly VisibleColumn[];
  /** The tables that the statement's subqueries have read so far. */
  readonly readInSubqueries: Set<Plan>;
  /** Nothing shows the names of the query's own columns, as in EXISTS or after UNION. */
  readonly namesUnseen?: boolean;
}

export function noteReadInSubquery(plan: Plan, { readInSubqueries }: Environment): void {
  for (const leaf of leavesOf(plan)) readInSubqueries.add(leaf);
}

/** Spark renames the columns of a table that a subquery has read too, and loses track of some of them. */
export const isReadInSubquery = (plan: Plan, { readInSubqueries }: Environment): boolean =>
  readInSubqueries.size > 0 && leavesOf(plan).some((leaf) => readInSubqueries.has(leaf));

/** What an expression can see. */
export interface Scope {
  readonly environment: Environment;
  readonly columns: readonly VisibleColumn[];
  /** Replaces the plain search of `columns`, for clauses that also see the select list. */
  readonly find?: ((name: ast.Name, inAggregate: boolean) => Expr | undefined) | undefined;
  /** Lambda parameters, by lower-case name. */
  readonly variables?: ReadonlyMap<string, Expr>;
  readonly lambdaDepth?: number;
  readonly windows?: readonly ast.NamedWindow[];
  readonly inAggregate?: boolean;
  /** The IN subqueries that decide whether a row is kept, so that null and false come to the same. */
  readonly deciding?: ReadonlySet<ast.Expression>;
  /** Stands for `window(…)`, whose rows the select list has added. */
  readonly timeWindow?: ((windows: Expr) => Expr) | undefined;
  /** In a pivot: the aggregates see only the rows for which this holds, and null for the others. */
  readonly pivotRow?: Expr;
}

export const sameName = (a: string, b: string): boolean => a === b || a.toLowerCase() === b.toLowerCase();

export const shown = (source: Pick<Source, "columns">): VisibleColumn[] =>
  source.columns.filter((column) => !column.hidden);

export const qualified = (
  columns: readonly (Column & Pick<VisibleColumn, "repeated">)[],
  qualifier: readonly string[] = [],
): VisibleColumn[] => columns.map(({ id, name, type, repeated = false }) => ({ id, name, type, qualifier, repeated }));

export const isRepeated = (column: VisibleColumn, among: readonly VisibleColumn[]): boolean =>
  column.repeated === true || among.some((other) => other !== column && other.id === column.id);

export const sourceOf = (plan: Plan, qualifier?: readonly string[]): Source => ({
  plan,
  columns: qualified(plan.output, qualifier),
});

/** The environment of a subquery that may mention these columns. */
export const inside = (environment: Environment, outer: readonly VisibleColumn[] | undefined): Environment => ({
  ...environment,
  outer,
  namesUnseen: false,
  beyond: [...environment.beyond, ...(environment.outer ?? [])],
});

export const unbracketed = (node: ast.Expression): ast.Expression =>
  node.kind === "parentheses" ? unbracketed(node.inner) : node;
