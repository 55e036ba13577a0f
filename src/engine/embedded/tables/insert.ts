import type * as ast from "../../../sql/ast.js";
import { type Field, STRING } from "../../../table/types.js";
import { invoke } from "../analysis/invoke.js";
import { resolveQuery, withCommonTables } from "../analysis/query.js";
import { narrowed } from "../analysis/relations.js";
import { type Environment, sameName } from "../analysis/scope.js";
import { resolveConstant } from "../analysis/values.js";
import type { Expr } from "../expressions/expression.js";
import { refuse } from "../expressions/failures.js";
import { constant } from "../expressions/operations.js";
import { cast } from "../functions/cast/cast.js";
import { computed, filter, project, unionAll } from "../plan/build.js";
import { newColumns, type Plan, reference } from "../plan/plan.js";
import { countUses } from "../plan/properties.js";
import type { StoredTable } from "./stored-table.js";

type Insert = Extract<ast.Statement, { kind: "insert" }>;

/** The partition columns that the statement gives a value. */
function fixedPartitions({ partition }: Insert, table: StoredTable, environment: Environment): Map<Field, Expr> {
  const names = partition.map(({ column }) => column.toLowerCase());
  const firstOpen = partition.findIndex(({ value }) => !value);
  const inOrder =
    names.join() === table.partitionedBy.join().toLowerCase() &&
    (firstOpen < 0 || partition.slice(firstOpen).every(({ value }) => !value));
  if (partition.length > 0 && !inOrder)
    refuse("a PARTITION clause that does not list the table's partition columns in order");
  const { context } = environment;
  return new Map(
    partition.flatMap(({ column, value }) => {
      if (!value) return [];
      const field = table.columns.find(({ name }) => sameName(name, column)) as Field;
      const given = resolveConstant(value, environment, "PARTITION");
      if (
        given.kind !== "constant" ||
        given.value === null ||
        given.value === "" ||
        !["string", "int", "date"].includes(given.type.kind)
      )
        refuse("this value of a partition");
      return [[field, cast(cast(given, STRING, context), field.type, context, "ansi")] as const];
    }),
  );
}

/** The table's rows after the INSERT. */
export function afterInsert(node: Insert, table: StoredTable, environment: Environment): Plan {
  const { context } = environment;
  const source = narrowed(resolveQuery(node.query, withCommonTables(node.with, environment)));
  const fixed = fixedPartitions(node, table, environment);
  const open = table.columns.filter((column) => !fixed.has(column));
  const names = node.columns ?? (node.byName ? source.output : open).map(({ name }) => name);
  const targets = names.map((name) => open.find((column) => sameName(column.name, name)));
  if (
    targets.length !== source.output.length ||
    targets.includes(undefined) ||
    new Set(targets).size < targets.length
  ) {
    refuse("an INSERT whose columns are not the table's");
  }
  if (table.format === "parquet" && node.overwrite && countUses(source).has(table.plan))
    refuse("overwriting a table that the query reads");
  const added = project(
    source,
    table.columns.map((column) => {
      const given = source.output[targets.indexOf(column)];
      return computed(
        table.assign(fixed.get(column) ?? (given ? reference(given) : constant(column.type, null)), column, context),
      );
    }),
  );
  if (node.overwrite && fixed.size === 0) return added;
  const inPartition = table.plan.output.flatMap((column, i) => {
    const value = fixed.get(table.columns[i] as Field);
    return value ? [invoke("<=>", [reference(column), value], context)] : [];
  });
  const elsewhere = node.overwrite
    ? [invoke("not", [inPartition.reduce((a, b) => invoke("and", [a, b], context))], context)]
    : [];
  return unionAll([filter(table.plan, elsewhere), added], newColumns(table.columns));
}
