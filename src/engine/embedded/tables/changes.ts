import type { CommandOf, MergeClause, RowChange } from "../../../logical/commands.js";
import { BIGINT, BOOLEAN, INT } from "../../../table/types.js";
import { checkRowWise } from "../analysis/expressions/grouping-calls.js";
import { resolveCondition, resolveExpression } from "../analysis/expressions/resolve-expression.js";
import { findColumn } from "../analysis/names/columns.js";
import { type Environment, qualified, type Resolved, type Scope, shown } from "../analysis/names/scope.js";
import { joinPlan } from "../analysis/operators/join.js";
import { resolveOperator } from "../analysis/operators/resolve-operator.js";
import { type Aggregation, type Expr, holds } from "../expressions/expression.js";
import { refuse } from "../expressions/failures.js";
import { constant } from "../expressions/operations.js";
import { invoke } from "../functions/invoke.js";
import { computed, filter, project, unionAll } from "../plan/build.js";
import { newColumn, newColumns, type Plan, reference } from "../plan/plan.js";
import type { StoredTable } from "./stored-table.js";

/** The table being changed, with a last column that tells its rows apart. */
interface Target extends Resolved {
  readonly table: StoredTable;
}

function targetOf(table: StoredTable, node: CommandOf<"changeRows" | "merge">): Target {
  if (table.format !== "delta") refuse("UPDATE, DELETE or MERGE on a table that is not a Delta table");
  const columns = newColumns(table.columns);
  const output = [...columns, newColumn("", BIGINT)];
  const plan: Plan = { kind: "native", output, sql: () => `SELECT *, rowid FROM ${table.name}`, ordered: false };
  return { table, plan, columns: qualified(columns, node.alias === undefined ? node.table.name : [node.alias]) };
}

/** Delta Lake takes neither subqueries nor random values in these places. */
function checked(expr: Expr): Expr {
  checkRowWise(expr, "UPDATE, DELETE or MERGE");
  const odd = holds(expr, (part) => part.kind === "subquery" || (part.kind === "operation" && part.random === true));
  return odd ? refuse("a subquery or a random value in UPDATE, DELETE or MERGE") : expr;
}

/** The row that an action writes. With no assignments, each column comes from `source`. */
function writtenRow(
  { action, assignments }: RowChange,
  target: Target,
  scope: Scope,
  source: Resolved | undefined,
): Expr[] {
  const { context } = scope.environment;
  const assigned = new Map<number, Expr>();
  for (const { column, value } of assignments ?? []) {
    const found = findColumn(target.columns, column, context);
    if (found === undefined) refuse(`setting ${column.join(".")}, which is not a column of the table,`);
    if (found.kind !== "column" || assigned.has(found.id)) refuse(`setting ${column.join(".")} in part, or twice,`);
    assigned.set(found.id, checked(resolveExpression(value, scope)));
  }
  return target.columns.map((column) => {
    const fromSource = (): Expr =>
      findColumn(source ? shown(source) : [], [column.name], context) ??
      refuse(`a * with no source for ${column.name}`);
    const value = assignments ? assigned.get(column.id) : fromSource();
    return value
      ? target.table.assign(value, column, context)
      : action === "insert"
        ? constant(column.type, null)
        : reference(column);
  });
}

/** Gives each row to the first clause whose condition it meets. Those that meet none are kept if they are the target's. */
function applyClauses(
  rows: Plan,
  clauses: readonly RowChange[],
  target: Target,
  scope: Scope,
  source?: Resolved,
): { written: Plan[]; rest: Plan | undefined } {
  const { context } = scope.environment;
  const written: Plan[] = [];
  let rest: Plan | undefined = rows;
  for (const clause of clauses) {
    const { condition, action } = clause;
    if (!rest) refuse("a clause after one with no condition");
    const met = condition && checked(resolveCondition(condition, scope));
    if (action !== "delete") {
      written.push(
        project(
          filter(rest, met ? [met] : []),
          writtenRow(clause, target, scope, source).map((expr) => computed(expr)),
        ),
      );
    }
    rest = met && filter(rest, [invoke("not", [invoke("<=>", [met, constant(BOOLEAN, true)], context)], context)]);
  }
  return { written, rest };
}

function together(target: Target, parts: readonly Plan[], untouched: readonly (Plan | undefined)[]): Plan {
  const kept = [...untouched, filter(target.plan, [constant(BOOLEAN, false)])].filter((plan) => plan !== undefined);
  return unionAll(
    [
      ...parts,
      ...kept.map((plan) =>
        project(
          plan,
          target.columns.map((column) => computed(reference(column))),
        ),
      ),
    ],
    newColumns(target.columns),
  );
}

/** The table's rows after an UPDATE or a DELETE. */
export function afterChange(node: CommandOf<"changeRows">, table: StoredTable, environment: Environment): Plan {
  const target = targetOf(table, node);
  const { written, rest } = applyClauses(target.plan, [node.change], target, {
    environment,
    columns: target.columns,
  });
  return together(target, written, [rest]);
}

export interface Merged {
  readonly rows: Plan;
  /** Has a row for each target row that several source rows match, where Delta Lake minds that. */
  readonly repeats: Plan | undefined;
}

function repeatedMatches(matches: Plan, target: Target): Plan {
  const count = computed<Aggregation>({
    kind: "aggregation",
    name: "count",
    type: BIGINT,
    args: [constant(INT, 1)],
    distinct: false,
  });
  const keys = target.plan.output.slice(-1);
  return { kind: "aggregate", input: matches, keys, items: [count], output: [...keys, count.column] };
}

export function afterMerge(node: CommandOf<"merge">, table: StoredTable, environment: Environment): Merged {
  const { context } = environment;
  const target = targetOf(table, node);
  const source = resolveOperator(node.source, environment);
  const both: Scope = { environment, columns: [...target.columns, ...source.columns] };
  const on = [checked(resolveCondition(node.on, both))];
  const when = (kind: MergeClause["when"]): MergeClause[] => node.clauses.filter((clause) => clause.when === kind);
  const matches = joinPlan("inner", target.plan, source.plan, on);
  const matchedRows = when("matched").length > 0 ? matches : joinPlan("semi", target.plan, source.plan, on);
  const matched = applyClauses(matchedRows, when("matched"), target, both, source);
  const unmatched = applyClauses(joinPlan("anti", target.plan, source.plan, on), when("notMatchedBySource"), target, {
    environment,
    columns: target.columns,
  });
  const inserted = applyClauses(
    joinPlan("anti", source.plan, target.plan, on),
    when("notMatched"),
    target,
    { environment, columns: source.columns },
    source,
  );
  const rows = together(
    target,
    [...matched.written, ...unmatched.written, ...inserted.written],
    [matched.rest, unmatched.rest],
  );
  const [first] = when("matched");
  const onlyInserts = node.clauses.every((clause) => clause.when === "notMatched");
  if (onlyInserts || (first?.action === "delete" && !first.condition)) return { rows, repeats: undefined };
  const counts = repeatedMatches(matches, target);
  const repeated = invoke(">", [...counts.output.slice(-1).map(reference), constant(BIGINT, 1n)], context);
  return { rows, repeats: filter(counts, [repeated]) };
}
