import type { Expression } from "../../../../logical/expressions.js";
import type { Name } from "../../../../logical/node.js";
import { nearest } from "../../../../nearest.js";
import { quoteName } from "../../../../types/data-types.js";
import type { Context } from "../../expressions/context.js";
import { type ColumnReference, columnsIn, type Expr } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { remembered } from "../../expressions/remembered.js";
import { tentatively } from "../../expressions/tentative.js";
import { invoke, markAsCall } from "../../functions/invoke.js";
import { reference } from "../../plan/plan.js";
import { fieldOf } from "./fields.js";
import type { Environment } from "./scope.js";
import { type Resolved, type Scope, sameName, type VisibleColumn } from "./scope.js";

const BARE_FUNCTIONS = new Set(["current_date", "current_timestamp"]);
const SPARKS_OWN_NAMES =
  /^(default|current_user|user|session_user|current_time|grouping__id|_metadata|session|system|spark_catalog)$/i;

export const nameText = (name: Name): string => name.map(quoteName).join(".");

export function checkDistinctNames(columns: readonly { readonly name: string }[]): void {
  const seen = new Set<string>();
  for (const name of columns.map((column) => column.name.toLowerCase())) {
    if (seen.has(name))
      raise("COLUMN_ALREADY_EXISTS", `More than one column is called ${quoteName(name)}.`, quoteName(name));
    seen.add(name);
  }
}

const byName: (columns: readonly VisibleColumn[]) => ReadonlyMap<string, VisibleColumn[]> = remembered((columns) => {
  const index = new Map<string, VisibleColumn[]>();
  for (const column of columns)
    index.set(column.name.toLowerCase(), [...(index.get(column.name.toLowerCase()) ?? []), column]);
  return index;
});

/** Each frame of a long chain is asked for a name or two, which is not worth an index. */
const SEARCHES_BEFORE_INDEX = 8;
const searches = new WeakMap<readonly VisibleColumn[], number>();

function named(columns: readonly VisibleColumn[], written: string): readonly VisibleColumn[] {
  const [name, count] = [written.toLowerCase(), searches.get(columns) ?? 0];
  if (count >= SEARCHES_BEFORE_INDEX) return byName(columns).get(name) ?? [];
  searches.set(columns, count + 1);
  return columns.filter((column) => column.name.toLowerCase() === name);
}

export const hasQualifier = ({ qualifier }: VisibleColumn, parts: Name): boolean =>
  parts.length <= qualifier.length &&
  parts.every((part, i) => sameName(part, qualifier[qualifier.length - parts.length + i] ?? ""));

export const reachable = (columns: VisibleColumn[]): VisibleColumn[] =>
  columns.some(({ hidden, mayBeLost }) => hidden && mayBeLost)
    ? refuse("the other side's key of a USING join, after DISTINCT or a second use of its table (join with ON),")
    : columns;

/** The columns that a name could start with, and how many of its parts they take; the longest qualifier wins. */
export function candidates(columns: readonly VisibleColumn[], name: Name): { found: VisibleColumn[]; length: number } {
  for (const hidden of [false, true]) {
    for (let length = Math.min(name.length, 4); length > Number(hidden); length--) {
      const found = named(columns, name[length - 1] ?? "").filter(
        (column) => !column.hidden !== hidden && hasQualifier(column, name.slice(0, length - 1)),
      );
      if (found.length > 0) return { found: reachable(found), length };
    }
  }
  return { found: [], length: 0 };
}

export const isVisible = (columns: readonly VisibleColumn[], name: Name): boolean =>
  candidates(columns, name).length > 0;

export function withFields(base: Expr, fields: Name, context: Context): Expr {
  return fields.reduce((struct, field) => fieldOf(struct, field, context), base);
}

/** A key that USING hid is one of Spark's metadata columns when it is found by name, and stays marked as one. */
export const referenceByName = (column: VisibleColumn): ColumnReference =>
  column.hidden
    ? { ...reference(column), metadata: JSON.stringify({ __metadata_col: column.name }) }
    : reference(column);

export function findColumn(
  columns: readonly VisibleColumn[],
  name: Name,
  context: Context,
  outer = false,
): Expr | undefined {
  const { found, length } = candidates(columns, name);
  const [first] = found;
  if (!first) return undefined;
  if (found.some((column) => column.id !== first.id)) {
    if (outer || found.some((column) => column.repeated)) refuse(`${nameText(name)}, which two columns are called`);
    const choices = found.map((column) => nameText([...column.qualifier.slice(-2), column.name])).join(" or ");
    raise("AMBIGUOUS_REFERENCE", `${nameText(name)} could be ${choices}.`, nameText(name));
  }
  const column: Expr = { ...referenceByName(first), text: name[length - 1], ...(outer && { outer, text: undefined }) };
  return withFields(column, name.slice(length), context);
}

export function unresolved(name: Name, columns: readonly VisibleColumn[]): never {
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

/** `x`, `session.x` or `system.session.x`, with any fields. It is the last thing that Spark tries for a name. */
export function sessionVariable(name: Name, { declarations }: Environment): Expr | undefined {
  const prefix = /^(system\.)?session\./i.exec(name.slice(0, 3).join("."))?.[0] ?? "";
  const [first = "", ...fields] = name.slice(prefix.split(".").length - 1);
  const value = declarations.variable(first.toLowerCase());
  // Spark reads a variable's fields only under its full name.
  if (value && fields.length > 0) refuse(`the field of a variable in ${nameText(name)}`);
  return value && markAsCall(value, { name: "variable", args: [value] }, undefined);
}

export function resolveName(name: Name, scope: Scope): Expr {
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
  return sessionVariable(name, scope.environment) ?? unresolved(name, scope.columns);
}

/** Finds a name among an operator's own columns, and then among those of the operators under it. */
export function findThrough({ plan, columns, below = [] }: Resolved, name: Name, context: Context): Expr | undefined {
  const level = [columns, ...below].find((each) => isVisible(each, name));
  // Spark takes a name that is ambiguous further down for an unknown one.
  const find = (): Expr | undefined => level && findColumn(level, name, context);
  const found = level === columns ? find() : tentatively(find);
  const isKept = ({ id }: ColumnReference): boolean => plan.output.some((column) => column.id === id);
  if (found && level !== columns && !columnsIn([found]).every(isKept))
    refuse(`${nameText(name)}, which only a part further down the query has,`);
  return found;
}

/** Whether the list is the bare word ALL. */
export function isAll(nodes: readonly Expression[], columns: Scope["columns"]): boolean {
  const [only] = nodes;
  return (
    nodes.length === 1 &&
    only?.kind === "column" &&
    only.name.length === 1 &&
    sameName(only.name[0] ?? "", "all") &&
    !isVisible(columns, only.name)
  );
}
