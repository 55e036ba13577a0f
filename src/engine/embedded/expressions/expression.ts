import type { Origin } from "../../../logical/node.js";
import type { DataType } from "../../../types/data-types.js";
import type { Value } from "../../../types/values.js";
import type { Plan } from "../plan/plan.js";
import type { PythonSite } from "./python-calls.js";

/** Gives an expression's value for the current row. */
export type Thunk<T extends Value = Value> = () => T | null;

interface Typed<T> {
  readonly type: DataType;
  /** How Spark spells it in the name of an unaliased column; absent when that is not known. */
  readonly text?: string | undefined;
  /** Never set: it carries the JavaScript type of the non-null values. */
  readonly sample?: T;
}

export interface Constant<T = Value> extends Typed<T> {
  readonly kind: "constant";
  readonly value: Value;
}

export interface ColumnReference<T = Value> extends Typed<T> {
  readonly kind: "column";
  readonly id: number;
  /** It belongs to the query around the subquery that mentions it. */
  readonly outer?: boolean;
  /** As JSON, where the way that the column was found gives it other metadata than its own. */
  readonly metadata?: string;
}

/** A lambda's parameter. */
export interface Variable<T = Value> extends Typed<T> {
  readonly kind: "variable";
  readonly slot: { value: Value };
  /** Its lambda's depth and its own place there, which equal lambdas share. */
  readonly position: string;
}

/** The operations that Spark's optimizer treats apart from others. */
export type Role =
  | ("and" | "or" | "not" | "isNull" | "isNotNull" | "in" | "like" | "between" | "nullif" | "countIf")
  | ("=" | "<=>" | "<" | "<=" | ">" | ">=" | "+" | "*" | "try+" | "try*")
  | ("cast" | "raise" | "createArray" | "createMap" | "subscript" | "toJson" | "rowId");

export interface Operation<T = Value> extends Typed<T> {
  readonly kind: "operation";
  readonly args: readonly Expr[];
  /** The meaning of the operation, in JavaScript. */
  readonly compile: (args: readonly Thunk[]) => Thunk;
  /** The same in DuckDB, for every input: it never fails, and mentions each argument once. */
  readonly duckdb?: ((...args: string[]) => string) | undefined;
  /** Which arguments Spark is sure to evaluate: all, the first alone, or none (its optimizer may drop them). */
  readonly evaluates: "all" | "first" | "none";
  /** Like IF: Spark keeps a failing constant in a later argument until a row gets there. */
  readonly branches?: boolean | undefined;
  /** It differs from call to call, like uuid(). */
  readonly random?: boolean | undefined;
  readonly role?: Role | undefined;
  /** It calls a Python UDF. */
  readonly python?: PythonSite | undefined;
  /** Spark counts it as a constant. */
  readonly foldable: boolean;
  /**
   * The call as written. Two operations with equal calls are the same expression, as GROUP BY must know.
   * `operands` are what `args` was before any rewriting.
   */
  readonly written?: { readonly name: string; readonly args: readonly Expr[]; readonly operands?: readonly Expr[] };
  /** The name of its rule of nullability, where it is no written call: an aggregate's last step, or an operator's. */
  readonly standsFor?: string | undefined;
  readonly span?: Origin | undefined;
}

