// Prints a tree as SQL that can be read in only one way: every name in backticks, every operation in brackets.
// If Spark makes the same plan of this as of the original, the tree means what the original means.
import type * as Ast from "../../../src/sql/ast.js";

const quoted = (name: string): string => `\`${name.replaceAll("`", "``")}\``;
const dotted = (name: Ast.Name): string => name.map(quoted).join(".");
const text = (value: string): string => `'${value.replace(/[\\'{]/g, "\\$&")}'`;
const list = <Item>(items: readonly Item[], show: (item: Item) => string): string => items.map(show).join(", ");
const names = (columns?: readonly string[]): string => (columns ? `(${list(columns, quoted)})` : "");
const expressions = (items: readonly Ast.Expression[]): string => list(items, expression);
const clause = (words: string, value?: Ast.Expression): string => (value ? ` ${words} ${operand(value)}` : "");
const not = (node: { negated: boolean }): string => (node.negated ? "NOT " : "");
const alias = (given?: Ast.TableAlias): string => (given ? ` AS ${quoted(given.name)}${names(given.columns)}` : "");
const as = (name?: string): string => (name === undefined ? "" : ` AS ${quoted(name)}`);
/** Twice, because Spark takes "WHERE (a)" for an alias with one column. */
const operand = (node: Ast.Expression): string => `((${expression(node)}))`;

const item = (node: Ast.SelectItem): string =>
  operand(node.expression) + (node.aliases ? ` AS ${names(node.aliases)}` : as(node.alias));

const sorted = (words: string, items: readonly Ast.SortItem[] = []): string =>
  items.length === 0
    ? ""
    : ` ${words} ${list(items, (by) => `${operand(by.expression)} ${by.direction ?? ""} ${by.nulls ? `NULLS ${by.nulls}` : ""}`)}`;

function window(spec: Ast.WindowSpec | string): string {
  if (typeof spec === "string") return `(${quoted(spec)})`;
  const bound = (at: Ast.FrameBound): string =>
    at.side === "current" ? "CURRENT ROW" : `${at.offset ? expression(at.offset) : "UNBOUNDED"} ${at.side}`;
  const { partitionBy, frame } = spec;
  const partition = partitionBy.length > 0 ? `PARTITION BY ${expressions(partitionBy)}` : "";
  const between = frame ? ` ${frame.unit} BETWEEN ${bound(frame.from)} AND ${bound(frame.to)}` : "";
  return `(${partition}${sorted("ORDER BY", spec.orderBy)}${between})`;
}

const windows = (named: readonly Ast.NamedWindow[]): string =>
  named.length > 0 ? ` WINDOW ${list(named, ({ name, spec }) => `${quoted(name)} AS ${window(spec)}`)}` : "";

function keywordCall(node: Ast.Call): string {
  const [name] = node.name;
  const [a, b, c, d] = node.args.map(operand);
  const word = node.args[0]?.kind === "string" ? node.args[0].value : "";
  if (node.nulls) return `${name}(${a} IGNORE NULLS)`;
  if (name === "position") return `position(${a} IN ${b})`;
  if (name === "extract") return `extract(${quoted(word)} FROM ${b})`;
  if (name === "substring") return `substring(${a} FROM ${b}${c ? ` FOR ${c}` : ""})`;
  if (name === "trim") return `trim(${node.trimSide ?? "both"} ${b ?? ""} FROM ${a})`;
  if (name === "overlay") return `overlay(${a} PLACING ${b} FROM ${c}${d ? ` FOR ${d}` : ""})`;
  return `${name}(${word}, ${b}, ${c})`;
}

function call(node: Ast.Call): string {
  if (node.keywordForm) return keywordCall(node);
  // Spark's parser knows these by their keywords, and builds the same function a step early.
  const name =
    !node.distinct && /^(?:first|last|any_value)$/i.test(node.name.join(".")) ? node.name.join(".") : dotted(node.name);
  return [
    `${name}(${node.distinct ? "DISTINCT " : ""}${list(node.args, operand)})`,
    node.withinGroup ? `WITHIN GROUP (${sorted("ORDER BY", node.withinGroup)})` : "",
    node.filter ? `FILTER (${clause("WHERE", node.filter)})` : "",
    node.nulls ? `${node.nulls} NULLS` : "",
    node.over === undefined ? "" : `OVER ${window(node.over)}`,
  ].join(" ");
}

function like(node: Extract<Ast.Expression, { kind: "like" }>): string {
  const patterns = `${node.quantifier ?? ""} (${expressions(node.patterns)})`;
  return `${operand(node.operand)} ${not(node)}${node.operator} ${patterns}${node.escape ? ` ESCAPE ${text(node.escape)}` : ""}`;
}

