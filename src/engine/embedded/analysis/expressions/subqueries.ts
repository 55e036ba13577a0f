import type { ExpressionOf } from "../../../../logical/expressions.js";
import type { Operator } from "../../../../logical/operators.js";
import { arrayOf, BOOLEAN, type DataType, isNested, structOf } from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import { widerType } from "../../expressions/common-type.js";
import type { Expr, Subquery } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { eager, valuesAre } from "../../expressions/operations.js";
import { compareValues, isOrderable } from "../../expressions/ordering.js";
import { cast } from "../../functions/cast/cast.js";
import { aggregate, computed, project } from "../../plan/build.js";
import { type Plan, reference } from "../../plan/plan.js";
import { hasOneRowAtMost, holdsRandom, isCorrelated, ONLY_ROW } from "../../plan/properties.js";
import { inside, noteReadInSubquery, type Resolved, type Scope, shown } from "../names/scope.js";
import { checkCorrelation } from "./correlation.js";
import { resolveExpression } from "./resolve-expression.js";

function resolveSubquery(query: Operator, form: Subquery["form"], scope: Scope): Resolved {
  const source = scope.environment.resolve(query, { ...inside(scope.environment, scope.columns), namesUnseen: true });
  checkCorrelation(source.plan, form);
  // Spark moves it into the condition of a join, which never seeds it.
  if (isCorrelated(source.plan) && holdsRandom(source.plan)) refuse("a random value in a correlated subquery");
  noteReadInSubquery(source.plan, scope.environment);
  return source;
}

/** A plan of one row that holds all the values of the expression in an array, or null if there are none. */
function collected(input: Plan, expr: Expr): [Plan, Expr<readonly Value[]>] {
  const element = computed(expr);
  const all = computed({
    kind: "aggregation",
    name: "list",
    type: arrayOf(expr.type),
    args: [reference(element.column)],
    distinct: false,
  } as const);
  return [aggregate(project(input, [element]), [], [all]), valuesAre(reference(all.column))];
}

const valueFrom = (plan: Plan, expr: Expr): Subquery => ({
  kind: "subquery",
  form: "value",
  type: expr.type,
  args: [],
  plan: project(plan, [computed(expr)]),
});

export function scalarSubquery({ query, origin }: ExpressionOf<"scalarSubquery">, scope: Scope): Expr {
  const source = resolveSubquery(query, "value", scope);
  const [column, ...others] = shown(source);
  if (!column || others.length > 0) {
    raise(
      "INVALID_SUBQUERY_EXPRESSION.SCALAR_SUBQUERY_RETURN_MORE_THAN_ONE_OUTPUT_COLUMN",
      "A subquery used as a value must have one column.",
    );
  }
  const text = isCorrelated(source.plan) ? undefined : "scalarsubquery()";
  if (hasOneRowAtMost(source.plan)) return { ...valueFrom(source.plan, reference(column)), text };
  const [plan, values] = collected(source.plan, reference(column));
  const only = eager(column.type, [values], (all) =>
    all && all.length > 1
      ? raise("SCALAR_SUBQUERY_TOO_MANY_ROWS", "A subquery used as a value gave more than one row.")
      : (all?.[0] ?? null),
  );
  return {
    ...valueFrom(plan, { ...only, standsFor: "only-row", span: origin, written: { name: ONLY_ROW, args: [values] } }),
    text,
  };
}

export function existsSubquery({ query }: ExpressionOf<"exists">, scope: Scope): Expr {
  const { plan } = resolveSubquery(query, "exists", scope);
  return {
    kind: "subquery",
    form: "exists",
    type: BOOLEAN,
    args: [],
    plan: project(plan, []),
    text: isCorrelated(plan) ? undefined : "exists()",
  };
}

function rowIsIn(row: readonly Value[], rows: readonly (readonly Value[])[]): boolean | null {
  const possible = rows.filter((other) =>
    other.every((value, i) => value === null || row[i] === null || compareValues(value, row[i] ?? null) === 0),
  );
  return possible.length === 0
    ? false
    : !row.includes(null) && possible.some((other) => !other.includes(null))
      ? true
      : null;
}

export function inSubquery(node: ExpressionOf<"inSubquery">, scope: Scope): Expr {
  const { context } = scope.environment;
  const values = node.values.map((value) => resolveExpression(value, scope));
  const source = resolveSubquery(node.query, "in", scope);
  const columns = shown(source);
  if (columns.length !== values.length) refuse("an IN whose sides differ in their number of columns");
  const types = columns.map((column, i): DataType => {
    const type = widerType([values[i]?.type ?? column.type, column.type], context);
    return type && isOrderable(type) ? type : refuse("an IN whose sides differ in type");
  });
  const needles = values.map((value, i) => cast(value, types[i] as DataType, context));
  const haystack = columns.map((column, i) => cast(reference(column), types[i] as DataType, context));
  let found: Expr = {
    kind: "subquery",
    form: "in",
    type: BOOLEAN,
    args: needles,
    plan: project(
      source.plan,
      haystack.map((expr) => computed(expr)),
    ),
  };
  if (types.length > 1 || types.some(isNested)) {
    const rowOf = (parts: readonly Expr[]): Expr<readonly Value[]> =>
      eager(structOf(types.map((type) => ({ name: "", type }))), parts, (...row) => row);
    const rows = valuesAre<Value[][]>(valueFrom(...collected(source.plan, rowOf(haystack))));
    found = eager(BOOLEAN, [rowOf(needles), rows], (row, all) => rowIsIn(row ?? [], all ?? []));
  }
  if (scope.deciding?.has(node)) return found;
  // Spark answers through a join, which gives false where SQL has null.
  return {
    ...eager(
      BOOLEAN,
      [found],
      (answer) => answer ?? refuse("an IN subquery that meets a null, outside WHERE and HAVING,"),
    ),
    standsFor: "itself",
    span: node.origin,
  };
}
