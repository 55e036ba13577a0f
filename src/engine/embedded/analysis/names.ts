import type * as ast from "../../../sql/ast.js";
import { nearest } from "../../../table/nearest.js";
import { quoteName } from "../../../table/types.js";
import type { Context } from "../expressions/context.js";
import type { Expr } from "../expressions/expression.js";
import { raise, refuse } from "../expressions/failures.js";
import { reference } from "../plan/plan.js";
import { remembered } from "../plan/properties.js";
import { fieldAt, fieldOf } from "./fields.js";
import { invoke } from "./invoke.js";
import { type Scope, sameName, shown, type VisibleColumn } from "./scope.js";

const BARE_FUNCTIONS = new Set(["current_date", "current_timestamp"]);
const SPARKS_OWN_NAMES =
  /^(default|current_user|user|session_user|current_time|grouping__id|_metadata|session|system|spark_catalog)$/i;

export const nameText = (name: ast.Name): string => name.map(quoteName).join(".");

const byName: (columns: readonly VisibleColumn[]) => ReadonlyMap<string, VisibleColumn[]> = remembered((columns) => {
  const index = new Map<string, VisibleColumn[]>();
  for (const column of columns)
    index.set(column.name.toLowerCase(), [...(index.get(column.name.toLowerCase()) ?? []), column]);
  return index;
});

const hasQualifier = ({ qualifier }: VisibleColumn, parts: ast.Name): boolean =>
  parts.length <= qualifier.length &&
  parts.every((part, i) => sameName(part, qualifier[qualifier.length - parts.length + i] ?? ""));

const reachable = (columns: VisibleColumn[]): VisibleColumn[] =>
  columns.some(({ hidden, fragile }) => hidden && fragile)
    ? refuse("the other side's key of a USING join, after a subquery on the same table (join with ON),")
    : columns;

/** The columns that a name could start with, and how many of its parts they take; the longest qualifier wins. */
function candidates(columns: readonly VisibleColumn[], name: ast.Name): { found: VisibleColumn[]; length: number } {
  for (const hidden of [false, true]) {
    for (let length = Math.min(name.length, 4); length > Number(hidden); length--) {
      const named = byName(columns).get(name[length - 1]?.toLowerCase() ?? "") ?? [];
      const found = named.filter(
        (column) => !column.hidden !== hidden && hasQualifier(column, name.slice(0, length - 1)),
      );
      if (found.length > 0) return { found: reachable(found), length };
    }
  }
  return { found: [], length: 0 };
}

export const isVisible = (columns: readonly VisibleColumn[], name: ast.Name): boolean =>
  candidates(columns, name).length > 0;

function withFields(base: Expr, fields: ast.Name, context: Context): Expr {
  return fields.reduce((struct, field) => fieldOf(struct, field, context), base);
}

export function findColumn(
  columns: readonly VisibleColumn[],
  name: ast.Name,
  context: Context,
  outer = false,
): Expr | undefined {
  const { found, length } = candidates(columns, name);
  const [first] = found;
  if (!first) return undefined;
  if (found.some((column) => column.id !== first.id)) {
    if (outer || found.some((column) => column.repeated)) refuse(`${nameText(name)}, which two columns are called`);
    const choices = found.map((column) => nameText([...column.qualifier, column.name])).join(" or ");
    raise("AMBIGUOUS_REFERENCE", `${nameText(name)} could be ${choices}.`, nameText(name));
  }
  const column: Expr = { ...reference(first), text: name[length - 1], ...(outer && { outer, text: undefined }) };
  return withFields(column, name.slice(length), context);
}

export function unresolved(name: ast.Name, columns: readonly VisibleColumn[]): never {
  // The name that Spark gives to an expression can reach a key that the select list left out.
  const isMadeUp = name.some((part) => part.includes("("));
  if (SPARKS_OWN_NAMES.test(name[0] ?? "") || name.length > 2 || isMadeUp) refuse(`the name ${nameText(name)}`);
  if (columns.length === 0)
    raise("UNRESOLVED_COLUMN.WITHOUT_SUGGESTION", `There is no column ${nameText(name)}.`, nameText(name));
  const near = nearest(
    name.at(-1) ?? "",
    columns.map((column) => column.name),
  );
  const hint = near === undefined || near === name.at(-1) ? "" : ` Did you mean ${quoteName(near)}?`;
  return raise(
    "UNRESOLVED_COLUMN.WITH_SUGGESTION",
    `There is no column ${nameText(name)} here.${hint}`,
    nameText(name),
  );
}

export function resolveName(name: ast.Name, scope: Scope): Expr {
  const { context, outer, beyond } = scope.environment;
  const first = name[0]?.toLowerCase() ?? "";
  const variable = scope.variables?.get(first);
  if (variable) return withFields(variable, name.slice(1), context);
  const own = scope.find ? scope.find(name, scope.inAggregate ?? false) : findColumn(scope.columns, name, context);
  if (own) return own;
  if (name.length === 1 && BARE_FUNCTIONS.has(first)) return invoke(first, [], context);
  const enclosing = outer && findColumn(outer, name, context, true);
  if (enclosing) return enclosing;
  if (isVisible(beyond, name)) refuse(`the column ${nameText(name)} of a query this far out`);
  return unresolved(name, scope.columns);
}

export interface Expanded {
  readonly name: string;
  readonly expr: Expr;
}

function starColumns({ qualifier }: ast.Star, scope: Scope): Expanded[] {
  const named = (column: VisibleColumn): Expanded => ({ name: column.name, expr: reference(column) });
  if (qualifier.length === 0) return shown(scope).map(named);
  const own = reachable(scope.columns.filter((column) => hasQualifier(column, qualifier)));
  if (own.length > 0) return [...own.filter((column) => column.hidden), ...shown({ columns: own })].map(named);
  const struct = findColumn(scope.columns, qualifier, scope.environment.context);
  if (struct?.type.kind === "struct")
    return struct.type.fields.map(({ name }, i) => ({ name, expr: { ...fieldAt(struct, i), text: undefined } }));
  if (struct || scope.environment.outer || qualifier.length > 1) refuse(`${nameText(qualifier)}.*`);
  return raise("CANNOT_RESOLVE_STAR_EXPAND", `There is no table or struct ${nameText(qualifier)} here.`);
}

export function expandStar(star: ast.Star, scope: Scope): Expanded[] {
  const columns = starColumns(star, scope);
  if (columns.length === 0) refuse("a * that stands for no column");
  if (!star.except) return columns;
  const dropped = star.except.map((name) => {
    const found = findColumn(scope.columns, name, scope.environment.context);
    if (!found && star.qualifier.length === 0) unresolved(name, scope.columns);
    const matches = columns.filter(
      ({ expr }) => found?.kind === "column" && expr.kind === "column" && expr.id === found.id,
    );
    return (matches.length === 1 && matches[0]) || refuse(`EXCEPT (${nameText(name)})`);
  });
  if (new Set(dropped).size < dropped.length || dropped.length === columns.length) refuse("this EXCEPT list");
  return columns.filter((column) => !dropped.includes(column));
}
