import type { OperatorOf } from "../../../../logical/operators.js";
import { holdsType } from "../../../../types/data-types.js";
import { raise } from "../../expressions/failures.js";
import { groupable } from "../../functions/primitives.js";
import { computed, project } from "../../plan/build.js";
import { type Column, reference } from "../../plan/plan.js";
import type { Environment, Resolved } from "../names/scope.js";
import { shown } from "../names/scope.js";

/** For DISTINCT, UNION, INTERSECT and EXCEPT. */
export function checkComparable(columns: readonly Column[]): void {
  const map = columns.find((column) => holdsType(column.type, ({ kind }) => kind === "map"));
  if (map)
    raise(
      "UNSUPPORTED_FEATURE.SET_OPERATION_ON_MAP_TYPE",
      `Rows cannot be compared, because the column ${map.name} holds a map.`,
    );
}

export function resolveDistinct(node: OperatorOf<"distinct">, environment: Environment): Resolved {
  const input = environment.resolve(node.input, environment);
  const [{ plan }, columns] = [input, shown(input)];
  checkComparable(columns);
  const items = new Map(columns.map((column) => [column.id, computed(groupable(reference(column)))]));
  const keys = [...items.values()].map((item) => item.column);
  return {
    plan: { kind: "aggregate", input: project(plan, [...items.values()]), keys, items: [], output: keys },
    columns: [
      ...columns.map((column) => ({ ...column, id: items.get(column.id)?.column.id ?? column.id })),
      ...input.columns.filter((column) => column.hidden).map((column) => ({ ...column, mayBeLost: true })),
    ],
  };
}
