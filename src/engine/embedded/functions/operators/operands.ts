import { PredictedError } from "../../../../errors.js";
import { type DataType, DOUBLE, decimal, isFloating, isIntegral, typeText } from "../../../../types/data-types.js";
import { absolute } from "../../../../types/decimal.js";
import type { Value } from "../../../../types/values.js";
import { decimalFor, tightestType, widerType } from "../../expressions/common-type.js";
import type { Expr, Thunk } from "../../expressions/expression.js";
import { eitherOf, raise, refuse, uncertain } from "../../expressions/failures.js";
import { checkArity } from "../arguments.js";
import { cast } from "../cast/cast.js";
import type { Call } from "../definition.js";

export type Pair = [Expr, Expr];

export function pairOf(call: Call): Pair {
  checkArity(call, 2);
  const unknown = call.args.find((arg) => arg.type.kind === "other");
  if (unknown) refuse(`${call.name} on a value of type ${typeText(unknown.type)}`);
  return [call.args[0] as Expr, call.args[1] as Expr];
}

export const castBoth = (call: Call, [left, right]: Pair, type: DataType | undefined): Pair =>
  type ? [cast(left, type, call.context), cast(right, type, call.context)] : [left, right];

/** In ANSI mode, text beside another value is cast for every binary operator alike. */
export function promoteAnsiText(call: Call, pair: Pair): Pair {
  const types = pair.map((side) => side.type);
  return types.some(({ kind }) => kind === "string") ? castBoth(call, pair, widerType(types, call.context)) : pair;
}

/** A whole number beside a decimal becomes one, with just the digits it needs if it is a literal. */
export function meetDecimal(call: Call, pair: Pair): Pair {
  if (!pair.some((side) => side.type.kind === "decimal")) return pair;
  if (pair.some((side) => isFloating(side.type))) {
    return pair.map((side) => (side.type.kind === "decimal" ? cast(side, DOUBLE, call.context) : side)) as Pair;
  }
  return pair.map((side) => {
    if (!isIntegral(side.type)) return side;
    const literal = side.kind === "constant" && side.type.kind !== "tinyint" ? side.value : null;
    const type = literal === null ? decimalFor(side.type) : decimal(`${absolute(BigInt(literal as number))}`.length, 0);
    return cast(side, type, call.context);
  }) as Pair;
}

export const differentTypes = (call: Call, [left, right]: Pair): never =>
  raise(
    "DATATYPE_MISMATCH.BINARY_OP_DIFF_TYPES",
    `${call.name} cannot combine ${typeText(left.type)} with ${typeText(right.type)}.`,
  );

/** Both sides in one type that the operator accepts; two decimals may still differ. Two nulls become `usual`. */
export function settle(call: Call, pair: Pair, accepts: (type: DataType) => boolean, usual: DataType): Pair {
  const [a, b] = [pair[0].type, pair[1].type];
  if (a.kind === "decimal" && b.kind === "decimal" && accepts(a)) return pair;
  const common = a.kind === "void" && b.kind === "void" ? usual : tightestType(a, b, call.context);
  if (common && accepts(common)) return castBoth(call, pair, common);
  if (typeText(a).toLowerCase() !== typeText(b).toLowerCase()) differentTypes(call, pair);
  return raise("DATATYPE_MISMATCH.BINARY_OP_WRONG_TYPE", `${call.name} does not work on ${typeText(a)}.`);
}

/** The thunk's value, or the error of Spark's that it raises. */
export function attempt<T extends Value>(thunk: Thunk<T>): T | null | PredictedError {
  try {
    return thunk();
  } catch (error) {
    if (error instanceof PredictedError) return error;
    throw error;
  }
}

/** Evaluates both sides. When one fails, Spark may still get by on the other if that `settles` the result. */
export function bothValues(
  left: Thunk,
  right: Thunk,
  settles: (value: Value, side: number) => boolean,
): [Value, Value] {
  const [a, b] = [attempt(left), attempt(right)];
  if (a instanceof PredictedError) {
    if (b instanceof PredictedError) throw eitherOf(a, b);
    throw settles(b, 1) ? uncertain(a) : a;
  }
  if (b instanceof PredictedError) throw settles(a, 0) ? uncertain(b) : b;
  return [a, b];
}

/** At times Spark writes NULL in place of an operand that has no type, so the name is then not known. */
export const hidesUntyped = ({ args }: Call): boolean =>
  args.some(({ type, text }) => type.kind === "void" && text !== "NULL");

export const infix =
  (symbol: string) =>
  ([left, right]: readonly string[], call: Call): string | undefined =>
    hidesUntyped(call) ? undefined : `(${left} ${symbol} ${right})`;

export const duckdbInfix =
  (symbol: string) =>
  (left: string, right: string): string =>
    `(${left} ${symbol} ${right})`;

export const asCalled = (args: readonly string[], call: Call): string | undefined =>
  hidesUntyped(call) ? undefined : `${call.name}(${args.join(", ")})`;
