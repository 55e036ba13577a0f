import type * as ast from "../../../sql/ast.js";
import { at, raise, refuse } from "../expressions/failures.js";
import { computed, project, relabel } from "../plan/build.js";
import { type Plan, reference } from "../plan/plan.js";
import { checkRowWise } from "./aggregation.js";
import { checkNoClauses, functionName } from "./calls.js";
import { generate, resolveGenerator } from "./generators.js";
import { resolveJoin } from "./joins.js";
import { resolvePivot, resolveUnpivot } from "./pivots.js";
import { resolveQuery } from "./query.js";
import { type Environment, qualified, type Source, shown, sourceOf } from "./scope.js";
import { oneRow, resolveRange, resolveValues } from "./values.js";

/** The source's plan with just its columns, in order, under new ids and any new names. */
export function narrowed(source: Source, names?: readonly string[]): Plan {
  const columns = shown(source);
  if (names && names.length !== columns.length) {
    raise("ASSIGNMENT_ARITY_MISMATCH", `${names.length} names are given to ${columns.length} columns.`);
  }
  return project(
    source.plan,
    columns.map((column, i) => computed(reference(column), names?.[i] ?? column.name)),
  );
}

function aliased({ input, alias }: Extract<ast.Relation, { kind: "aliased" }>, environment: Environment): Source {
  const source = resolveRelation(input, environment);
  if (!alias.columns) return { plan: source.plan, columns: qualified(shown(source), [alias.name]) };
  if (input.kind === "tableFunction" && alias.columns.length !== source.columns.length)
    refuse("these names for a table function's columns");
  return sourceOf(narrowed(source, alias.columns), [alias.name]);
}

function tableFunction(node: Extract<ast.Relation, { kind: "tableFunction" }>, environment: Environment): Source {
  if (functionName(node) === "range") return sourceOf(resolveRange(node.args, environment));
  const generator = resolveGenerator(node, [], false, { environment, columns: [] });
  checkRowWise(generator.rows, "FROM");
  return { plan: generate(oneRow(), generator), columns: qualified(generator.columns) };
}

function lateralView(
  node: Extract<ast.Relation, { kind: "lateralView" }>,
  input: Source,
  environment: Environment,
): Source {
  checkNoClauses(node.generator);
  const generator = resolveGenerator(node.generator, node.columns, node.outer, { environment, columns: input.columns });
  checkRowWise(generator.rows, "LATERAL VIEW");
  return {
    plan: generate(input.plan, generator),
    columns: [...input.columns, ...qualified(generator.columns, [node.table])],
  };
}

function table(node: ast.TableReference, environment: Environment): Source {
  const common = node.name.length === 1 ? environment.commonTables.get(node.name[0]?.toLowerCase() ?? "") : undefined;
  if (common && node.computed) refuse("IDENTIFIER for a common table");
  return common ? sourceOf(relabel(common), node.name) : environment.table(node);
}

export function resolveRelation(node: ast.Relation, environment: Environment): Source {
  return at(node, () => {
    switch (node.kind) {
      case "table":
        return table(node, environment);
      case "aliased":
        return aliased(node, environment);
      case "derived": {
        const source = resolveQuery(node.query, environment);
        const columns = shown(source);
        const unique = [...new Map(columns.map((column) => [column.id, column])).values()];
        return {
          plan: project(
            source.plan,
            unique.map((column) => ({ column, expr: reference(column) })),
          ),
          columns: qualified(columns),
        };
      }
      case "values":
        return resolveValues(node, environment);
      case "tableFunction":
        return tableFunction(node, environment);
      case "join":
        return resolveJoin(node, resolveRelation(node.left, environment), environment);
      case "lateralView":
        return lateralView(node, resolveRelation(node.input, environment), environment);
      case "pivot":
        return resolvePivot(node, resolveRelation(node.input, environment), environment);
      case "unpivot":
        return resolveUnpivot(node, resolveRelation(node.input, environment), environment);
      case "otherRelation":
        return refuse(node.construct);
    }
  });
}

export const resolveFrom = (node: ast.Relation | undefined, environment: Environment): Source =>
  node ? resolveRelation(node, environment) : sourceOf(oneRow());
