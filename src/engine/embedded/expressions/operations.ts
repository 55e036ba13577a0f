import type { DataType } from "../../../types/data-types.js";
import type { Value } from "../../../types/values.js";
import { type Constant, type Expr, isFoldable, type Operation, type Thunk } from "./expression.js";
import { eitherOf, uncertain } from "./failures.js";

type ValuesOf<Args> = { [K in keyof Args]: Args[K] extends Expr<infer T> ? T : never };
type NullableValuesOf<Args> = { [K in keyof Args]: Args[K] extends Expr<infer T> ? T | null : never };
type ThunksOf<Args> = { [K in keyof Args]: Args[K] extends Expr<infer T extends Value> ? Thunk<T> : never };

export type OperationOptions = Partial<
  Pick<Operation, "duckdb" | "evaluates" | "branches" | "random" | "role" | "standsFor">
>;

export const constant = <T extends Value>(type: DataType, value: T | null): Constant<T> => ({
  kind: "constant",
  type,
  value,
});

/** States the JavaScript type of an expression's values, once its Spark type has been checked. */
export const valuesAre = <T extends Value>(expr: Expr): Expr<T> => expr as Expr<T>;

/** An operation that decides which arguments to evaluate, and when. A thunk may be called only once a row. */
export function lazy<const Args extends readonly Expr[], T extends Value = Value>(
  type: DataType,
  args: Args,
  run: (args: ThunksOf<Args>) => T | null,
  options: OperationOptions = {},
): Operation<T> {
  return {
    kind: "operation",
    type,
    args,
    compile: (thunks) => () => run(thunks as ThunksOf<Args>),
    evaluates: "first",
    foldable: !options.random && options.role !== "raise" && args.every(isFoldable),
    ...options,
  };
}

/** An operation that evaluates every argument and sees their nulls. */
export function eager<const Args extends readonly Expr[], T extends Value = Value>(
  type: DataType,
  args: Args,
  run: (...values: NullableValuesOf<Args>) => T | null,
  options: OperationOptions = {},
): Operation<T> {
  const call = run as unknown as (...values: Value[]) => T | null;
  const all: readonly Expr[] = args;
  return lazy(type, all, (thunks) => call(...thunks.map((thunk) => thunk())), { evaluates: "all", ...options });
}

/** An operation that is null when any argument is. */
export function strict<const Args extends readonly Expr[], T extends Value = Value>(
  type: DataType,
  args: Args,
  run: (...values: ValuesOf<Args>) => T | null,
  options: OperationOptions = {},
): Operation<T> {
  const call = run as unknown as (...values: Value[]) => T | null;
  const all: readonly Expr[] = args;
  const evaluate = (thunks: readonly Thunk[]): T | null => {
    const values: Value[] = [];
    let failure: unknown;
    for (const thunk of thunks) {
      try {
        values.push(thunk());
      } catch (error) {
        // Spark folds constants from left to right, and computes first what columns have in common.
        failure = failure && !all.every(isFoldable) ? eitherOf(failure, error) : (failure ?? error);
      }
    }
    const hasNull = values.includes(null);
    // Spark may find the null first and skip the argument that fails.
    if (failure) throw hasNull ? uncertain(failure) : failure;
    return hasNull ? null : call(...values);
  };
  return lazy(type, all, evaluate, { evaluates: "all", ...options });
}

/** An operation that changes nothing. */
export const identity = (expr: Expr): Operation => eager(expr.type, [expr], (value) => value, { duckdb: (sql) => sql });

/** For what Spark's analyzer takes for no constant, whatever its arguments: most often a RuntimeReplaceable. */
export const neverConstant = <E extends Expr>(expr: E): E | Operation =>
  isFoldable(expr) ? { ...identity(expr), foldable: false } : expr;

/** Names the rule of nullability for an operation that is no written call. */
export const standingFor = <T>(standsFor: string, expr: Expr<T>): Expr<T> =>
  expr.kind === "operation" ? { ...expr, standsFor } : expr;