export interface SortKey {
  readonly expr: Expr;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

export interface Window {
  readonly partitionBy: readonly Expr[];
  readonly orderBy: readonly SortKey[];
  /** In DuckDB's SQL; absent for functions that take no frame. */
  readonly frame?: string | undefined;
  /** The frame counts rows, so tied rows get different answers. */
  readonly splitsTies: boolean;
}

/** One of DuckDB's aggregate or window functions. */
export interface Aggregation<T = Value> extends Typed<T> {
  readonly kind: "aggregation";
  readonly name: string;
  readonly args: readonly Expr[];
  readonly distinct: boolean;
  readonly filter?: Expr | undefined;
  /** The name of its rule of nullability, where that is not its own. */
  readonly standsFor?: string;
  readonly ignoreNulls?: boolean | undefined;
  /** What the result owes to the order of rows: it follows it, or Spark jumbles the rows even when that is known. */
  readonly order?: "followed" | "jumbled" | undefined;
  /** A list that stands for Spark's first or last, which keeps only one value. */
  readonly picksOne?: boolean;
  readonly window?: Window | undefined;
}

export interface Subquery<T = Value> extends Typed<T> {
  readonly kind: "subquery";
  /** `value` needs a plan of at most one row; `in` looks for its one argument. */
  readonly form: "exists" | "value" | "in";
  readonly args: readonly Expr[];
  readonly plan: Plan;
}

/** A resolved, typed expression. */
export type Expr<T = Value> =
  Constant<T> | ColumnReference<T> | Variable<T> | Operation<T> | Aggregation<T> | Subquery<T>;

export const isFoldable = (expr: Expr): boolean =>
  expr.kind === "constant" || (expr.kind === "operation" && expr.foldable);

export const isRandom = (expr: Expr): boolean => expr.kind === "operation" && expr.random === true;

export const roleOf = (expr: Expr): Role | undefined => (expr.kind === "operation" ? expr.role : undefined);

export function childrenOf(expr: Expr): readonly Expr[] {
  if (expr.kind === "operation" || expr.kind === "subquery") return expr.args;
  if (expr.kind !== "aggregation") return [];
  const { args, filter, window } = expr;
  const keys = window ? [...window.partitionBy, ...window.orderBy.map((key) => key.expr)] : [];
  return [...args, ...(filter ? [filter] : []), ...keys];
}

/** Every node that passes the test, outermost first. It does not look inside a subquery's plan. */
export function findAll<Found extends Expr>(exprs: readonly Expr[], test: (expr: Expr) => expr is Found): Found[];
export function findAll(exprs: readonly Expr[], test: (expr: Expr) => boolean): Expr[];
export function findAll(exprs: readonly Expr[], test: (expr: Expr) => boolean): Expr[] {
  const seen = new Set(exprs);
  const found: Expr[] = [];
  for (const expr of seen) {
    if (test(expr)) found.push(expr);
    for (const child of childrenOf(expr)) seen.add(child);
  }
  return found;
}

export const contains = (expr: Expr, test: (expr: Expr) => boolean): boolean => findAll([expr], test).length > 0;

/** Whether it needs more than constants: a column, a lambda's parameter, an aggregate or a subquery. */
export const readsInput = (expr: Expr): boolean =>
  contains(expr, ({ kind }) => kind !== "operation" && kind !== "constant");

export const columnsIn = (exprs: readonly Expr[]): ColumnReference[] =>
  findAll(exprs, (expr) => expr.kind === "column");

export const readsOuterColumn = (expr: Expr): boolean => columnsIn([expr]).some(({ outer }) => outer);

export const hasSubqueryOrRandom = (expr: Expr): boolean =>
  contains(expr, (part) => part.kind === "subquery" || isRandom(part));

export function mapChildren(expr: Expr, change: (child: Expr) => Expr): Expr {
  if (expr.kind !== "operation" && expr.kind !== "subquery" && expr.kind !== "aggregation") return expr;
  const args = expr.args.map(change);
  if (expr.kind !== "aggregation") return args.every((arg, i) => arg === expr.args[i]) ? expr : { ...expr, args };
  const window = expr.window && {
    ...expr.window,
    partitionBy: expr.window.partitionBy.map(change),
    orderBy: expr.window.orderBy.map((key) => ({ ...key, expr: change(key.expr) })),
  };
  return { ...expr, args, filter: expr.filter && change(expr.filter), window };
}

/** A rewriter that replaces, from the top down, each node for which `replace` gives something. Shared nodes stay shared. */
export function rewriter(replace: (expr: Expr) => Expr | undefined): (expr: Expr) => Expr {
  const done = new Map<Expr, Expr>();
  const rewrite = (expr: Expr): Expr => {
    const result = done.get(expr) ?? replace(expr) ?? mapChildren(expr, rewrite);
    done.set(expr, result);
    return result;
  };
  return rewrite;
}
