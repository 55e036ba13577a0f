import { type Span, SparkError } from "../../errors.js";
import { quoteName } from "../../types/data-types.js";
import { isAggregate, namedKeys, spelling } from "../aggregates.js";
import type { Expression, Qualify, Query, Select, SelectItem } from "../ast.js";
import { type Slice, slicer } from "../job-statements.js";
import { insertAt, joinPieces, type Piece, piecesOf, replace, type Splice } from "../splice.js";
import { type AnyNode, walk } from "../walk.js";

// SELECT items … QUALIFY test becomes SELECT * EXCEPT (kept) FROM (SELECT items, test AS kept …) WHERE kept.

const KEPT = "__sparkin_kept";

export type Qualified = Select & { readonly qualify: Qualify };

const isWindow = (node: AnyNode): boolean => node.kind === "call" && node.over !== undefined;

/** The nodes of an expression that belong to its own query, and that no node for which `stops` holds encloses. */
function ownNodes(root: AnyNode, stops: (node: AnyNode) => boolean = () => false): AnyNode[] {
  const found: AnyNode[] = [];
  walk(root, (node) => node.kind !== "query" && found.push(node) && !stops(node));
  return found;
}

export function checkQualify({ items, qualify }: Qualified, toSource: (span: Span) => Span): void {
  const aggregate = ownNodes(qualify.condition, isWindow).find(isAggregate);
  if (aggregate)
    throw new SparkError(undefined, "QUALIFY cannot hold an aggregate function: use HAVING.", toSource(aggregate));
  const expressions = [qualify.condition, ...items.map(({ expression }) => expression)];
  if (!expressions.some((expression) => ownNodes(expression).some(isWindow)))
    throw new SparkError(
      undefined,
      "QUALIFY needs a window function, in itself or in the select list.",
      toSource(qualify),
    );
}

const lastName = (node: Expression): string | undefined => (node.kind === "column" ? node.name.at(-1) : undefined);
const nameOfItem = (item: SelectItem): string | undefined => (item.alias ?? lastName(item.expression))?.toLowerCase();

/** The names in an expression that may stand for an item of the select list. */
function aliasUses(expression: Expression, items: readonly SelectItem[]) {
  const nodes = ownNodes(expression);
  const bound = nodes
    .flatMap((node) => (node.kind === "lambda" ? node.parameters : []))
    .map((name) => name.toLowerCase());
  return nodes.flatMap((column) => {
    const name = column.kind === "column" ? column.name[0]?.toLowerCase() : undefined;
    const item = name && !bound.includes(name) && items.find(({ alias }) => alias?.toLowerCase() === name);
    return item && column.kind === "column" ? [{ column, name, item }] : [];
  });
}

/** Whether the rewrite must know the columns of the FROM clause, which hide aliases of their names (SPARK-31561). */
export const usesAliases = ({ items, qualify }: Qualified, query: Query | undefined): boolean =>
  [qualify.condition, ...(query?.orderBy ?? []).map(({ expression }) => expression)].some(
    (expression) => aliasUses(expression, items).length > 0,
  );

/** Spark takes no alias inside a window, so each is written out. */
function expanded(
  root: Expression,
  items: readonly SelectItem[],
  hidden: ReadonlySet<string>,
  inputs = hidden,
): Piece[] {
  const splices = aliasUses(root, items)
    .filter(({ name }) => !hidden.has(name))
    .map(({ column, item }) => {
      const meaning = expanded(item.expression, items.slice(0, items.indexOf(item)), inputs);
      return replace(column, "(", ...meaning, ")", ...column.name.slice(1).map((field) => `.${quoteName(field)}`));
    });
  return piecesOf(root, splices);
}

/** GROUP BY ALL would take in the added items too. */
function namedGrouping(select: Select, slice: Slice): Splice[] {
  const [key, more] = select.groupBy?.elements ?? [];
  if (key === undefined || more !== undefined || spelling(slice(key)) !== "all") return [];
  const keys = namedKeys(select, slice).filter((expression) => !ownNodes(expression).some(isWindow));
  const places = select.items.flatMap(({ expression }, index) => (keys.includes(expression) ? index + 1 : []));
  const hasStar = select.items.some(({ expression }) => expression.kind === "star");
  return hasStar || places.length === 0 ? [] : [replace(key, places.join(", "))];
}

/** ORDER BY comes to stand outside, where only the select list is in sight. So each other key becomes a hidden item. */
function sortKeys(select: Select, query: Query | undefined, inputs: ReadonlySet<string>, slice: Slice) {
  const [splices, hidden]: [Splice[], [name: string, value: Piece[]][]] = [[], []];
  for (const { expression: key } of query?.orderBy ?? []) {
    const name = key.kind === "column" && key.name.length === 1 ? key.name[0]?.toLowerCase() : undefined;
    if (key.kind === "number" || name === "all" || select.items.some((item) => name && nameOfItem(item) === name))
      continue;
    if (select.distinct) {
      const item = select.items.find(({ expression }) => spelling(slice(expression)) === spelling(slice(key)));
      const output = (item && nameOfItem(item)) ?? lastName(key);
      if (output !== undefined) splices.push(replace(key, quoteName(output)));
      continue;
    }
    const column = `__sparkin_key_${hidden.length}`;
    // In ORDER BY it is the alias that hides the column.
    hidden.push([column, expanded(key, select.items, new Set(), inputs)]);
    splices.push(replace(key, column));
  }
  return { splices, hidden };
}

/** `query` is the one whose body the select is, and `inputs` are the columns of its FROM clause, in lower case. */
export function withoutQualify(
  text: string,
  select: Qualified,
  query: Query | undefined,
  inputs: ReadonlySet<string>,
): Splice[] {
  const { items, qualify, distinct } = select;
  const slice = slicer(text);
  const sorting = sortKeys(select, query, inputs, slice);
  const added: [string, Piece[]][] = [[KEPT, expanded(qualify.condition, items, inputs)], ...sorting.hidden];
  const values = added.map(([name, value]) => ["(", ...value, `\n) AS ${name}`]);
  const names = added.map(([name]) => name).join(", ");
  return [
    insertAt(select.start, `SELECT ${distinct ? "DISTINCT " : ""}* EXCEPT (${names}) FROM (`),
    ...(distinct ? [replace(distinct)] : []),
    insertAt(items.at(-1)?.end ?? 0, ", ", ...joinPieces(values, ", "), " "),
    ...namedGrouping(select, slice),
    replace(qualify),
    insertAt(select.end, `) WHERE ${KEPT}`),
    ...sorting.splices,
  ];
}
