import { NeedsSpark, type Span, SparkError, type SqlError } from "../../errors.js";

// Spark rejects some SQL that its grammar takes. The parser tries readings that it later drops, so a check must not
// throw: it marks the node, and the mark counts only if the node ends up in the tree.

export type Problem = () => SqlError;

const problems = new WeakMap<object, Problem>();

export const problemOf = (part: object): Problem | undefined => problems.get(part);

export function mark<Part extends object>(part: Part, problem: Problem | undefined | false): Part {
  if (problem) problems.set(part, problem);
  return part;
}

export const spanOf = ({ start, end }: Span): Span => ({ start, end });

/** Spark is known to raise this condition. */
export const rejected =
  (condition: string, detail: string, span: Span): Problem =>
  () =>
    new SparkError(condition, detail, spanOf(span));

/** Spark may take this or not; or it rejects it, but under no condition that has a name. */
export const doubted =
  (construct: string, span: Span): Problem =>
  () =>
    new NeedsSpark(construct, spanOf(span));
