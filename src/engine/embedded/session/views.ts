import type * as ast from "../../../sql/ast.js";
import { type Field, quoteName } from "../../../table/types.js";
import { nameText } from "../analysis/names.js";
import { resolveType } from "../analysis/types.js";
import { at, raise, refuse } from "../expressions/failures.js";
import type { Analyzer } from "./analyzer.js";
import type { Entry } from "./catalog.js";

type Of<Kind> = Extract<ast.Statement, { kind: Kind }>;

export function checkDistinctNames(columns: readonly Pick<Field, "name">[]): void {
  const seen = new Set<string>();
  for (const name of columns.map((column) => column.name.toLowerCase())) {
    if (seen.has(name))
      raise("COLUMN_ALREADY_EXISTS", `More than one column is called ${quoteName(name)}.`, quoteName(name));
    seen.add(name);
  }
}

export function resolveColumns(columns: readonly ast.ColumnDefinition[]): Field[] {
  return columns.map((column) =>
    at(column, () => (column.notNull ? refuse("NOT NULL") : { name: column.name, type: resolveType(column.type) })),
  );
}

/** Spark ignores the case of an option's name, and takes the last of a repeated one. */
export function optionsOf(options: ast.Options): { path: string | undefined; options: Record<string, string> } {
  const keys = options.map(([key]) => key.toLowerCase());
  if (new Set(keys).size < keys.length) refuse("an option given twice");
  return {
    path: options[keys.indexOf("path")]?.[1],
    options: Object.fromEntries(options.filter((_, i) => keys[i] !== "path")),
  };
}

function register(
  analyzer: Analyzer,
  { name, replace }: Pick<Of<"createView">, "name" | "replace">,
  entry: Entry,
): void {
  at(name, () => {
    if (name.name.length !== 1) refuse("a temporary view with a qualified name");
    const exists = analyzer.catalog.find(name.name) !== undefined;
    if (exists && !replace)
      raise(
        "TEMP_TABLE_OR_VIEW_ALREADY_EXISTS",
        `There already is a view ${nameText(name.name)}.`,
        nameText(name.name),
      );
    analyzer.catalog.put(name.name, entry);
    if (exists) analyzer.forgetViews();
  });
}

export async function createView(analyzer: Analyzer, node: Of<"createView">, statement: string): Promise<void> {
  if (node.scope !== "temporary" || node.ifNotExists)
    refuse(node.ifNotExists ? "CREATE VIEW IF NOT EXISTS" : `a ${node.scope} view`);
  const [view, plan] = await analyzer.define(node.query, undefined, statement);
  if (node.columns && node.columns.length !== plan.output.length)
    refuse("a view with more or fewer names than columns");
  checkDistinctNames(node.columns?.map((name) => ({ name })) ?? plan.output);
  const previous = analyzer.catalog.find(node.name.name);
  register(analyzer, node, node.columns ? (await analyzer.define(node.query, node.columns, statement))[0] : view);
  if (!previous) return;
  // A view that now reads itself is an error here, not at its first use.
  await analyzer.plan(node.query).catch((error: unknown) => {
    analyzer.catalog.put(node.name.name, previous);
    analyzer.forgetViews();
    throw error;
  });
}

export async function createFileView(analyzer: Analyzer, node: Of<"createFileView">): Promise<void> {
  const { path, options } = optionsOf(node.options);
  const schema = node.columns && resolveColumns(node.columns);
  const plan = await analyzer.readFiles({
    format: node.format,
    path: path ?? refuse("a view of files with no path"),
    options,
    schema,
  });
  register(analyzer, node, { kind: "data", plan });
}

export function dropView(analyzer: Analyzer, { name: { name }, ifExists }: Of<"drop">): void {
  if (name.length !== 1) refuse("dropping a qualified name");
  if (!analyzer.catalog.find(name) && !ifExists) analyzer.catalog.notFound(name);
  analyzer.catalog.remove(name);
  analyzer.forgetViews();
}
