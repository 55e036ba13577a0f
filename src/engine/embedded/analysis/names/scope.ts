import type { Expression } from "../../../../logical/expressions.js";
import type { Name } from "../../../../logical/node.js";
import type { Files, Operator, OperatorOf, Table } from "../../../../logical/operators.js";
import type { PythonFunction } from "../../../../logical/python.js";
import type { DataType, Field } from "../../../../types/data-types.js";
import type { Context } from "../../expressions/context.js";
import type { Expr } from "../../expressions/expression.js";
import { raise } from "../../expressions/failures.js";
import { computed, project } from "../../plan/build.js";
import { type Column, type Plan, reference } from "../../plan/plan.js";
import { leavesOf } from "../../plan/properties.js";
import type { FrameScope } from "./frame-columns.js";
import type { Frame, Inputs } from "./frames.js";
import type { Groups } from "./groups.js";

/** A column as a query can name it. Several may share an id: `SELECT a, A`. */
export interface VisibleColumn extends Column {
  readonly qualifier: readonly string[];
  /** Spark's id for it, where that is not `id`. Only a DataFrame's columns are found by it. */
  readonly attribute?: number | undefined;
  /** A key that USING merged away: only a qualified name finds it. */
  readonly hidden?: boolean;
  /** A hidden key that Spark may lose track of, as a subquery or a self-join reads its table too. */
  readonly mayBeLost?: boolean;
  /** It began as one of `SELECT a, a`, which Spark may still take for one column. */
  readonly repeated?: boolean;
}

/** An operator once it is resolved: its plan, and those of the plan's columns that can be named. */
export interface Resolved {
  readonly plan: Plan;
  readonly columns: readonly VisibleColumn[];
  /**
   * The columns of the operators under it, nearest first. A sort or a filter over it may name them too, as Spark's
   * resolveExprsAndAddMissingAttrs has it.
   */
  readonly below?: readonly (readonly VisibleColumn[])[];
  /** For an aggregate, and a HAVING over one: what the next operator needs to compute more from the same groups. */
  readonly groups?: Groups;
  /** For a DataFrame, and for a table or a view that one reads. */
  readonly frame?: Frame | undefined;
  /** For a join or a set operation of DataFrames. */
  readonly inputs?: Inputs | undefined;
}

/** What a session's statements have declared, by lower-case name. */
export interface Declarations {
  variable(name: string): Expr | undefined;
  sqlFunction(name: string): SqlFunction | undefined;
  pythonFunction?(name: string): PythonFunction | undefined;
}

export interface SqlFunction {
  readonly parameters: readonly (Field & { readonly default?: Expression })[];
  readonly returns: DataType;
  readonly body: Expression;
}

/** What a query can see beyond itself. */
export interface Environment {
  readonly context: Context;
  /** Finds a table, a view or files. */
  table(node: Table | Files): Resolved;
  /** Gives a DataFrame that names nothing beyond itself, which is resolved only once. */
  frame(node: OperatorOf<"frame">): Resolved;
  /** In a DataFrame's own operator. */
  readonly frames?: FrameScope | undefined;
  /** A classic session takes the column of any frame that shares its attribute. */
  anyFrame?(planId: bigint): Frame | undefined;
  /** Resolves an input or a subquery. It is passed in, so that no resolver depends on the others. */
  resolve(node: Operator, environment: Environment): Resolved;
  readonly declarations: Declarations;
  /** By lower-case name. */
  readonly commonTables: ReadonlyMap<string, Plan>;
  /** The columns of the query around a subquery. */
  readonly outer?: readonly VisibleColumn[] | undefined;
  /** Those of queries further out, which only Spark can say whether it reaches. */
  readonly beyond: readonly VisibleColumn[];
  /** The tables that the statement's subqueries have read so far. */
  readonly readInSubqueries: Set<Plan>;
  /** The lengths of the char columns met so far, by id. Absent if the session has none. */
  readonly charLengths?: Map<number, number>;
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
  readonly find?: ((name: Name, inAggregate: boolean) => Expr | undefined) | undefined;
  /** Where a name has no such field or element, Spark tries it again among other columns, and raises another error. */
  readonly retriesNames?: boolean;
  /** The parameters of lambdas, or of a SQL function, by lower-case name. */
  readonly variables?: ReadonlyMap<string, Expr>;
  /** A * may stand among a call's arguments. Spark's ResolveReferences expands one only in a select list and WHERE. */
  readonly expandsStars?: boolean;
  readonly lambdaDepth?: number;
  readonly inAggregate?: boolean;
  /** Collects, for each call of a SQL function, the arguments that may fail. Without it, none may be called. */
  readonly functionCalls?: Expr[][] | undefined;
  /** The IN subqueries that decide whether a row is kept, so that null and false come to the same. */
  readonly deciding?: ReadonlySet<Expression>;
  /** Stands for `window(…)`, whose rows the select list has added. */
  readonly timeWindow?: ((windows: Expr) => Expr) | undefined;
  /** Stands for `input_file_name()`. */
  readonly inputFile?: Column | undefined;
  /** In a pivot: the aggregates see only the rows for which this holds, and null for the others. */
  readonly pivotRow?: Expr;
}

export const sameName = (a: string, b: string): boolean => a === b || a.toLowerCase() === b.toLowerCase();

export const shown = ({ columns }: Pick<Resolved, "columns">): VisibleColumn[] =>
  columns.filter((column) => !column.hidden);

export const qualified = (
  columns: readonly (Column & Pick<VisibleColumn, "repeated" | "attribute">)[],
  qualifier: readonly string[] = [],
): VisibleColumn[] =>
  columns.map(({ id, name, type, attribute, repeated = false }) => ({
    id,
    name,
    type,
    qualifier,
    repeated,
    attribute,
  }));

export const isRepeated = (column: VisibleColumn, among: readonly VisibleColumn[]): boolean =>
  column.repeated === true || among.filter(({ id }) => id === column.id).length > 1;

export const resolvedAs = (plan: Plan, qualifier?: readonly string[]): Resolved => ({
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

/** An operator's input, whose columns it may name. */
export const resolveInput = (input: Operator, environment: Environment): Resolved =>
  environment.resolve(input, environment.namesUnseen ? { ...environment, namesUnseen: false } : environment);

/** The plan with just the columns that can be named, in order, under new ids and any new names. */
export function outputPlan(resolved: Resolved, names?: readonly string[]): Plan {
  const columns = shown(resolved);
  if (names && names.length !== columns.length) {
    raise("ASSIGNMENT_ARITY_MISMATCH", `${names.length} names are given to ${columns.length} columns.`);
  }
  return project(
    resolved.plan,
    columns.map((column, i) => computed(reference(column), names?.[i] ?? column.name)),
  );
}

/** The plan with just these of its columns, each once. */
export const onlyColumns = (plan: Plan, columns: readonly Column[]): Plan =>
  project(plan, [...new Map(columns.map((column) => [column.id, { column, expr: reference(column) }])).values()]);
