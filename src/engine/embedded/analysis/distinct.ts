import type { Value } from "../../../table/table.js";
import { holdsType, isFloating, typeText } from "../../../table/types.js";
import type { Expr } from "../expressions/expression.js";
import { raise, refuse } from "../expressions/failures.js";
import { strict } from "../expressions/operations.js";
import { isOrderable } from "../expressions/ordering.js";
import { computed, project } from "../plan/build.js";
import { type Column, reference } from "../plan/plan.js";
import type { Source } from "./scope.js";

const withoutNegativeZero = (value: Value): Value =>
  Array.isArray(value) ? value.map(withoutNegativeZero) : value === 0 ? 0 : value;

/** The expression as a key of a group: Spark shows -0.0 there as 0.0. */
export function groupable(expr: Expr): Expr {
  if (!isOrderable(expr.type)) refuse(`grouping by ${typeText(expr.type)}`);
  if (!holdsType(expr.type, isFloating)) return expr;
  return strict(expr.type, [expr], withoutNegativeZero, {
    duckdb: isFloating(expr.type) ? (sql) => `(${sql} + 0.0)` : undefined,
  });
}

/** For DISTINCT, UNION, INTERSECT and EXCEPT. */
export function checkComparable(columns: readonly Column[]): void {
  const map = columns.find((column) => holdsType(column.type, ({ kind }) => kind === "map"));
  if (map)
    raise(
      "UNSUPPORTED_FEATURE.SET_OPERATION_ON_MAP_TYPE",
      `Rows cannot be compared, because the column ${map.name} holds a map.`,
    );
}

export function distinctRows({ plan, columns }: Source): Source {
  checkComparable(columns);
  const items = new Map(columns.map((column) => [column.id, computed(groupable(reference(column)))]));
  const keys = [...items.values()].map((item) => item.column);
  return {
    plan: { kind: "aggregate", input: project(plan, [...items.values()]), keys, items: [], output: keys },
    columns: columns.map((column) => ({ ...column, id: items.get(column.id)?.column.id ?? column.id })),
  };
}
