import type { Value } from "../../../../table/table.js";
import { type ArrayType, arrayOf, type DataType, mapOf, typeText } from "../../../../table/types.js";
import { tightestType } from "../../expressions/common-type.js";
import type { Expr } from "../../expressions/expression.js";
import { raise } from "../../expressions/failures.js";
import { valuesAre } from "../../expressions/operations.js";
import { isOrderable } from "../../expressions/ordering.js";
import { cast } from "../cast/cast.js";
import type { Call } from "../definition.js";

export type List = readonly Value[];

export const elementOf = (array: Expr): DataType => (array.type as ArrayType).element;

export function mismatch({ name, args }: Call, problem: string): never {
  const types = args.map((arg) => typeText(arg.type)).join(", ");
  return raise(`DATATYPE_MISMATCH.${problem}`, `${name} does not take (${types}).`);
}

export function checkOrderable({ name }: Call, type: DataType): void {
  if (isOrderable(type)) return;
  raise("DATATYPE_MISMATCH.INVALID_ORDERING_TYPE", `${name} cannot compare values of type ${typeText(type)}.`);
}

/** An array and an element, or a map and a key, cast to agree. */
export function meetTypes(call: Call, base: Expr, item: Expr, problem: string): { collection: Expr<List>; item: Expr } {
  const { context } = call;
  const own = base.type.kind === "map" ? base.type.key : elementOf(base);
  const type = tightestType(own, item.type, context) ?? mismatch(call, problem);
  const whole = base.type.kind === "map" ? mapOf(type, base.type.value) : arrayOf(type);
  return { collection: valuesAre(cast(base, whole, context)), item: cast(item, type, context) };
}
