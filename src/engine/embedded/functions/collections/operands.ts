import {
  type ArrayType,
  arrayOf,
  type DataType,
  holdsType,
  INT,
  mapOf,
  sameType,
  typeText,
} from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import { isAnsiInterval, mayGiveNull, tightestType, widerType } from "../../expressions/common-type.js";
import type { Context } from "../../expressions/context.js";
import type { Expr } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { valuesAre } from "../../expressions/operations.js";
import { int, type Parameter } from "../../expressions/parameters.js";
import { cast } from "../cast/cast.js";
import type { Call } from "../definition.js";

export type List = readonly Value[];

export const elementOf = (array: Expr): DataType => (array.type as ArrayType).element;

export function mismatch({ name, args }: Call, problem: string): never {
  const types = args.map((arg) => typeText(arg.type)).join(", ");
  return raise(`DATATYPE_MISMATCH.${problem}`, `${name} does not take (${types}).`);
}

/** For the functions that cast nothing, not even a null. */
export const asItIs = <T extends Value>(parameter: Parameter<T>): Parameter<T> => ({
  ...parameter,
  convert: () => undefined,
});

/** A place in an array: an int, or something narrower. */
export const position: Parameter<number> = {
  ...int,
  convert: ({ kind }) => (kind === "tinyint" || kind === "smallint" ? INT : undefined),
};

const MAX_LENGTH = 5_000_000;
const SPARK_MAX_LENGTH = 2 ** 31 - 16;

/** The length of an array about to be made. */
export function checkedLength(length: number): number {
  if (length > SPARK_MAX_LENGTH) {
    raise("COLLECTION_SIZE_LIMIT_EXCEEDED.PARAMETER", `An array cannot hold ${length} elements.`);
  }
  return length > MAX_LENGTH ? refuse(`an array of more than ${MAX_LENGTH} elements`) : length;
}

type Meet = (a: DataType, b: DataType, context: Context) => DataType | undefined;

/** The type in which `array_contains` and `map_contains_key` compare. */
export const widerWithoutText: Meet = (a, b, context) => widerType([a, b], context, false);

/** An array and an element, or a map and a key, cast to agree. */
export function meetTypes(
  call: Call,
  base: Expr,
  item: Expr,
  problem: string,
  meet: Meet = tightestType,
): { collection: Expr<List>; item: Expr } {
  const own = base.type.kind === "map" ? base.type.key : elementOf(base);
  // These functions keep the rules from before ANSI mode for finding the type.
  const type = meet(own, item.type, { ...call.context, ansi: false }) ?? mismatch(call, problem);
  const whole = base.type.kind === "map" ? mapOf(type, base.type.value) : arrayOf(type);
  return { collection: valuesAre(castImplicitly(call, base, whole)), item: castImplicitly(call, item, type) };
}

function mayGainNulls(from: DataType, to: DataType): boolean {
  if (from.kind === "map" && to.kind === "map") return mayGiveNull(from.key, to.key);
  if (from.kind !== "array" || to.kind !== "array") return false;
  return mayGiveNull(from.element, to.element) || mayGainNulls(from.element, to.element);
}

/** Spark never widens an interval unasked, and whether it widens a struct or an array hangs on which parts may be null. */
export function castImplicitly({ context }: Call, arg: Expr, type: DataType): Expr {
  const inner = type.kind === "array" ? type.element : type;
  const from = arg.type.kind === "array" ? arg.type.element : arg.type;
  if (
    from.kind !== "void" &&
    !sameType(from, inner) &&
    (holdsType(inner, (part) => part.kind === "struct" || isAnsiInterval(part)) ||
      (!context.ansi && mayGainNulls(arg.type, type)))
  ) {
    refuse(`the implicit cast of ${typeText(arg.type)} to ${typeText(type)}`);
  }
  return cast(arg, type, context);
}
