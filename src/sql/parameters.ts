import { type Span, SparkinError } from "../errors.js";
import type { Edit } from "./edits.js";
import { expectsOperand } from "./operands.js";
import { type SqlSource, showPlace } from "./source.js";
import { isName, isRawString, nameOf, type Token } from "./tokens.js";

type Values = ReadonlyMap<string, string>;

const PLACEHOLDER = /\$\{([^\s{}'"`]+)\}/g;

function missing(written: string, values: Values, source: SqlSource, span: Span): SparkinError {
  const given = values.size > 0 ? ` (there are values for: ${[...values.keys()].join(", ")})` : "";
  return new SparkinError(`The parameter ${written} has no value${given}\n${showPlace(source, span)}`);
}

/** The brace is escaped because Spark itself replaces ${…}, even inside a string. */
const escapeText = (text: string): string => text.replace(/[\\'"]|(?<=\$|^)\{/g, "\\$&");

function endsInEscape(text: string, end: number): boolean {
  let start = end;
  while (text[start - 1] === "\\") start--;
  return (end - start) % 2 === 1;
}

/** The edits that replace each `${name}` of a statement. Inside a string or backticks, the value stays text. */
export function textEdits(source: SqlSource, statement: readonly Token[], texts: Values): Edit[] {
  const valueAt = (start: number, written: string): string => {
    const value = texts.get(written.slice(2, -1));
    if (value === undefined) throw missing(written, texts, source, { start, end: start + written.length });
    return value;
  };
  return statement.flatMap((token): Edit[] => {
    if (token.text === "$") {
      const written = new RegExp(`^${PLACEHOLDER.source}`).exec(source.text.slice(token.start))?.[0];
      if (written === undefined) return [];
      return [{ start: token.start, end: token.start + written.length, text: valueAt(token.start, written) }];
    }
    if ((token.kind !== "string" && token.kind !== "quoted") || !token.text.includes("${")) return [];
    if (isRawString(token)) {
      // A raw string cannot hold its own quote, so it becomes a plain one.
      const text = token.text.slice(2, -1).replace(PLACEHOLDER, (found, _, at) => valueAt(token.start + 2 + at, found));
      return [{ start: token.start, end: token.end, text: `'${escapeText(text)}'` }];
    }
    return [...token.text.matchAll(PLACEHOLDER)].map(({ 0: written, index }) => {
      const start = token.start + index;
      const value = valueAt(start, written);
      // A lone backslash before the value, as in a Windows path, must not escape its first character.
      const guard = endsInEscape(token.text, index) ? "\\" : "";
      const text = token.kind === "quoted" ? value.replaceAll("`", "``") : guard + escapeText(value);
      return { start, end: start + written.length, text };
    });
  });
}

/** Spaces keep a literal from joining its neighbours: after a minus, -1 would start a comment. */
function spaced(literal: string, text: string, span: Span): string {
  const before = /[\w'"`-]/.test(text.charAt(span.start - 1)) ? " " : "";
  const after = /[\w'"`.]/.test(text.charAt(span.end)) ? " " : "";
  return before + literal + after;
}

/** The edits that bind each `:name` of a statement. Colons in types, JSON paths and labels are left alone. */
export function literalEdits(source: SqlSource, statement: readonly Token[], literals: Values): Edit[] {
  const edits: Edit[] = [];
  let typeDepth = 0;
  for (const [index, token] of statement.entries()) {
    const previous = statement[index - 1];
    const name = statement[index + 1];
    if (token.key === "<" && (typeDepth > 0 || previous?.key === "STRUCT")) typeDepth++;
    else if (token.key === ">" && typeDepth > 0) typeDepth--;
    if (token.key !== ":" || !isName(name)) continue;
    if (typeDepth > 0 && isName(previous) && previous.key !== "COMMENT") continue;
    const literal = literals.get(nameOf(name));
    // After a name, as in OPTIONS (path :path), only its spacing and a value tell a parameter from a JSON path.
    const standsApart = previous?.end !== token.start && token.end === name.start;
    if (!expectsOperand(statement, index) && !(standsApart && literal !== undefined)) continue;
    const span = { start: token.start, end: name.end };
    if (literal === undefined) throw missing(`:${name.text}`, literals, source, span);
    edits.push({ ...span, text: spaced(literal, source.text, span) });
  }
  return edits;
}
