import type { RowChange } from "../../../logical/commands.js";
import type { Name } from "../../../logical/node.js";
import type { Field } from "../../../types/data-types.js";
import { checkRowWise } from "../analysis/expressions/grouping-calls.js";
import { resolveExpression } from "../analysis/expressions/resolve-expression.js";
import { candidates, findColumn } from "../analysis/names/columns.js";
import type { Resolved, Scope } from "../analysis/names/scope.js";
import { sameName, shown } from "../analysis/names/scope.js";
import { type Expr, hasSubqueryOrRandom } from "../expressions/expression.js";
import { refuse } from "../expressions/failures.js";
import { constant, eager } from "../expressions/operations.js";
import { fieldAt } from "../functions/primitives.js";
import { reference } from "../plan/plan.js";
import type { Target } from "./target.js";

/** Delta Lake takes neither subqueries nor random values in these places. */
export function checked(expr: Expr): Expr {
  checkRowWise(expr, "UPDATE, DELETE or MERGE");
  return hasSubqueryOrRandom(expr) ? refuse("a subquery or a random value in UPDATE, DELETE or MERGE") : expr;
}

interface FieldAssignment {
  /** The fields that lead from the column to what is set. */
  readonly path: Name;
  readonly value: Expr;
}

/** What takes the place of a column or a field. A null struct becomes one of nulls, as Delta Lake has it. */
function assigned(
  old: Expr,
  field: Field,
  assignments: readonly FieldAssignment[],
  store: (value: Expr, field: Field) => Expr,
): Expr {
  const [first, second] = assignments;
  if (!first) return old;
  if (first.path.length === 0 && !second) return store(first.value, field);
  const fields = field.type.kind === "struct" ? field.type.fields : [];
  const isInField = ({ name }: Field, { path: [head = ""] }: FieldAssignment): boolean => sameName(name, head);
  if (!assignments.every((assignment) => fields.some((each) => isInField(each, assignment))))
    refuse(`setting ${field.name} twice, or a field that it lacks,`);
  const values = fields.map((each, i) => {
    const own = assignments.filter((assignment) => isInField(each, assignment));
    return assigned(
      fieldAt(old, i),
      each,
      own.map(({ path, value }) => ({ path: path.slice(1), value })),
      store,
    );
  });
  return eager(field.type, values, (...struct) => struct);
}

/** The row that a clause writes. With no assignments, each column comes from `source`. */
export function writtenRow(
  { action, assignments }: RowChange,
  target: Target,
  scope: Scope,
  source: Resolved | undefined,
): Expr[] {
  const { context } = scope.environment;
  const { table, settable, evolves } = target;
  const written = (assignments ?? []).map(({ column, value }) => {
    const {
      found: [first, other],
      length,
    } = candidates(settable, column);
    if (!first || other) refuse(`setting ${column.join(".")}, which is not a column of the table,`);
    if (length < column.length && action === "insert") refuse(`inserting just the field ${column.join(".")}`);
    return { id: first.id, path: column.slice(length), value: checked(resolveExpression(value, scope)) };
  });
  const fromSource = ({ name }: Field): FieldAssignment[] => {
    const value = findColumn(source ? shown(source) : [], [name], context);
    if (!value && !evolves) refuse(`a * with no source for ${name}`);
    return value ? [{ path: [], value }] : [];
  };
  return settable.map((column) => {
    const old = action === "insert" ? constant(column.type, null) : reference(column);
    const own = assignments ? written.filter(({ id }) => id === column.id) : fromSource(column);
    return assigned(old, column, own, (value, field) => table.assign(value, field, context));
  });
}