function expression(node: Ast.Expression): string {
  switch (node.kind) {
    case "null":
      return "NULL";
    case "boolean":
      return String(node.value);
    case "string":
      return text(node.value);
    case "number":
      return node.digits + node.suffix;
    case "typedLiteral":
      return `${node.type} ${text(node.value)}`;
    case "interval":
      return `INTERVAL ${node.parts.map(({ amount, unit }) => `${text(amount)} ${unit}`).join(" ")}`;
    case "intervalRange":
      return `INTERVAL ${node.negated ? "-" : ""}${text(node.value)} ${node.from} TO ${node.to}`;
    case "call":
      return call(node);
    case "star":
      return `${node.qualifier.map((part) => `${quoted(part)}.`).join("")}*${node.except ? ` EXCEPT (${list(node.except, dotted)})` : ""}`;
    case "column":
      return dotted(node.name);
    case "parameter":
      return node.name === undefined ? "?" : `:${quoted(node.name)}`;
    case "parentheses":
      return operand(node.inner);
    case "field":
      return `${operand(node.base)}.${quoted(node.name)}`;
    case "index":
      return `${operand(node.base)}[${operand(node.index)}]`;
    case "variantPath":
      return `${operand(node.base)}:${node.path.replace(/^\$\.?/, "")}`;
    case "unary":
      return `${node.operator} ${operand(node.operand)}`;
    case "binary":
      return `${operand(node.left)} ${node.operator} ${operand(node.right)}`;
    case "is":
      return `${operand(node.operand)} IS ${not(node)}${node.test}`;
    case "distinctFrom":
      return `${operand(node.left)} IS ${not(node)}DISTINCT FROM ${operand(node.right)}`;
    case "between":
      return `${operand(node.operand)} ${not(node)}BETWEEN ${operand(node.low)} AND ${operand(node.high)}`;
    case "inList":
      return `${operand(node.operand)} ${not(node)}IN (${list(node.list, operand)})`;
    case "inQuery":
      return `${operand(node.operand)} ${not(node)}IN (${query(node.query)})`;
    case "like":
      return like(node);
    case "case": {
      const arms = node.arms.map((arm) => clause("WHEN", arm.when) + clause("THEN", arm.result)).join("");
      return `CASE${clause("", node.operand)}${arms}${clause("ELSE", node.otherwise)} END`;
    }
    case "cast":
      return `${node.lenient ? "TRY_CAST" : "CAST"}(${operand(node.operand)} AS ${node.type.text})`;
    case "struct":
      return `${node.keyword ? "struct" : ""}(${list(node.items, item)})`;
    case "lambda":
      return `${node.parameters.length > 1 ? names(node.parameters) : list(node.parameters, quoted)} -> ${operand(node.body)}`;
    case "subquery":
      return `(${query(node.query)})`;
    case "exists":
      return `EXISTS (${query(node.query)})`;
    case "otherExpression":
      throw new Error(`${node.construct} cannot be printed`);
  }
}

/** In brackets, VALUES would become a subquery. */
const primary = (node: Ast.Relation): string => (node.kind === "values" ? relation(node) : `(${relation(node)})`);

function join(node: Ast.Join, isComma: boolean): string {
  const type = isComma ? "inner" : node.type;
  const right = node.lateral ? `LATERAL ${relation(node.right)}` : primary(node.right);
  const criteria = node.using ? ` USING ${names(node.using)}` : clause("ON", node.on);
  return `${primary(node.left)} ${node.natural ? "NATURAL " : ""}${type} JOIN ${right}${criteria}`;
}

function unpivot(node: Ast.Unpivot): string {
  const sets = list(node.sets, (set) => `(${list(set.columns, dotted)})${as(set.alias)}`);
  const inside = `${names(node.valueColumns)} FOR ${quoted(node.nameColumn)} IN (${sets})`;
  return `${primary(node.input)} UNPIVOT ${node.includeNulls ? "INCLUDE NULLS " : ""}(${inside})`;
}

function relation(node: Ast.Relation): string {
  switch (node.kind) {
    case "table":
      return dotted(node.name);
    case "join":
      return join(node, node.keywordSpan.end - node.keywordSpan.start === 1);
    case "pivot":
      return `${primary(node.input)} PIVOT (${list(node.aggregates, item)} FOR ${names(node.columns)} IN (${list(node.values, item)}))`;
    case "unpivot":
      return unpivot(node);
    case "derived":
      return `(${query(node.query)})`;
    case "values":
      return `VALUES ${list(node.rows, operand)}${alias(node.alias)}`;
    case "tableFunction":
      return `${dotted(node.name)}(${list(node.args, operand)})`;
    case "aliased": {
      const isPrimary = ["table", "derived", "tableFunction"].includes(node.input.kind);
      return (isPrimary ? relation(node.input) : primary(node.input)) + alias(node.alias);
    }
    case "lateralView": {
      const generator = `${dotted(node.generator.name)}(${list(node.generator.args, operand)})`;
      const columns = node.columns.length > 0 ? ` AS ${list(node.columns, quoted)}` : "";
      return `${relation(node.input)} LATERAL VIEW ${node.outer ? "OUTER " : ""}${generator} ${quoted(node.table)}${columns}`;
    }
    case "otherRelation":
      throw new Error(`${node.construct} cannot be printed`);
  }
}

