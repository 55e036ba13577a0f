import type { Wire } from "../../protocol/messages.js";
import { contentsOf } from "../rewriter.js";

/** The part of a relation in which Spark's ResolveReferences expands no star. */
function unexpandedPart(relation: Wire.Relation): Wire.Relation | undefined {
  const { sort, join, lateralJoin, repartitionByExpression, aggregate } = relation;
  if (sort ?? join ?? lateralJoin ?? repartitionByExpression ?? aggregate?.pivot) return relation;
  return aggregate && { aggregate: { groupingExpressions: aggregate.groupingExpressions } };
}

/** Even that of `F.count("*")`, since only the SQL parser makes count(1) of it. */
export function hasMisplacedStar(relation: Wire.Relation): boolean {
  const part = unexpandedPart(relation);
  return part !== undefined && contentsOf(part).expressions.some(({ unresolvedStar }) => unresolvedStar);
}
