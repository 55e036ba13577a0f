import type { Token } from "./tokens.js";

const WORDS_BEFORE_OPERAND = new Set(
  `SELECT DISTINCT ALL WHERE HAVING ON BY LIMIT OFFSET AND OR NOT BETWEEN LIKE ILIKE RLIKE REGEXP ESCAPE DIV IN CASE WHEN
   THEN ELSE VALUES FROM FOR PLACING BOTH LEADING TRAILING INTERVAL OF DEFAULT RETURN IF ELSEIF WHILE UNTIL IMMEDIATE USING
   EXTEND AGGREGATE ZONE`.split(/\s+/),
);

/** Whether an operand, and not an alias or an operator, is due at this index. It needs no parse, so any SQL will do. */
export function expectsOperand(tokens: readonly Token[], index: number): boolean {
  const previous = tokens[index - 1];
  if (previous === undefined) return true;
  if (previous.kind === "symbol") return ![")", "]", ".", "?", ":", "::"].includes(previous.key);
  return WORDS_BEFORE_OPERAND.has(previous.key) && ![".", ":", "AS"].includes(tokens[index - 2]?.key ?? "");
}
