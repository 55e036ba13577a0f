import type { Call as CallNode } from "../../../../logical/expressions.js";
import type { OperatorOf } from "../../../../logical/operators.js";
import type { ArrayType, StructType } from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import { contains, type Expr, readsOuterColumn } from "../../expressions/expression.js";
import { at, raise, refuse } from "../../expressions/failures.js";
import { eager, valuesAre } from "../../expressions/operations.js";
import { findFunction } from "../../functions/function-table.js";
import { fieldAt } from "../../functions/primitives.js";
import { computed, extend } from "../../plan/build.js";
import { type Column, newColumn, newColumns, type Plan, reference } from "../../plan/plan.js";
import { becomesJoin } from "../../plan/properties.js";
import { resolveScalar } from "../expressions/calls.js";
import { checkRowWise } from "../expressions/grouping-calls.js";
import type { Generator } from "../names/groups.js";
import { type Environment, qualified, type Resolved, resolveInput, type Scope } from "../names/scope.js";

export const isGenerator = (call: CallNode): boolean => findFunction(call.name)?.kind === "generator";

export function resolveGenerator(
  call: CallNode,
  names: readonly string[],
  outer: boolean,
  scope: Scope,
  definition = findFunction(call.name),
): Generator {
  return at(call.origin, () => {
    const { name } = call;
    if (definition?.kind !== "generator") return refuse(`${name} as a source of rows`);
    const found = valuesAre<Value[]>(resolveScalar(definition, call, scope));
    if (contains(found, becomesJoin)) refuse(`EXISTS, IN or a correlated subquery in ${name}`);
    const { fields } = (found.type as ArrayType).element as StructType;
    if (names.length > 0 && names.length !== fields.length) {
      raise(
        "UDTF_ALIAS_NUMBER_MISMATCH",
        `${name} gives ${fields.length} columns, but ${names.length} names are given.`,
      );
    }
    const rows =
      outer || name.endsWith("_outer")
        ? eager(found.type, [found], (all) => (all?.length ? all : [null]), { standsFor: "outer" })
        : found;
    return { rows, columns: newColumns(fields.map((field, i) => ({ ...field, name: names[i] ?? field.name }))) };
  });
}

/** The plan with a row for each element of the array. */
export function unnest(
  plan: Plan,
  array: Expr,
  element = newColumn("", (array.type as ArrayType).element),
): [Plan, Column] {
  const item = computed(array);
  return [
    { kind: "unnest", input: extend(plan, [item]), array: item.column, element, output: [...plan.output, element] },
    element,
  ];
}

export function generate(input: Plan, { rows, columns }: Generator): Plan {
  // ValidateSubqueryExpression allows the outer row only in a generator that passes no column on.
  if (input.output.length > 0 && readsOuterColumn(rows)) refuse("a generator that reads the outer row beside a table");
  const [plan, element] = unnest(input, rows);
  return extend(
    plan,
    columns.map((column, i) => ({ column, expr: fieldAt(reference(element), i) })),
  );
}

export function resolveGenerate(node: OperatorOf<"generate">, environment: Environment): Resolved {
  const { plan, columns } = resolveInput(node.input, environment);
  const generator = resolveGenerator(node.generator, node.columns, node.outer, { environment, columns });
  checkRowWise(generator.rows, "LATERAL VIEW");
  return { plan: generate(plan, generator), columns: [...columns, ...qualified(generator.columns, [node.qualifier])] };
}
