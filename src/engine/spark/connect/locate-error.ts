import type { Span } from "../../../errors.js";
import type { Wire } from "../../../protocol/messages.js";

/** The part of the SQL that was sent which Spark's error is about, if it says. */
export function locateError(
  message: string,
  chain: readonly Wire.FetchErrorDetailsResponse.Error[],
  sql: string,
): Span | undefined {
  // Spark counts code points.
  const offset = (points: number, from = 0): number => from + [...sql.slice(from)].slice(0, points).join("").length;
  const contexts = chain.flatMap((error) => error.sparkThrowable?.queryContexts ?? []);
  for (const { objectType, startIndex = 0, stopIndex = 0, fragment } of contexts) {
    // A context may lie in a view's text, or in that of an earlier statement.
    if (objectType || !fragment) continue;
    const span = { start: offset(startIndex), end: offset(stopIndex + 1) };
    // Spark cuts the fragment by UTF-16 offsets, though.
    if ([sql.slice(span.start, span.end), sql.slice(startIndex, stopIndex + 1)].includes(fragment)) return span;
  }
  const [, line, column] = /(?:; |\()line (\d+),? pos (\d+)/.exec(message) ?? [];
  const [, contextLine, position, excerpt] =
    /== SQL ?\(line (\d+), position (\d+)\) ==\n(?:\.\.\.)?(.{0,20})/.exec(message) ?? [];
  if (line === undefined && (excerpt === undefined || !sql.includes(excerpt))) return undefined;
  const lines = sql.split("\n");
  const lineIndex = Number(line ?? contextLine) - 1;
  if (lineIndex >= lines.length) return undefined;
  const lineStart = lines.slice(0, lineIndex).reduce((sum, text) => sum + text.length + 1, 0);
  const start = offset(column === undefined ? Number(position) - 1 : Number(column), lineStart);
  return { start, end: start + (/^(\w+|\S)/u.exec(sql.slice(start))?.[0].length ?? 0) };
}
