import { SqlError } from "../../../errors.js";
import type * as ast from "../../../sql/ast.js";
import { evaluate } from "../expressions/evaluate.js";
import { at, raise, refuse, uncertain } from "../expressions/failures.js";
import { shuffled } from "../plan/build.js";
import { partitionHints, repartitioned } from "./hints.js";
import { resolveRecursion } from "./recursion.js";
import { narrowed, resolveRelation } from "./relations.js";
import { type Environment, inside, isRepeated, type Source } from "./scope.js";
import { orderedBy, resolveSelect } from "./select.js";
import { combine } from "./set-operations.js";
import { resolveConstant } from "./values.js";

export function withCommonTables(
  tables: readonly ast.CommonTable[],
  environment: Environment,
  recursive = false,
): Environment {
  if (tables.length === 0) return environment;
  const commonTables = new Map(environment.commonTables);
  const names = tables.map((table) => table.name.toLowerCase());
  for (const [i, table] of tables.entries()) {
    at(table, () => {
      if (names.indexOf(names[i] ?? "") < i) refuse(`a second common table called ${table.name}`);
      const within = inside({ ...environment, commonTables }, undefined);
      const source = (recursive ? resolveRecursion(table, within) : undefined) ?? resolveQuery(table.query, within);
      if (!table.columns && source.columns.some((column) => isRepeated(column, source.columns)))
        refuse("a common table that selects a column twice");
      commonTables.set(names[i] ?? "", narrowed(source, table.columns));
    });
  }
  return { ...environment, commonTables };
}

export function resolveBody(body: ast.QueryBody, environment: Environment): Source {
  switch (body.kind) {
    case "select":
      return at(body, () => {
        const [source, hints] = [resolveSelect(body, [], environment), partitionHints(body)];
        return hints.length > 0 ? repartitioned(source, hints, environment) : source;
      });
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
  const isPlain = body.kind === "select" && partitionHints(body).length === 0;
  try {
    const source = isPlain
      ? resolveSelect(body, keys, environment)
      : orderedBy(resolveBody(body, environment), keys, environment);
    return arrangeBy.length > 0 ? { ...source, plan: shuffled(source.plan) } : source;
  } catch (error) {
    // Spark's ORDER BY can also name columns that a bracketed or hinted query left out.
    const inKeys = error instanceof SqlError && (error.span?.start ?? 0) >= body.end;
    throw inKeys && (body.kind === "query" || (body.kind === "select" && !isPlain) || arrangeBy.length > 0)
      ? uncertain(error)
      : error;
  }
}

export function resolveQuery(query: ast.Query, around: Environment): Source {
  return at(query, () => {
    const environment = withCommonTables(query.with, around, query.recursive);
    const source = ordered(query, environment);
    if (!query.limit && !query.offset) return source;
    const count = query.limit && rowCount(query.limit, environment);
    const offset = query.offset ? rowCount(query.offset, environment) : 0;
    if ((count ?? 0) + offset >= 2 ** 31) refuse("a LIMIT and OFFSET this large");
    return { ...source, plan: { kind: "limit", input: source.plan, count, offset, output: source.plan.output } };
  });
}
