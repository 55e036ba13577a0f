import type { Span } from "../errors.js";
import type { Statement } from "./ast.js";
import { databricksConstruct } from "./databricks/constructs.js";
import { treeOf } from "./databricks/parse.js";
import { spanOver } from "./outline/lists.js";
import { parseStatement, unlessUnreadable } from "./parse.js";
import { splitScript } from "./split.js";

/** A statement of a job as its file has it, with the parameters unfilled. Every span is a span of the file. */
export interface JobStatement extends Span {
  /** Absent if sparkin cannot parse it. */
  readonly tree: Statement | undefined;
}

function parseAt(text: string, { start, end }: Span): Statement | undefined {
  // A name of the same length stands in for each ${name}, so that no place moves.
  const masked = text.slice(start, end).replace(/\$\{[^\s{}'"`]+\}/g, (found) => "_".repeat(found.length));
  const placed = " ".repeat(start) + masked;
  const inDialect = databricksConstruct(masked) === undefined ? undefined : treeOf(placed);
  return inDialect ?? unlessUnreadable(() => parseStatement(placed));
}

/** In the order in which they run. */
export function readStatements(text: string): JobStatement[] {
  return splitScript(text).map((tokens) => {
    const span = spanOver(tokens);
    return { ...span, tree: parseAt(text, span) };
  });
}

export type Slice = (span: Span) => string;

export const slicer =
  (text: string): Slice =>
  ({ start, end }) =>
    text.slice(start, end);

export const encloses = (outer: Span, inner: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;

/** The text of `whole`, with `text` in place of one part. */
export const replacing = (slice: Slice, whole: Span, part: Span, text: string): string =>
  slice({ start: whole.start, end: part.start }) + text + slice({ start: part.end, end: whole.end });

/** On one line, and short enough to quote in a message. */
export function quotable(sql: string, width = 50): string {
  const line = sql.replace(/\s+/g, " ");
  return line.length > width ? `${line.slice(0, width - 1).toWellFormed()}…` : line;
}
