import type { OperatorOf } from "../../../../logical/operators.js";
import { holdsType, quoteName } from "../../../../types/data-types.js";
import type { Aggregation } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { groupable } from "../../functions/primitives.js";
import { aggregate, computed, kept, project } from "../../plan/build.js";
import { type Column, reference } from "../../plan/plan.js";
import { hasOneRowAtMost } from "../../plan/properties.js";
import { attributeOf } from "../names/frames.js";
import { type Environment, type Resolved, resolveInput, sameName, shown, type VisibleColumn } from "../names/scope.js";

/** For DISTINCT, UNION, INTERSECT and EXCEPT. */
export function checkComparable(columns: readonly Column[]): void {
  const map = columns.find((column) => holdsType(column.type, ({ kind }) => kind === "map"));
  if (map)
    raise(
      "UNSUPPORTED_FEATURE.SET_OPERATION_ON_MAP_TYPE",
      `Rows cannot be compared, because the column ${map.name} holds a map.`,
    );
}

/** Spark's ReplaceDeduplicateWithAggregate, which comes after the schema is settled. */
const firstOf = (column: Column): Aggregation => ({
  kind: "aggregation",
  name: "first",
  standsFor: "itself",
  type: column.type,
  args: [reference(column)],
  distinct: false,
  order: "followed",
});

/** One row for each value of the keys. The other columns are those of the first such row. */
function oneRowEach(input: Resolved, keyColumns: readonly Column[]): Resolved {
  const columns = shown(input);
  checkComparable(keyColumns);
  const keyItems = new Map(keyColumns.map((column) => [column.id, computed(groupable(reference(column)))]));
  const others = [...new Map(columns.filter(({ id }) => !keyItems.has(id)).map((each) => [each.id, each])).values()];
  const firsts = new Map(others.map((column) => [column.id, computed(firstOf(column))]));
  const [keys, items] = [[...keyItems.values()].map((item) => item.column), [...firsts.values()]];
  const rows = project(input.plan, [...keyItems.values(), ...others.map(kept)]);
  const passed = (column: VisibleColumn): VisibleColumn => {
    const id = (keyItems.get(column.id) ?? firsts.get(column.id))?.column.id ?? column.id;
    return { ...column, id, attribute: attributeOf(column) };
  };
  return {
    // OptimizeOneRowPlan drops it from one row, and then computes no column that nothing reads.
    plan: items.length === 0 && hasOneRowAtMost(rows) ? rows : aggregate(rows, keys, items),
    columns: [
      ...columns.map(passed),
      ...input.columns.filter((column) => column.hidden).map((column) => ({ ...column, mayBeLost: true })),
    ],
  };
}

export function resolveDistinct(node: OperatorOf<"distinct">, environment: Environment): Resolved {
  const input = environment.resolve(node.input, environment);
  return oneRowEach(input, shown(input));
}

export function resolveDeduplicate(node: OperatorOf<"deduplicate">, environment: Environment): Resolved {
  const input = resolveInput(node.input, environment);
  const columns = shown(input);
  const named = (key: string): VisibleColumn[] => {
    const found = columns.filter(({ name }) => sameName(name, key));
    return found.length > 0 ? found : refuse(`dropping duplicates by ${quoteName(key)}, which is no column,`);
  };
  const keys = node.keys?.flatMap(named) ?? columns;
  if (keys.length === 0) refuse("dropping the duplicates among rows with no columns");
  // Unlike DISTINCT, it lets a later filter or sort name a column that was dropped before it.
  return { ...oneRowEach(input, keys), below: input.below };
}
