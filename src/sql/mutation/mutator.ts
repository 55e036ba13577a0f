import type { Span } from "../../errors.js";
import type { Expression } from "../ast.js";
import type { Slice } from "../job-statements.js";
import type { AnyNode } from "../walk.js";

/** One small change to a job. */
export interface Change {
  readonly span: Span;
  readonly replacement: string;
  /** The kind of row that would catch it, to follow "a scenario with". */
  readonly wanted: string;
}

export interface Surroundings {
  /** The nearest few nodes that hold this one, the parent first. */
  readonly parents: readonly AnyNode[];
  readonly slice: Slice;
  /** A part's text, fit for a message. */
  readonly quote: Slice;
}

export interface Mutator {
  readonly name: string;
  /** Is called for every node of a statement. */
  mutate(node: AnyNode, surroundings: Surroundings): Change[];
}

const OPERATORS = [
  "binary",
  "unary",
  "is",
  "distinctFrom",
  "between",
  "inList",
  "inQuery",
  "like",
  "field",
  "index",
  "variantPath",
  "cast",
];

export const isOperator = (node: AnyNode | undefined): boolean => OPERATORS.includes(node?.kind ?? "");

/** In brackets if the operator around it would otherwise take it apart. */
export const bracketed = (sql: string, { parents }: Surroundings): string =>
  isOperator(parents[0]) ? `(${sql})` : sql;

export const isLogical = (
  node: AnyNode,
): node is Extract<Expression, { kind: "binary" }> & { operator: "and" | "or" } =>
  node.kind === "binary" && (node.operator === "and" || node.operator === "or");

/** Takes one item out of a list, with its comma. */
export function without(items: readonly Span[], index: number): Span {
  const [before, item, after] = [items[index - 1], items[index] as Span, items[index + 1]];
  return after ? { start: item.start, end: after.start } : { start: before?.end ?? item.start, end: item.end };
}
