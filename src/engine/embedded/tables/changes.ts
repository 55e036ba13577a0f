import type { CommandOf, MergeClause, RowChange } from "../../../logical/commands.js";
import { BIGINT, BOOLEAN, INT } from "../../../types/data-types.js";
import { resolveCondition } from "../analysis/expressions/resolve-expression.js";
import type { Environment, Resolved, Scope } from "../analysis/names/scope.js";
import { joinPlan } from "../analysis/operators/join.js";
import { resolveOperator } from "../analysis/operators/resolve-operator.js";
import type { Context } from "../expressions/context.js";
import type { Aggregation, Expr } from "../expressions/expression.js";
import { refuse } from "../expressions/failures.js";
import { constant } from "../expressions/operations.js";
import { invoke } from "../functions/invoke.js";
import { aggregate, computed, filter, project, unionAll } from "../plan/build.js";
import { type Native, newColumns, type Plan, reference } from "../plan/plan.js";
import { leavesOf } from "../plan/properties.js";
import type { StoredTable } from "./stored-table.js";
import type { Target } from "./target.js";
import { newColumnsOf, targetOf } from "./target.js";
import { checked, writtenRow } from "./written-row.js";

export const isNotMet = (condition: Expr, context: Context): Expr =>
  invoke("not", [invoke("<=>", [condition, constant(BOOLEAN, true)], context)], context);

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
    rest = met && filter(rest, [isNotMet(met, context)]);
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
          target.settable.map((column) => computed(reference(column))),
        ),
      ),
    ],
    newColumns(target.settable),
  );
}

export interface Changed {
  /** All that the table then holds. */
  readonly rows: Plan;
  readonly updated: readonly Plan[];
  readonly inserted: readonly Plan[];
}

/** The table's rows after an UPDATE or a DELETE. */
export function afterChange(node: CommandOf<"changeRows">, table: StoredTable, environment: Environment): Changed {
  const target = targetOf(table, node, environment);
  const { written, rest } = applyClauses(target.plan, [node.change], target, {
    environment,
    columns: target.columns,
  });
  return { rows: together(target, written, [rest]), updated: written, inserted: [] };
}

export interface Merged extends Changed {
  /** Another than the one merged into, if the MERGE adds columns. */
  readonly table: StoredTable;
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
  return aggregate(matches, keys, [count]);
}

export function afterMerge(
  node: CommandOf<"merge">,
  table: StoredTable,
  evolves: boolean,
  around: Environment,
): Merged {
  const { context } = around;
  const source = resolveOperator(node.source, around);
  // `source.id` could mean the target's column too, if the source is made from the target.
  const frame = leavesOf(source.plan).includes(table.plan as Native) ? undefined : source.frame;
  const environment: Environment = {
    ...around,
    frames: frame && { inputs: { frames: [frame] }, isChecked: () => false },
  };
  const added = evolves ? newColumnsOf(node, table, source) : [];
  const evolved = added.length > 0 ? table.withColumns([...table.columns, ...added]) : table;
  const target = targetOf(table, node, environment, evolves ? evolved : undefined);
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
  const updated = [...matched.written, ...unmatched.written];
  const rows = together(target, [...updated, ...inserted.written], [matched.rest, unmatched.rest]);
  const merged = { table: evolved, rows, updated, inserted: inserted.written };
  const [first] = when("matched");
  const onlyInserts = node.clauses.every((clause) => clause.when === "notMatched");
  if (onlyInserts || (first?.action === "delete" && !first.condition)) return { ...merged, repeats: undefined };
  const counts = repeatedMatches(matches, target);
  const repeated = invoke(">", [...counts.output.slice(-1).map(reference), constant(BIGINT, 1n)], context);
  return { ...merged, repeats: filter(counts, [repeated]) };
}
