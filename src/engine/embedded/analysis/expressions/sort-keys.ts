import type { SortOrder } from "../../../../logical/expressions.js";
import { arrayOf, BOOLEAN, type DataType, isNested, structOf, typeText } from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import type { Expr, SortKey } from "../../expressions/expression.js";
import { at, raise } from "../../expressions/failures.js";
import { strict } from "../../expressions/operations.js";
import { isOrderable } from "../../expressions/ordering.js";

/** `expr` is the order's expression, resolved. */
export function sortKey({ origin, descending, nullsFirst }: SortOrder, expr: Expr): SortKey {
  if (!isOrderable(expr.type)) {
    at(origin, () =>
      raise("DATATYPE_MISMATCH.INVALID_ORDERING_TYPE", `Values of type ${typeText(expr.type)} cannot be sorted.`),
    );
  }
  return { expr, descending, nullsFirst };
}

const flagged = (type: DataType): DataType =>
  structOf([
    { name: "", type: BOOLEAN },
    { name: "", type: sortableType(type) },
  ]);

function sortableType(type: DataType): DataType {
  if (type.kind === "array") return arrayOf(flagged(type.element));
  return type.kind === "struct"
    ? structOf(type.fields.map((field) => ({ name: "", type: flagged(field.type) })))
    : type;
}

const sortableValue = (value: Value): Value =>
  Array.isArray(value) ? value.map((part) => [part !== null, sortableValue(part)]) : value;

/** The key in a form that DuckDB sorts as Spark does: inside an array or a struct, it would put nulls last. */
export function sortable(key: SortKey): SortKey {
  const { expr } = key;
  if (!isNested(expr.type)) return key;
  return {
    ...key,
    expr: { ...strict(sortableType(expr.type), [expr], sortableValue), written: { name: "sortable", args: [expr] } },
  };
}
