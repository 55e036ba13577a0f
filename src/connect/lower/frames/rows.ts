import type { Expression, SortOrder } from "../../../logical/expressions.js";
import type { Operator } from "../../../logical/operators.js";
import type { Wire } from "../../../protocol/messages.js";
import { BIGINT, BOOLEAN, INT } from "../../../types/data-types.js";
import { attributeName } from "../expressions/names.js";
import { lowerExpression, lowerSortOrder, refuse } from "../expressions.js";
import type { Lowering, RelationTable } from "../lowering.js";
import { asOrdinal, over, valueLiteral } from "./parts.js";

const PARTITION_HINTS = /^(coalesce|repartition|repartition_by_range|rebalance)$/i;
const PLAIN_DELAY = /^\d{1,4} (second|minute|hour|day)s?$/;

const rowCount = (count: number, { origin }: Lowering): Expression => valueLiteral(INT, count, origin);

const tableFunction = (name: string, args: Expression[], { origin }: Lowering): Operator => ({
  kind: "tableFunction",
  origin,
  call: { kind: "call", origin, name, args },
});

async function shuffled(node: Wire.Repartition, lowering: Lowering): Promise<Operator> {
  if (node.numPartitions !== undefined && node.numPartitions < 1) refuse("fewer partitions than one", lowering);
  return { kind: "hint", ...(await over(node, lowering)), name: "repartition", args: [] };
}

function sortOrder(order: Wire.Expression.SortOrder, lowering: Lowering): SortOrder {
  const key = lowerSortOrder(order, lowering);
  return { ...key, expression: asOrdinal(order.child, lowering) ?? key.expression };
}

const isOnePartition = (relation: Wire.Relation | undefined): boolean =>
  (relation?.repartition ?? relation?.repartitionByExpression)?.numPartitions === 1;

/** The relations that make, pick or move rows, and leave their columns alone. */
export const ROW_RELATIONS: RelationTable = {
  range: ({ start = 0n, end = 0n, step = 0n, numPartitions = 1 }, lowering) => {
    const bounds = [start, end, step, BigInt(numPartitions)];
    const args = bounds.map((bound) => valueLiteral(BIGINT, bound, lowering.origin));
    return tableFunction("range", args, lowering);
  },
  unresolvedTableValuedFunction: ({ functionName = "", arguments: args = [] }, lowering) => {
    const lowered = args.map((arg) => lowerExpression(arg, lowering));
    return tableFunction(functionName.toLowerCase(), lowered, lowering);
  },
  filter: async (node, lowering) => ({
    kind: "filter",
    ...(await over(node, lowering)),
    condition: lowerExpression(node.condition, lowering),
  }),
  deduplicate: async (node, lowering) => {
    const { columnNames = [], allColumnsAsKeys = false, withinWatermark } = node;
    if (withinWatermark || allColumnsAsKeys === columnNames.length > 0) refuse("dropping duplicates so", lowering);
    return { kind: "deduplicate", ...(await over(node, lowering)), keys: allColumnsAsKeys ? undefined : columnNames };
  },
  sort: async (node, lowering) => ({
    kind: "sort",
    ...(await over(node, lowering)),
    keys: node.order?.map((order) => sortOrder(order, lowering)) ?? refuse("a sort with no keys", lowering),
    global: node.isGlobal === true || isOnePartition(node.input),
  }),
  limit: async (node, lowering) => ({
    kind: "limit",
    ...(await over(node, lowering)),
    count: rowCount(node.limit ?? 0, lowering),
  }),
  offset: async (node, lowering) => ({
    kind: "limit",
    ...(await over(node, lowering)),
    offset: rowCount(node.offset ?? 0, lowering),
  }),
  tail: async (node, lowering) => {
    const { limit = 0 } = node;
    const { origin, input } = await over(node, lowering);
    if (limit < 0) refuse("a tail of fewer rows than none", lowering);
    const all = await lowering.engine.query(input, { maxRows: 0 });
    return all.rowCount <= limit
      ? input
      : { kind: "limit", origin, input, offset: rowCount(all.rowCount - limit, lowering) };
  },
  sample: async (node, lowering) => {
    const { lowerBound = 0, upperBound = 0, withReplacement, deterministicOrder } = node;
    const takesAll = upperBound === 1 && !withReplacement;
    if (lowerBound !== 0 || deterministicOrder || !(takesAll || upperBound === 0)) refuse("a random sample", lowering);
    const condition = valueLiteral(BOOLEAN, takesAll, lowering.origin);
    return { kind: "filter", ...(await over(node, lowering)), condition };
  },
  // With no shuffle, one partition is all the others end to end.
  repartition: ({ input, numPartitions = 0, shuffle }, lowering) =>
    numPartitions === 1 && !shuffle ? lowering.relation(input) : shuffled({ input, numPartitions }, lowering),
  repartitionByExpression: async (node, lowering) => {
    const input = await shuffled(node, lowering);
    const { partitionExprs = [] } = node;
    if (new Set(partitionExprs.map((key) => key.sortOrder === undefined)).size > 1)
      refuse("partitions by both a range and a hash", lowering);
    const keys = partitionExprs.map((key) => lowerSortOrder(key.sortOrder ?? { child: key }, lowering));
    return keys.length === 0 ? input : { kind: "sort", origin: lowering.origin, input, keys, global: false };
  },
  // EliminateEventTimeWatermark drops it from a frame that is no stream, and the engine reads none.
  withWatermark: async (node, lowering) => {
    const input = await lowering.relation(node.input);
    const columns = await lowering.engine.columns(input);
    const isTime = columns.some(({ name, type }) => name === node.eventTime && type.kind === "timestamp");
    return isTime && PLAIN_DELAY.test(node.delayThreshold ?? "") ? input : refuse("this watermark", lowering);
  },
  hint: async (node, lowering) => {
    const { name = "", parameters = [] } = node;
    const { origin, input } = await over(node, lowering);
    const args = parameters.map(({ literal, unresolvedAttribute: column }) => {
      const text = literal?.string ?? (column?.planId === undefined ? column?.unparsedIdentifier : undefined);
      return text === undefined ? (literal?.integer ?? refuse(`this hint ${name}`, lowering)) : attributeName(text);
    });
    if (PARTITION_HINTS.test(name)) return { kind: "hint", origin, input, name, args };
    // Any other chooses how Spark joins, or is ignored. What it makes of their arguments differs.
    return args.length === 0 ? input : refuse(`the hint ${name} with arguments`, lowering);
  },
};
