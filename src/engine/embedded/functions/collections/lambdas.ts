import { BOOLEAN, type DataType } from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import type { Expr } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { lazy, neverConstant } from "../../expressions/operations.js";
import type { Parameter } from "../../expressions/parameters.js";
import * as p from "../../expressions/parameters.js";
import { coerce } from "../arguments.js";
import type { Call, Lambda } from "../definition.js";
import { asItIs, type List } from "./operands.js";

export type Apply = (...values: Value[]) => Value;

/** The array or map in this position, which Spark checks before it looks at any lambda. */
export function collectionAt<T extends List>(call: Call, index: number, parameter: Parameter<T>): Expr<T> {
  if (call.lambdaArity(index) !== undefined) refuse(`a lambda where ${call.name} needs ${parameter.label}`);
  return coerce(call, call.args[index] as Expr, asItIs(parameter));
}

export function lambdaAt(call: Call, index: number, parameters: readonly DataType[]): Lambda {
  const arity = call.lambdaArity(index) ?? refuse(`${call.name} with a plain value in place of a lambda`);
  if (arity !== parameters.length) {
    const detail = `The lambda of ${call.name} needs ${parameters.length} parameters, but has ${arity}.`;
    raise("INVALID_LAMBDA_FUNCTION_CALL.NUM_ARGS_MISMATCH", detail);
  }
  return call.lambda(index, parameters);
}

export function predicateAt(call: Call, index: number, parameters: readonly DataType[]): Lambda {
  const lambda = lambdaAt(call, index, parameters);
  return { body: coerce(call, lambda.body, p.uncast(p.exactly(BOOLEAN))), apply: lambda.apply.bind(lambda) };
}

/** An operation on collections that is null if one of them is, and otherwise calls the lambda as it sees fit. */
export function higherOrder<T extends List>(
  type: DataType,
  collections: readonly Expr<T>[],
  lambda: Lambda,
  run: (apply: Apply, ...collections: T[]) => Value,
): Expr {
  const evaluate = (thunks: readonly (() => Value)[]): Value => {
    const values: T[] = [];
    for (const read of thunks.slice(0, -1)) {
      const value = read();
      if (value === null) return null;
      values.push(value as T);
    }
    const body = thunks.at(-1) as () => Value;
    return run((...args) => lambda.apply(body, ...args), ...values);
  };
  return neverConstant(lazy(type, [...collections, lambda.body], evaluate));
}
