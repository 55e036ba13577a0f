import { type Span, SparkinError } from "../errors.js";
import { applyEdits, type Edit } from "./edits.js";
import { expectsOperand } from "./operands.js";
import { type SqlSource, showPlace } from "./source.js";
import { isName, isRawString, nameOf, type Token } from "./tokens.js";
import { findVariable, substitutesSettings, type Variable, type Variables } from "./variables.js";

type Values = ReadonlyMap<string, string>;

const PLACEHOLDER = /\$\{([^\s{}'"`]+)\}/g;

function missing(written: string, values: ReadonlyMap<string, unknown>, source: SqlSource, span: Span): SparkinError {
  const name = written.slice(2, -1);
  const others = values.size > 0 ? ` (there are values for: ${[...values.keys()].join(", ")})` : "";
  const isPrefixed = written.startsWith("$") && values.has(name);
  const given = isPrefixed ? `: Spark looks for "${name.replace(/^\w+:/, "")}", so set that, with no prefix` : others;
  return new SparkinError(`The parameter ${written} has no value${given}\n${showPlace(source, span)}`);
}

/** The brace is escaped because Spark itself replaces ${…}, even inside a string. */
const escapeText = (text: string): string => text.replace(/[\\'"]|(?<=\$|^)\{/g, "\\$&");

function endsInEscape(text: string, end: number): boolean {
  let start = end;
  while (text[start - 1] === "\\") start--;
  return (end - start) % 2 === 1;
}

/** The edits that replace each `${name}` of a statement. Inside a string or backticks, a parameter stays text. */
export function textEdits(source: SqlSource, statement: readonly Token[], variables: Variables): Edit[] {
  const variableAt = (start: number, written: string): Variable => {
    const variable = findVariable(variables, written.slice(2, -1));
    if (variable?.isSetting !== false && !substitutesSettings(variables)) return { text: written, isSetting: true };
    if (variable === undefined) throw missing(written, variables, source, { start, end: start + written.length });
    return variable;
  };
  return statement.flatMap((token): Edit[] => {
    if (token.text === "$") {
      const written = new RegExp(`^${PLACEHOLDER.source}`).exec(source.text.slice(token.start))?.[0];
      if (written === undefined) return [];
      return [{ start: token.start, end: token.start + written.length, text: variableAt(token.start, written).text }];
    }
    if ((token.kind !== "string" && token.kind !== "quoted") || !token.text.includes("${")) return [];
    const found = [...token.text.matchAll(PLACEHOLDER)].map(({ 0: written, index }) => {
      const start = token.start + index;
      return { start, end: start + written.length, ...variableAt(start, written) };
    });
    if (isRawString(token) && !found.every(({ isSetting }) => isSetting)) {
      // A raw string cannot hold its own quote, so it becomes a plain one.
      const { text } = applyEdits(source.text, { start: token.start + 2, end: token.end - 1 }, found);
      return [{ start: token.start, end: token.end, text: `'${escapeText(text)}'` }];
    }
    return found.map(({ start, end, text, isSetting }) => {
      if (isSetting) return { start, end, text };
      // A lone backslash before the value, as in a Windows path, must not escape its first character.
      const guard = endsInEscape(token.text, start - token.start) ? "\\" : "";
      return { start, end, text: token.kind === "quoted" ? text.replaceAll("`", "``") : guard + escapeText(text) };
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
