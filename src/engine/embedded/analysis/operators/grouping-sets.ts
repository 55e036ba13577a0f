import { BIGINT, INT } from "../../../../types/data-types.js";
import type { Expr, Operation } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { constant } from "../../expressions/operations.js";
import { bitAt } from "../../functions/primitives.js";
import { computed, project, unionAll } from "../../plan/build.js";
import { type Column, newColumn, newColumns, type Plan, reference } from "../../plan/plan.js";

/** grouping() or grouping_id(), given the place of each of its arguments among the keys. */
export function groupingValue(call: Operation, places: readonly number[], keyCount: number, id: Column): Expr {
  if (call.written?.name === "grouping_id") {
    const allKeys = places.length === keyCount && places.every((place, i) => place === i);
    if (places.length > 0 && !allKeys)
      raise("GROUPING_ID_COLUMN_MISMATCH", "grouping_id takes all the grouping columns, in order.");
    return reference(id);
  }
  const [place = -1] = places;
  if (place < 0) raise("GROUPING_COLUMN_MISMATCH", "grouping takes one of the grouping columns.");
  return bitAt(reference(id), keyCount - 1 - place);
}

/**
 * A copy of each row for each set, with the keys outside the set null. Its columns are the input's, then the keys,
 * then grouping_id, then the set's number, which keeps equal sets apart.
 */
export function expand(
  input: Plan,
  keys: readonly Column[],
  sets: readonly (readonly number[])[],
): { plan: Plan; keys: Column[]; id: Column; set: Column } {
  if (keys.length > 62) refuse("more than 62 keys in grouping sets");
  const copies = sets.map((set, number) => {
    const id = keys.reduce((bits, _, i) => (bits << 1n) | (set.includes(i) ? 0n : 1n), 0n);
    const values = keys.map((key, i) => (set.includes(i) ? reference(key) : constant(key.type, null)));
    const exprs = [...input.output.map(reference), ...values, constant(BIGINT, id), constant(INT, number)];
    return project(
      input,
      exprs.map((expr) => computed(expr)),
    );
  });
  const added = { keys: newColumns(keys), id: newColumn("", BIGINT), set: newColumn("", INT) };
  return { ...added, plan: unionAll(copies, [...input.output, ...added.keys, added.id, added.set]) };
}
