import type { NamedExpression } from "../../../../logical/expressions.js";
import type { Name } from "../../../../logical/node.js";
import type { OperatorOf } from "../../../../logical/operators.js";
import {
  type DataType,
  type Field,
  isNested,
  isNumeric,
  STRING,
  sameType,
  VOID,
} from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import { mayGiveNull } from "../../expressions/common-type.js";
import { evaluate } from "../../expressions/evaluate.js";
import {
  columnsIn,
  contains,
  type Expr,
  findAll,
  hasSubqueryOrRandom,
  isFoldable,
} from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { constant } from "../../expressions/operations.js";
import { compareValues } from "../../expressions/ordering.js";
import { tentatively } from "../../expressions/tentative.js";
import { cast } from "../../functions/cast/cast.js";
import { invoke } from "../../functions/invoke.js";
import { computed, project } from "../../plan/build.js";
import { type Plan, reference } from "../../plan/plan.js";
import { resolveConstant } from "../expressions/constants.js";
import { checkRowWise } from "../expressions/grouping-calls.js";
import { isAggregate, isWindowed } from "../expressions/hoisting.js";
import { resolveExpression } from "../expressions/resolve-expression.js";
import { resolveName } from "../names/columns.js";
import { attributeOf } from "../names/frames.js";
import { type Environment, type Resolved, resolvedAs, resolveInput, type Scope, shown } from "../names/scope.js";
import { groupRows } from "./groups.js";
import { separateItems } from "./select-list.js";

const ungrouped = (): never => refuse("a column outside an aggregate in PIVOT");

export function plainColumn(name: Name, scope: Scope): Expr {
  const column = resolveName(name, scope);
  return column.kind === "column" && !column.outer ? column : refuse("anything but a plain column in PIVOT or UNPIVOT");
}

function checkKey(key: Expr): void {
  checkRowWise(key, "a pivot");
  if (hasSubqueryOrRandom(key)) refuse("a subquery or a random value as a key of a pivot");
}

/** Spark's answer for any other cast of a nested value hangs on which of its parts may be null. */
function fitsSurely(from: DataType, to: DataType): boolean {
  if (from.kind !== "struct" || to.kind !== "struct") return sameType(from, to);
  const fits = ({ type }: Field, i: number): boolean => {
    const wanted = to.fields[i]?.type ?? VOID;
    return isNested(wanted) ? sameType(type, wanted) : !mayGiveNull(type, wanted);
  };
  return from.fields.length === to.fields.length && from.fields.every(fits);
}

function pivotValue(item: NamedExpression, key: Expr, environment: Environment): { name: string; value: Value } {
  const { context } = environment;
  const written = resolveConstant(item.expression, environment, "PIVOT");
  if (isNested(key.type) && !fitsSurely(written.type, key.type))
    refuse("a pivot value of another type than its column");
  const value = evaluate(cast(written, key.type, context, "try"));
  if (value === null && evaluate(written) !== null) refuse("a pivot value that its column cannot hold");
  if (Number.isNaN(value)) refuse("NaN as a pivot value");
  const text = isNested(written.type) ? undefined : (evaluate(cast(written, STRING, context)) ?? "null");
  return {
    value,
    name: item.alias ?? (text as string | undefined) ?? refuse("the name of this pivot column (give it an alias)"),
  };
}

export function resolvePivot(node: OperatorOf<"pivot">, environment: Environment): Resolved {
  const input = resolveInput(node.input, environment);
  const { context } = environment;
  const scope: Scope = { environment, columns: input.columns };
  const parts = node.keys.map((part) =>
    part.kind === "column" && !node.groups ? plainColumn(part.name, scope) : resolveExpression(part, scope),
  );
  for (const part of parts) checkKey(part);
  const key = parts.length === 1 ? (parts[0] as Expr) : invoke("struct", parts, context);
  if (node.groups && (isNested(key.type) || isFoldable(key))) refuse("a pivot on a constant or a nested value");
  const aggregates = node.aggregates.map((item) => resolveExpression(item.expression, scope));
  if (aggregates.some((expr) => !contains(expr, isAggregate)) || findAll(aggregates, isWindowed).length > 0)
    refuse("a window function, or no aggregate, as the value of a PIVOT");
  const used = new Set(columnsIn([key, ...aggregates]).map((column) => column.id));
  const groups = node.groups
    ? separateItems(node.groups, scope)
    : shown(input)
        .filter((column) => !used.has(column.id))
        .map((column) => ({ column, expr: reference(column) }));
  for (const { expr } of node.groups ? groups : []) checkKey(expr);
  if (groups.length + node.values.length === 0) refuse("a pivot with no columns");
  // Spark has errors of its own for these.
  const values = node.values.map((item) => tentatively(() => pivotValue(item, key, environment)));
  if (values.some((a, i) => values.some((b, j) => j < i && compareValues(a.value, b.value) === 0)))
    refuse("a pivot value given twice");
  const names = values.flatMap(({ name }) =>
    node.aggregates.map(({ alias }, i) =>
      aggregates.length === 1
        ? name
        : `${name}_${alias ?? aggregates[i]?.text ?? refuse("the name of this pivot column")}`,
    ),
  );
  const matches = (actual: Expr, value: Value): Expr => invoke("<=>", [actual, constant(key.type, value)], context);
  let plan: Plan = input.plan;
  let keys: Expr[] = groups.map((group) => group.expr);
  let cells: Expr[];
  // Spark has two plans, and they differ where no row has the value: this one gives null even for a count.
  if (aggregates.every(({ type }) => isNumeric(type) || type.kind === "boolean")) {
    const exprs = [...keys, key, ...aggregates];
    const first = groupRows(plan, { keys: [...keys, key] }, exprs, ungrouped);
    plan = project(
      first.plan,
      first.exprs.map((expr) => computed(expr)),
    );
    const [actual, ...results] = plan.output.slice(groups.length).map(reference);
    keys = plan.output.slice(0, groups.length).map(reference);
    cells = values.flatMap(({ value }) =>
      results.map(
        (result): Expr => ({
          kind: "aggregation",
          name: "max",
          type: result.type,
          args: [result],
          distinct: false,
          filter: matches(actual as Expr, value),
        }),
      ),
    );
  } else {
    cells = values.flatMap(({ value }) =>
      node.aggregates.map((item) => resolveExpression(item.expression, { ...scope, pivotRow: matches(key, value) })),
    );
  }
  const result = groupRows(plan, { keys }, [...keys, ...cells], ungrouped);
  const allNames = [...groups.map(({ column }) => column.name), ...names];
  const pivoted = resolvedAs(
    project(
      result.plan,
      result.exprs.map((expr, i) => computed(expr, allNames[i])),
    ),
  );
  return {
    ...pivoted,
    columns: pivoted.columns.map((column, i) => {
      const group = groups[i]?.column;
      return group ? { ...column, qualifier: group.qualifier, attribute: attributeOf(group) } : column;
    }),
  };
}