type Grouping = Extract<Ast.GroupingElement, { kind: "groupingSets" }>["elements"][number];

function grouping(node: Grouping): string {
  if (node.kind === "set") return `(${list(node.items, operand)})`;
  if (node.kind === "groupingSets") return `GROUPING SETS (${list(node.elements, grouping)})`;
  if ("sets" in node) return `${node.kind}(${list(node.sets, (set) => `(${list(set, operand)})`)})`;
  return operand(node);
}

function select(node: Ast.Select): string {
  const suffix = node.groupBy?.suffix;
  const after = typeof suffix === "string" ? `WITH ${suffix}` : suffix ? grouping(suffix) : "";
  return [
    `SELECT ${node.distinct ? "DISTINCT" : "ALL"} ${list(node.items, item)}`,
    node.from ? ` FROM ${relation(node.from)}` : "",
    clause("WHERE", node.where),
    node.groupBy ? ` GROUP BY ${list(node.groupBy.elements, grouping)} ${after}` : "",
    clause("HAVING", node.having),
    windows(node.windows),
  ].join("");
}

function body(node: Ast.QueryBody): string {
  if (node.kind === "select") return select(node);
  if (node.kind === "query") return `(${query(node)})`;
  if (node.kind === "table") return `TABLE ${dotted(node.name)}`;
  if (node.kind === "values") return relation(node);
  if (node.kind === "otherQuery") throw new Error(`${node.construct} cannot be printed`);
  return `(${body(node.left)}) ${node.operator} ${node.all ? "ALL" : "DISTINCT"} (${body(node.right)})`;
}

const withTables = (tables: readonly Ast.CommonTable[], recursive = false): string =>
  tables.length > 0
    ? `WITH ${recursive ? "RECURSIVE " : ""}${list(tables, (table) => `${quoted(table.name)}${names(table.columns)} AS (${query(table.query)})`)} `
    : "";

function query(node: Ast.Query): string {
  const after =
    sorted("ORDER BY", node.orderBy) +
    windows(node.windows) +
    clause("LIMIT", node.limit) +
    clause("OFFSET", node.offset);
  return withTables(node.with, node.recursive) + (after ? `(${body(node.body)})${after}` : body(node.body));
}

const assignments = (all: readonly Ast.Assignment[]): string =>
  list(all, ({ column, value }) => `${dotted(column)} = ${operand(value)}`);

function mergeClause({ when, condition, action }: Ast.MergeClause): string {
  const head = `WHEN ${when.replace(/[A-Z]/g, " $&")}${clause("AND", condition)} THEN`;
  if (action.kind === "delete") return `${head} DELETE`;
  const all = action.assignments;
  if (action.kind === "update") return `${head} UPDATE SET ${all ? assignments(all) : "*"}`;
  return `${head} INSERT ${all ? `(${list(all, (one) => dotted(one.column))}) VALUES (${list(all, (one) => operand(one.value))})` : "*"}`;
}

/** Queries and the statements that write rows; any other gives undefined. */
export function printStatement(node: Ast.Statement): string | undefined {
  if (node.kind === "query") return query(node);
  if (!("with" in node) || node.kind === "insertDirectory") return undefined;
  const [head, table] = [withTables(node.with), dotted(node.table.name)];
  if (node.kind === "insert") {
    const values = list(
      node.partition,
      ({ column, value }) => quoted(column) + (value ? ` = ${expression(value)}` : ""),
    );
    const target = `${table} ${values && `PARTITION (${values})`} ${node.byName ? "BY NAME" : names(node.columns)}`;
    return `${head}INSERT ${node.overwrite ? "OVERWRITE" : "INTO"} ${target} ${query(node.query)}`;
  }
  const target = table + as(node.alias);
  if (node.kind === "delete") return `${head}DELETE FROM ${target}${clause("WHERE", node.where)}`;
  if (node.kind === "update")
    return `${head}UPDATE ${target} SET ${assignments(node.assignments)}${clause("WHERE", node.where)}`;
  return `${head}MERGE INTO ${target} USING ${relation(node.source)}${clause("ON", node.on)} ${node.clauses.map(mergeClause).join(" ")}`;
}
