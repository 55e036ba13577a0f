import { type Span, SqlError } from "../../errors.js";
import { isAggregate, nameOfCall } from "../../sql/aggregates.js";
import type { Call, QueryBody, Relation } from "../../sql/ast.js";
import { parseDatabricksStatement } from "../../sql/parse.js";
import { childrenOf, walk } from "../../sql/walk.js";
import { after, BATCH, type Operation, type Streaming, UNKNOWN } from "./streaming.js";

/** What the table, or the function for files, at a place in the query gives. */
type SourceAt = (span: Span) => Streaming;

/** The rows of the step before, in a pipe. No common table has this name. */
const PIPED = "";

/** What the expressions of a SELECT or of a step of a pipe do, apart from their subqueries. */
function operationsOf(clauses: object, groups: boolean): Operation[] {
  const calls: Call[] = [];
  for (const clause of childrenOf(clauses))
    walk(clause, (node) => {
      if (node.kind === "call") calls.push(node);
      return node.kind !== "query";
    });
  const found: [Operation, boolean][] = [
    ["distinctAggregate", calls.some((call) => call.distinct)],
    ["aggregate", groups || calls.some(isAggregate)],
    ["window", calls.some((call) => call.over !== undefined)],
    ["increasingId", calls.some((call) => nameOfCall(call) === "monotonically_increasing_id")],
  ];
  return found.flatMap(([operation, isThere]) => (isThere ? operation : []));
}

function follow(node: QueryBody | Relation, common: ReadonlyMap<string, Streaming>, sourceAt: SourceAt): Streaming {
  const of = (part: QueryBody | Relation, scope = common) => follow(part, scope, sourceAt);
  switch (node.kind) {
    case "query": {
      const scope = new Map(common);
      for (const { name, query } of node.with) scope.set(name.toLowerCase(), of(query, scope));
      return after([of(node.body, scope)], node.orderBy.length > 0 ? ["sort"] : []);
    }
    case "select": {
      const { from, items, groupBy, having, qualify } = node;
      return after([from ? of(from) : BATCH], operationsOf({ items, having, qualify }, groupBy !== undefined));
    }
    case "pipe": {
      const { step } = node;
      const input = of(node.input);
      if (step.operator === "relation") return of(step.relation, new Map(common).set(PIPED, input));
      if ("right" in step) return after([input, of(step.right)], [step.operator]);
      return after([input], step.operator === "order" ? ["sort"] : operationsOf(step, step.operator === "aggregate"));
    }
    case "pipeInput":
      return common.get(PIPED) ?? UNKNOWN;
    case "setOperation":
      return after([of(node.left), of(node.right)], [node.operator]);
    case "join":
      return after([of(node.left), of(node.right)], [node.type]);
    case "derived":
      return of(node.query);
    case "aliased":
    case "lateralView":
    case "unpivot":
      return of(node.input);
    case "pivot":
      return after([of(node.input)], ["aggregate"]);
    case "values":
      return BATCH;
    case "table":
      return common.get(node.name.join(".").toLowerCase()) ?? sourceAt(node);
    case "tableFunction":
    case "otherRelation":
      return sourceAt(node);
    default:
      return UNKNOWN;
  }
}

/** Follows a query from which the words for streams have been taken. */
export function streamingOfSql(text: string, sourceAt: SourceAt): Streaming {
  try {
    const tree = parseDatabricksStatement(text);
    return tree.kind === "query" ? follow(tree, new Map(), sourceAt) : UNKNOWN;
  } catch (error) {
    // The engine says what is wrong with it.
    if (error instanceof SqlError) return UNKNOWN;
    throw error;
  }
}
