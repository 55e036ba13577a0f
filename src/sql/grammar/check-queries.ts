import type { Span } from "../../errors.js";
import type * as Ast from "../ast.js";
import type { Organization } from "./build-queries.js";
import { doubted, mark, rejected } from "./problems.js";

/** Spark keeps these table properties and options for itself, or gives them rules of their own. */
const RESERVED_PROPERTIES = new Set([
  "provider",
  "location",
  "owner",
  "external",
  "is_managed_location",
  "comment",
  "collation",
  "path",
]);

function firstRepeated<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item | undefined {
  const seen = new Set<string>();
  return items.find((item) => seen.size === seen.add(keyOf(item)).size);
}

export function commonTables(tables: readonly Ast.CommonTable[]): readonly Ast.CommonTable[] {
  const repeated = firstRepeated(tables, (table) => table.name);
  return mark(
    tables,
    repeated && rejected("DUPLICATED_CTE_NAMES", `WITH defines \`${repeated.name}\` twice.`, repeated),
  );
}

export function organization(order: Organization, span: () => Span): Organization {
  const kinds = [order.orderBy, order.clusterBy, order.distributeBy ?? order.sortBy].filter(Boolean);
  const detail = "ORDER BY, CLUSTER BY and DISTRIBUTE BY or SORT BY cannot be combined.";
  return mark(
    order,
    kinds.length > 1 && rejected("UNSUPPORTED_FEATURE.COMBINATION_QUERY_RESULT_CLAUSES", detail, span()),
  );
}

export function windows(named: readonly Ast.NamedWindow[], span: Span): readonly Ast.NamedWindow[] {
  const defined = new Set(named.filter(({ spec }) => typeof spec !== "string").map(({ name }) => name));
  const broken = named.some(({ spec }) => typeof spec === "string" && !defined.has(spec));
  const repeated = firstRepeated(named, ({ name }) => name) !== undefined;
  return mark(
    named,
    (broken || repeated) && doubted("a WINDOW clause that repeats a name or refers to no definition", span),
  );
}

/** "SELECT a, FROM t" parses, with FROM as a column, and Spark explains it only later. */
export function select(node: Ast.Select): Ast.Select {
  const from = node.items.find(
    ({ expression }) => expression.kind === "column" && /^from$/i.test(expression.name.join(".")),
  );
  return mark(
    node,
    !node.from && from && doubted("a select list that ends too soon, at FROM (a stray comma?),", from.expression),
  );
}

export function rollup(node: Extract<Ast.GroupingElement, { kind: "rollup" | "cube" }>): Ast.GroupingElement {
  return mark(
    node,
    node.sets.some((set) => set.length === 0) && doubted(`an empty set in ${node.kind.toUpperCase()}`, node),
  );
}

export function join(node: Omit<Ast.Join, "left">): Omit<Ast.Join, "left"> {
  const { type, natural, lateral, on, using } = node;
  const badNatural = natural && (type === "cross" || lateral || on || using);
  const badLateral = lateral && (using || !["inner", "cross", "left"].includes(type));
  return mark(node, Boolean(badNatural || badLateral) && doubted("this combination of join keywords", node));
}

export function tableFunction(node: Extract<Ast.Relation, { kind: "tableFunction" }>): Ast.Relation {
  return mark(node, node.name.length > 1 && doubted("a table function with a dotted name", node));
}

const repeatsKey = (options: Ast.Options): boolean =>
  firstRepeated(options, ([key]) => key.toLowerCase()) !== undefined;
const hasPath = (options: Ast.Options): boolean => options.some(([key]) => key.toLowerCase() === "path");

function faultOf(statement: Ast.Statement): string | undefined {
  switch (statement.kind) {
    case "insert":
      if (statement.byName && statement.columns) return "INSERT with both BY NAME and a list of columns";
      return (
        firstRepeated(statement.partition, ({ column }) => column.toLowerCase()) && "a partition column given twice"
      );
    case "insertDirectory":
      if (repeatsKey(statement.options)) return "an option given twice";
      return (statement.path !== undefined) === hasPath(statement.options)
        ? "a directory with no path or two"
        : undefined;
    case "merge": {
      const { clauses } = statement;
      if (clauses.length === 0) return "MERGE with no WHEN clause";
      const hides = clauses.some(({ when, condition }, index) => !condition && clauses[index + 1]?.when === when);
      return hides ? "a WHEN clause with no condition before another of its kind" : undefined;
    }
    case "createView":
      if (statement.ifNotExists && (statement.replace || statement.scope !== "permanent"))
        return "IF NOT EXISTS on this kind of view";
      return statement.scope !== "permanent" && statement.name.name.length > 1
        ? "a temporary view with a dotted name"
        : undefined;
    case "createFileView":
      if (statement.name.name.length > 1) return "a temporary view with a dotted name";
      return repeatsKey(statement.options) ? "an option given twice" : undefined;
    case "createTable": {
      const { options, properties, location } = statement;
      if (statement.replace && statement.ifNotExists) return "OR REPLACE with IF NOT EXISTS";
      if (statement.columns && statement.query) return "CREATE TABLE with both columns and a query";
      if (repeatsKey(options) || repeatsKey(properties)) return "an option or property given twice";
      if (location === "" || (location !== undefined && hasPath(options)))
        return "a table with an empty location or two";
      const keys = [...options.filter(([key]) => key.toLowerCase() !== "path"), ...properties].map(([key]) => key);
      const reserved = keys.find((key) => RESERVED_PROPERTIES.has(key.toLowerCase()) && key !== "comment");
      return reserved && `the table property ${reserved}`;
    }
    case "cache":
      return statement.query && statement.table.name.length > 1 ? "CACHE TABLE AS with a dotted name" : undefined;
    default:
      return undefined;
  }
}

export function statement(node: Ast.Statement): Ast.Statement {
  const fault = faultOf(node);
  return mark(node, fault !== undefined && doubted(fault, node));
}
