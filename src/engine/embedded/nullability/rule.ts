import type { DataType } from "../../../types/data-types.js";
import type { Nullability } from "../../engine.js";
import type { Expr } from "../expressions/expression.js";
import { anyNullable, type Maybe, NOT_NULL, NULLABLE, nullableIf } from "./nullable.js";

/** An argument as the function gets it, after any cast that Spark adds. */
export interface Argument extends Nullability {
  readonly type: DataType;
  readonly expr: Expr;
}

export interface RuleCall {
  readonly type: DataType;
  readonly ansi: Maybe;
  /** What follows the name in `written`, such as a field's number. */
  readonly detail: string | undefined;
  readonly count: number;
  /** Not for a function that takes a lambda. */
  args(): Argument[];
  arg(index: number): Argument;
  /** That of a lambda's body, given that of its parameters. */
  lambda(index: number, ...parameters: Nullability[]): Nullability;
}

/** Spark's `nullable` and `dataType` for one kind of expression. Parts that it leaves out are unknown. */
export type Rule = (call: RuleCall) => Nullability;

/** Each rule with the names that follow it, which spaces separate. */
export type Rules = readonly (readonly [Rule, ...names: string[]])[];

export const always: Rule = () => NULLABLE;
export const never: Rule = () => NOT_NULL;
export const ifAnyArgument: Rule = (call) => nullableIf(anyNullable(call.args()));
export const likeFirstArgument: Rule = (call) => call.arg(0);
