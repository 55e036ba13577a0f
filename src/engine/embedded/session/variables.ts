import type { CommandOf } from "../../../logical/commands.js";
import type { Expression } from "../../../logical/expressions.js";
import type { Operator } from "../../../logical/operators.js";
import { nodesOfKind } from "../../../logical/walk.js";
import type { DataType } from "../../../types/data-types.js";
import { isNested, sameType, typeText } from "../../../types/data-types.js";
import { resolveType } from "../analysis/expressions/types.js";
import { nameText } from "../analysis/names/columns.js";
import { outputPlan } from "../analysis/names/scope.js";
import { resolveOperator } from "../analysis/operators/resolve-operator.js";
import type { Expr } from "../expressions/expression.js";
import { raise, refuse } from "../expressions/failures.js";
import { canStore } from "../expressions/parameters.js";
import { doubted } from "../expressions/tentative.js";
import { holdsVariant } from "../expressions/variant.js";
import { droppableCast } from "../functions/primitives.js";
import { computed, project } from "../plan/build.js";
import { reference } from "../plan/plan.js";
import type { SessionParts } from "./statements.js";

// DECLARE, SET VAR and DROP TEMPORARY VARIABLE.

/** The one row of a query, or nulls if it has none, as variables of these types hold it. */
async function valuesOf(
  query: Operator,
  types: readonly (DataType | undefined)[],
  { analyzer, executor }: SessionParts,
): Promise<Expr[]> {
  const rows = await analyzer.analyze((environment) =>
    outputPlan(resolveOperator(query, { ...environment, namesUnseen: true })),
  );
  if (rows.output.length !== types.length) refuse("more or fewer values than variables");
  const stored = rows.output.map((column, i) => {
    const type = types[i] ?? column.type;
    const fits = isNested(type)
      ? column.type.kind === "void" || sameType(column.type, type)
      : column.type.kind === "string" || canStore(column.type, type);
    if (type.kind === "void" || holdsVariant(type) || !fits)
      refuse(`keeping ${typeText(column.type)} in a variable of ${typeText(type)}`);
    return computed(droppableCast(reference(column), type, analyzer.context));
  });
  const result = await executor.query(project(rows, stored), 2);
  if (result.rowCount > 1) raise("ROW_SUBQUERY_TOO_MANY_ROWS", "The query gave more than one row.");
  if (result.arrayOrderUnknown?.length) refuse("keeping an array whose order Spark leaves open in a variable");
  return stored.map(({ column }, i) => executor.recalled(result.rows[0]?.[i] ?? null, column.type));
}

export async function declareVariable(node: CommandOf<"declareVariable">, parts: SessionParts): Promise<void> {
  const { declarations } = parts.analyzer;
  const { name, type, value, origin } = node;
  if (!type && !value) refuse("a variable with no type and no value");
  if (
    value &&
    ["scalarSubquery", "exists", "inSubquery"].some((kind) => nodesOfKind(value, kind as "exists").length > 0)
  )
    refuse("a subquery in DECLARE");
  const expression: Expression = value ?? { kind: "literal", origin, literal: { kind: "null" } };
  const query: Operator = {
    kind: "project",
    origin,
    input: { kind: "oneRow", origin },
    items: [{ origin, expression, aggregates: false }],
  };
  // Spark has errors of its own for a default that is wrong.
  const [first] = await valuesOf(query, [type && resolveType(type)], parts).catch(doubted);
  if (declarations.variable(name) && !node.replace)
    raise("VARIABLE_ALREADY_EXISTS", `There already is a variable ${nameText(name)}.`);
  declarations.setVariable(name, first as Expr);
}

export async function setVariables({ names, query }: CommandOf<"setVariables">, parts: SessionParts): Promise<void> {
  const { declarations } = parts.analyzer;
  const types = names.map(
    (name) =>
      declarations.variable(name)?.type ?? raise("UNRESOLVED_VARIABLE", `There is no variable ${nameText(name)}.`),
  );
  if (new Set(names.map((name) => name.join(".").toLowerCase())).size < names.length)
    refuse("setting a variable twice");
  const values = await valuesOf(query, types, parts);
  for (const [i, name] of names.entries()) declarations.setVariable(name, values[i] as Expr);
}

export function dropVariable({ name, ifExists }: CommandOf<"dropVariable">, { analyzer }: SessionParts): void {
  if (!analyzer.declarations.variable(name) && !ifExists)
    raise("VARIABLE_NOT_FOUND", `There is no variable ${nameText(name)}.`);
  analyzer.declarations.remove("variable", name);
}
