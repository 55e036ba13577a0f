import type { Wire } from "../../protocol/messages.js";
import { MADE_UP_NAME } from "../../types/nullability.js";
import type { Reply, Request } from "../requests.js";
import { contentsOf, framesIn } from "../rewriter.js";

const isUnnamed = ({ alias, unresolvedAttribute, unresolvedStar, expressionString }: Wire.Expression): boolean =>
  !alias &&
  !unresolvedAttribute &&
  !unresolvedStar &&
  !/^[\w.*]+$|\sas\s+\w+$/i.test(expressionString?.expression ?? "");

/** Whether the last step to leave a column unnamed is a `select`. A set operation has its left side's names. */
function endsInSelect(request: Request): boolean {
  const reached = new Set(framesIn(request));
  for (const relation of reached) {
    const { project, aggregate, setOp } = relation;
    if ((project?.expressions ?? aggregate?.aggregateExpressions ?? []).some(isUnnamed)) return project !== undefined;
    const { inputs } = contentsOf(relation);
    for (const input of setOp && !setOp.allowMissingColumns ? [setOp.leftInput ?? {}] : inputs) reached.add(input);
  }
  return false;
}

/**
 * Spark's AliasResolution marks the names that it makes up, in their metadata. A classic `select` makes up its own,
 * by Column.generateAlias, so only those of SQL text and of aggregates are marked there.
 */
export function withClassicNames(request: Request, reply: Reply): Reply {
  const unmarked = (schema: Wire.DataType | undefined): Wire.DataType | undefined => {
    const fields = schema?.struct?.fields ?? [];
    if (!fields.some(({ metadata }) => metadata === MADE_UP_NAME) || !endsInSelect(request)) return schema;
    return {
      struct: {
        fields: fields.map((field) => (field.metadata === MADE_UP_NAME ? { ...field, metadata: "{}" } : field)),
      },
    };
  };
  if (reply.kind === "execute")
    return {
      ...reply,
      responses: reply.responses.map((each) => (each.schema ? { ...each, schema: unmarked(each.schema) } : each)),
    };
  if (reply.kind !== "analyze" || !reply.response.schema) return reply;
  return { ...reply, response: { ...reply.response, schema: { schema: unmarked(reply.response.schema.schema) } } };
}
