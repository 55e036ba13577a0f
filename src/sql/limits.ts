import { NeedsSpark, type Span } from "../errors.js";
import type { Token } from "./tokens.js";

/** The most characters in one statement. */
export const MAX_SQL_LENGTH = 5_000_000;
/** The most words, literals and symbols in one statement. */
export const MAX_TOKENS = 200_000;
/** The most brackets open at once. */
export const MAX_BRACKET_DEPTH = 200;
/** The most levels in a tree. A chain of + or UNION ALL takes a level for each link; AND and OR take almost none. */
export const MAX_TREE_DEPTH = 1_500;

export const tooDeep = (span: Span): NeedsSpark =>
  new NeedsSpark(`SQL nested more than ${MAX_BRACKET_DEPTH} deep, or chained more than ${MAX_TREE_DEPTH} long,`, span);

export function checkLength(text: string): void {
  if (text.length <= MAX_SQL_LENGTH) return;
  throw new NeedsSpark(`a statement of more than ${MAX_SQL_LENGTH} characters`, { start: 0, end: 1 });
}

export function checkTokens(tokens: readonly Token[]): void {
  const extra = tokens[MAX_TOKENS];
  if (extra) throw new NeedsSpark(`a statement of more than ${MAX_TOKENS} words and symbols`, extra);
  let depth = 0;
  for (const token of tokens) {
    if (token.key === ")" || token.key === "]") depth--;
    else if ((token.key === "(" || token.key === "[") && ++depth > MAX_BRACKET_DEPTH) throw tooDeep(token);
  }
}
