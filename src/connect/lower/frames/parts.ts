import type { Expression } from "../../../logical/expressions.js";
import type { Origin } from "../../../logical/node.js";
import type { Operator } from "../../../logical/operators.js";
import type { Wire } from "../../../protocol/messages.js";
import { type DataType, type Field, typeText } from "../../../types/data-types.js";
import type { Value } from "../../../types/values.js";
import type { Lowering } from "../lowering.js";

export const valueLiteral = (type: DataType, value: Value, origin: Origin): Expression => ({
  kind: "literal",
  origin,
  literal: { kind: "value", type, value },
});

/** The input's column at a place, from 0. In a select list it stays the same column, under the same name. */
export const columnAt = ({ name }: Pick<Field, "name">, position: number, origin: Origin): Expression => ({
  kind: "column",
  origin,
  name: [name],
  position,
});

/** What every operator of one input has. */
export const over = async (
  { input }: { readonly input?: Wire.Relation },
  lowering: Lowering,
): Promise<{ origin: Origin; input: Operator }> => ({ origin: lowering.origin, input: await lowering.relation(input) });

/** Spark takes a bare int among the keys of a sort or of groupBy for a place in the select list, as SQL does. */
export const asOrdinal = (wire: Wire.Expression | undefined, { origin }: Lowering): Expression | undefined =>
  wire?.literal?.integer === undefined ? undefined : { kind: "ordinal", origin, position: wire.literal.integer };

export const castTo = (type: DataType, operand: Expression, lenient = false): Expression => ({
  kind: "cast",
  origin: operand.origin,
  operand,
  type: { text: typeText(type), origin: operand.origin },
  lenient,
});

export function sortedBy(expression: Expression, input: Operator): Operator {
  const { origin } = expression;
  return {
    kind: "sort",
    origin,
    input,
    global: true,
    keys: [{ origin, expression, descending: false, nullsFirst: true }],
  };
}
