import { SqlError } from "../../../errors.js";
import type * as ast from "../../../sql/ast.js";
import { evaluate } from "../expressions/evaluate.js";
import { at, raise, refuse, uncertain } from "../expressions/failures.js";
import { shuffled } from "../plan/build.js";
import { narrowed, resolveRelation } from "./relations.js";
import { type Environment, inside, isRepeated, type Source } from "./scope.js";
import { orderedBy, resolveSelect } from "./select.js";
import { combine } from "./set-operations.js";
import { resolveConstant } from "./values.js";

export function withCommonTables(tables: readonly ast.CommonTable[], environment: Environment): Environment {
  if (tables.length === 0) return environment;
  const commonTables = new Map(environment.commonTables);
  const names = tables.map((table) => table.name.toLowerCase());
  for (const [i, table] of tables.entries()) {
    at(table, () => {
      if (names.indexOf(names[i] ?? "") < i) refuse(`a second common table called ${table.name}`);
      const source = resolveQuery(table.query, inside({ ...environment, commonTables }, undefined));
      if (!table.columns && source.columns.some((column) => isRepeated(column, source.columns)))
        refuse("a common table that selects a column twice");
      commonTables.set(names[i] ?? "", narrowed(source, table.columns));
    });
  }
  return { ...environment, commonTables };
}

function resolveBody(body: ast.QueryBody, environment: Environment): Source {
  switch (body.kind) {
    case "select":
      return at(body, () => resolveSelect(body, [], environment));
    case "query":
      return resolveQuery(body, environment);
    case "otherQuery":
      return at(body, () => refuse(body.construct));
    case "setOperation": {
      const chain: ast.SetOperation[] = [];
      let first: ast.QueryBody = body;
      for (; first.kind === "setOperation"; first = first.left) chain.push(first);
      return chain.reduceRight(
        (left, link) => {
          const right = resolveBody(link.right, { ...environment, namesUnseen: true });
          return at(link.keywordSpan, () => combine(link, left, right, environment.context));
        },
        resolveBody(first, environment),
      );
    }
    default:
      return resolveRelation(body, environment);
  }
}

function rowCount(node: ast.Expression, environment: Environment): number {
  return at(node, () => {
    const expr = resolveConstant(node, environment, "LIMIT or OFFSET");
    if (expr.type.kind !== "int") raise("INVALID_LIMIT_LIKE_EXPRESSION.DATA_TYPE", "LIMIT and OFFSET take an int.");
    const count =
      (evaluate(expr) as number | null) ??
      raise("INVALID_LIMIT_LIKE_EXPRESSION.IS_NULL", "LIMIT and OFFSET cannot be null.");
    return count >= 0
      ? count
      : raise("INVALID_LIMIT_LIKE_EXPRESSION.IS_NEGATIVE", "LIMIT and OFFSET cannot be negative.");
  });
}

function ordered({ body, orderBy, windows, arrangeBy }: ast.Query, environment: Environment): Source {
  if (windows.length > 0) refuse("a WINDOW clause after ORDER BY");
  // SORT BY and its kin name columns as a sort does, but how they order rows depends on Spark's partitions.
  const keys = [
    ...orderBy,
    ...arrangeBy.map((expression) => ({ start: expression.start, end: expression.end, expression })),
  ];
  try {
    const source =
      body.kind === "select"
        ? resolveSelect(body, keys, environment)
        : orderedBy(resolveBody(body, environment), keys, environment);
    return arrangeBy.length > 0 ? { ...source, plan: shuffled(source.plan) } : source;
  } catch (error) {
    // Spark's ORDER BY can also name columns that a bracketed query left out.
    const inKeys = error instanceof SqlError && (error.span?.start ?? 0) >= body.end;
    throw inKeys && (body.kind === "query" || arrangeBy.length > 0) ? uncertain(error) : error;
  }
}

export function resolveQuery(query: ast.Query, around: Environment): Source {
  return at(query, () => {
    if (query.recursive) refuse("WITH RECURSIVE");
    const environment = withCommonTables(query.with, around);
    const source = ordered(query, environment);
    if (!query.limit && !query.offset) return source;
    const count = query.limit && rowCount(query.limit, environment);
    const offset = query.offset ? rowCount(query.offset, environment) : 0;
    if ((count ?? 0) + offset >= 2 ** 31) refuse("a LIMIT and OFFSET this large");
    return { ...source, plan: { kind: "limit", input: source.plan, count, offset, output: source.plan.output } };
  });
}
