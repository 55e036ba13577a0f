import type * as ast from "../../../sql/ast.js";
import { BIGINT, INT, TINYINT } from "../../../table/types.js";
import type { Expr, Operation } from "../expressions/expression.js";
import { raise, refuse } from "../expressions/failures.js";
import { constant, eager, strict, valuesAre } from "../expressions/operations.js";
import { checkArity } from "../functions/arguments.js";
import type { Call } from "../functions/definition.js";
import { computed, project, unionAll } from "../plan/build.js";
import { type Column, newColumn, newColumns, type Plan, reference } from "../plan/plan.js";

type Sets = readonly (readonly ast.Expression[])[];
type Element = Extract<ast.GroupingElement, { kind: "groupingSets" }>["elements"][number];

const MAX_SETS = 1024;

function setsOf(element: Element): Sets {
  switch (element.kind) {
    case "rollup":
      return Array.from({ length: element.sets.length + 1 }, (_, i) =>
        element.sets.slice(0, element.sets.length - i).flat(),
      );
    case "cube":
      return element.sets.reduce<Sets>((sets, set) => product(sets, [set, []]), [[]]);
    case "groupingSets":
      return element.elements.flatMap(setsOf);
    case "set":
      return [element.items];
    default:
      return [[element]];
  }
}

function product(a: Sets, b: Sets): Sets {
  if (a.length * b.length > MAX_SETS) refuse(`more than ${MAX_SETS} grouping sets`);
  return a.flatMap((first) => b.map((second) => [...first, ...second]));
}

const isExpression = (element: ast.GroupingElement): element is ast.Expression =>
  element.kind !== "rollup" && element.kind !== "cube" && element.kind !== "groupingSets";

/** The keys in the order that grouping_id counts them, repeats included, and the sets if there is more than a plain list. */
export function groupingSetsOf({ elements, suffix, start, end }: ast.GroupBy): {
  keys: readonly ast.Expression[];
  sets?: Sets;
} {
  const plain = elements.filter(isExpression);
  if (suffix === undefined && plain.length === elements.length) return { keys: plain };
  if (suffix === undefined) {
    const keys = elements.flatMap((element) => ("sets" in element ? element.sets : setsOf(element)).flat());
    return { keys, sets: elements.map(setsOf).reduce(product) };
  }
  if (plain.length < elements.length) refuse("ROLLUP, CUBE or GROUPING SETS on top of another");
  if (typeof suffix === "string")
    return { keys: plain, sets: setsOf({ kind: suffix, start, end, sets: plain.map((key) => [key]) }) };
  const sets = setsOf(suffix);
  return { keys: plain.length > 0 ? plain : sets.flat(), sets };
}

/** Stands for grouping() or grouping_id() until the keys are known. */
export function groupingPlaceholder(call: Call): Expr {
  if (call.name === "grouping") checkArity(call, 1);
  const texts = call.args.map((arg) => arg.text);
  return {
    ...eager(call.name === "grouping" ? TINYINT : BIGINT, call.args, () => null, { foldable: false }),
    text: texts.includes(undefined) ? undefined : `${call.name}(${texts.join(", ")})`,
    written: { name: call.name, args: call.args },
  };
}

export const isGroupingCall = (expr: Expr): expr is Operation =>
  expr.kind === "operation" && (expr.written?.name === "grouping" || expr.written?.name === "grouping_id");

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
  const shift = keyCount - 1 - place;
  const duckdb = (sql: string): string => `((${sql} >> ${shift}) & 1)`;
  return strict(TINYINT, [valuesAre<bigint>(reference(id))], (bits) => Number((bits >> BigInt(shift)) & 1n), {
    duckdb,
  });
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
