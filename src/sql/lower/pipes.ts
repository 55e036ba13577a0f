import type { NamedExpression, Star } from "../../logical/expressions.js";
import type { Origin } from "../../logical/node.js";
import type { Operator } from "../../logical/operators.js";
import type * as ast from "../ast.js";
import { ExpressionLowering, unsupported } from "./expressions.js";
import { lowerBody, lowerQuery, lowerRelation, plain } from "./queries.js";

const rowWise = (item: NamedExpression): NamedExpression => ({ ...item, aggregates: false });

const star = (origin: Origin, more?: Pick<Star, "except" | "replacement">): NamedExpression => ({
  origin,
  expression: { kind: "star", origin, qualifier: [], ...more },
});

const project = (input: Operator, items: readonly NamedExpression[], origin: Origin): Operator => ({
  kind: "project",
  origin,
  input,
  items,
  keepsHidden: true,
});

function aggregate(step: Extract<ast.Pipe["step"], { operator: "aggregate" }>, input: Operator): Operator {
  const keys = step.keys.map((key) => plain.key(key.expression));
  const isSpecial = keys.some(
    (key) =>
      key.kind === "ordinal" || key.kind === "star" || (key.kind === "column" && /^all$/i.test(key.name.join("."))),
  );
  if (isSpecial) return unsupported("a position, * or ALL as a key of a pipe's AGGREGATE", step);
  const aggregates = step.items.map((item) => ({ ...plain.item(item), aggregates: true }));
  const items = [...step.keys.map(plain.item).map(rowWise), ...aggregates];
  return { kind: "aggregate", origin: step, input, items, grouping: { origin: step, keys } };
}

/** As in Spark's visitOperatorPipeRightSide. */
export function lowerPipeStep(step: ast.Pipe["step"], input: Operator): Operator {
  const origin: Origin = step;
  const piped: Operator = { kind: "pipe", origin, input };
  switch (step.operator) {
    case "select": {
      const items = step.items.map(new ExpressionLowering(lowerQuery, step.windows).item).map(rowWise);
      return step.distinct
        ? { kind: "distinct", origin, input: project(input, items, origin) }
        : project(input, items, origin);
    }
    case "extend":
      if (step.items.some(({ expression }) => expression.kind === "star")) return unsupported("a * in EXTEND", origin);
      return project(input, [star(origin), ...step.items.map(plain.item).map(rowWise)], origin);
    case "set":
      return step.assignments.reduce((before, assignment) => {
        const { column, value } = assignment;
        const replacement = rowWise({ origin: assignment, expression: plain.expression(value), alias: column[0] });
        return project(before, [star(assignment, { except: [column], replacement })], assignment);
      }, input);
    case "drop":
      return project(input, [star(origin, { except: step.columns.map((name) => [name]) })], origin);
    case "as":
      return { kind: "alias", origin, input, name: step.name };
    case "where":
      return { kind: "filter", origin: step.condition, input: piped, condition: plain.expression(step.condition) };
    case "aggregate":
      return aggregate(step, input);
    case "order":
      return {
        kind: "sort",
        origin,
        input: piped,
        keys: step.keys.map((key) => plain.sortOrder(key, plain.key)),
        global: true,
      };
    case "limit":
      return {
        kind: "limit",
        origin,
        input: piped,
        count: plain.optional(step.limit),
        offset: plain.optional(step.offset),
      };
    case "relation":
      return lowerRelation(step.relation, input);
    default:
      return {
        kind: "setOperation",
        origin,
        operator: step.operator,
        all: step.all,
        left: input,
        right: lowerBody(step.right),
      };
  }
}
