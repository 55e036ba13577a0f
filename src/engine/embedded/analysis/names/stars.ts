import type { Star } from "../../../../logical/expressions.js";
import type { Name } from "../../../../logical/node.js";
import type { Expr } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { fieldAt } from "../../functions/primitives.js";
import { javaRegex } from "../../functions/regex/java-regex.js";
import { newColumn } from "../../plan/plan.js";
import { findColumn, hasQualifier, nameText, reachable, referenceByName, unresolved } from "./columns.js";
import { frameStar } from "./frame-columns.js";
import { type Scope, shown, type VisibleColumn } from "./scope.js";

export interface Expanded {
  readonly name: string;
  readonly expr: Expr;
}

function starColumns({ qualifier, planId }: Star, scope: Scope): Expanded[] {
  const named = (column: VisibleColumn): Expanded => ({ name: column.name, expr: referenceByName(column) });
  if (planId !== undefined) return frameStar(planId, scope).map((column) => named({ ...column, hidden: false }));
  if (qualifier.length === 0) return shown(scope).map(named);
  const own = reachable(scope.columns.filter((column) => hasQualifier(column, qualifier)));
  if (own.length > 0) return [...own.filter((column) => column.hidden), ...shown({ columns: own })].map(named);
  const struct = findColumn(scope.columns, qualifier, scope.environment.context);
  if (struct?.type.kind === "struct")
    return struct.type.fields.map(({ name }, i) => ({ name, expr: { ...fieldAt(struct, i), text: undefined } }));
  if (struct || scope.environment.outer || qualifier.length > 1) refuse(`${nameText(qualifier)}.*`);
  return raise("CANNOT_RESOLVE_STAR_EXPAND", `There is no table or struct ${nameText(qualifier)} here.`);
}

/** Spark looks for the names among the star's own columns (UnresolvedStarExceptOrReplace). */
function exceptedPlaces(expanded: readonly Expanded[], names: readonly Name[], scope: Scope): number[] {
  const byId = new Map(scope.columns.map((column) => [column.id, column]));
  const columns = expanded.map(({ name, expr }): VisibleColumn => {
    const own = expr.kind === "column" ? byId.get(expr.id) : undefined;
    return own ? { ...own, name, hidden: false } : { ...newColumn(name, expr.type), qualifier: [] };
  });
  const dropped = names.map((name) => {
    const found = findColumn(columns, name, scope.environment.context) ?? unresolved(name, columns);
    if (found.kind !== "column") refuse(`EXCEPT of the field ${nameText(name)}`);
    const [place, other] = columns.flatMap(({ id }, i) => (id === found.id ? [i] : []));
    return other === undefined ? place : refuse(`EXCEPT of ${nameText(name)}, which is selected twice,`);
  });
  return new Set(dropped).size < dropped.length ? refuse("an EXCEPT that lists a column twice") : (dropped as number[]);
}

/** The star's columns. `replacement` stands in for each that it excepts. */
export function expandStar<Replacement = never>(
  star: Star,
  scope: Scope,
  replacement?: Replacement,
): (Expanded | Replacement)[] {
  const pattern = star.pattern === undefined ? undefined : javaRegex(`(?i)\\A(?:${star.pattern})\\z`);
  const columns = starColumns(star, scope).filter(({ name }) => !pattern || pattern.find(name));
  const excepted = star.except ? exceptedPlaces(columns, star.except, scope) : [];
  const kept = columns.flatMap((column, i): (Expanded | Replacement)[] =>
    excepted.includes(i) ? (replacement ? [replacement] : []) : [column],
  );
  return kept.length > 0 ? kept : refuse("a * that stands for no column");
}
