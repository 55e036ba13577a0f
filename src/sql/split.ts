import { isCellBreak } from "./notebook.js";
import { isName, type Token, tokenize } from "./tokens.js";

const ENDS_INNER_STATEMENT = new Set(["IF", "WHILE", "LOOP", "REPEAT", "FOR", "CASE"]);
const BEFORE_BLOCK = new Set([";", ":", "BEGIN", "ATOMIC", "THEN", "ELSE", "DO", "LOOP", "REPEAT"]);
const AFTER_COLUMN = new Set(["END", "ELSE", "WHEN", "FROM", "AS"]);

/** BEGIN and END are also good names for columns, so they count only where a statement can start. */
function opensBlock(statement: readonly Token[], next: Token | undefined, inHandler: boolean): boolean {
  const previous = statement.at(-1);
  if (previous === undefined || previous.key === ";" || previous.key === ":") return true;
  if (next?.key === "END") return previous.key !== "THEN" && previous.key !== "ELSE" && previous.key !== ",";
  return (
    (inHandler || BEFORE_BLOCK.has(previous.key)) && (isName(next) || next?.key === "(") && !AFTER_COLUMN.has(next.key)
  );
}

/** The tokens of each statement, without its semicolon. A BEGIN … END block is one statement. */
export function splitStatements(tokens: readonly Token[]): Token[][] {
  const statements: Token[][] = [];
  let statement: Token[] = [];
  let depth = 0;
  let inHandler = false;
  let opener: Token | undefined;
  for (const [index, token] of tokens.entries()) {
    const next = tokens[index + 1];
    const previous = statement.at(-1);
    if (token.key === ";" && depth === 0) {
      statements.push(statement);
      statement = [];
      continue;
    }
    const mayOpen = depth > 0 || previous === undefined || (statement.length === 2 && previous.key === ":");
    if (token.key === "BEGIN" && mayOpen && next?.key !== ";" && opensBlock(statement, next, inHandler)) {
      if (next?.key !== "TRANSACTION") depth++;
      opener = token;
      inHandler = false;
    } else if (token.key === "END" && depth > 0 && !ENDS_INNER_STATEMENT.has(next?.key ?? "")) {
      if (previous?.key === ";" || previous?.key === "ATOMIC" || previous === opener) depth--;
    } else if (token.key === "HANDLER" || token.key === ";") inHandler = token.key === "HANDLER";
    statement.push(token);
  }
  return [...statements, statement].filter((found) => found.length > 0);
}

/** The statements of a script. The end of a notebook's cell ends one as a semicolon does. */
export function splitScript(text: string): Token[][] {
  const cells: Token[][] = [[]];
  for (const token of tokenize(text.replace(/^\ufeff/, " "), { comments: true })) {
    if (isCellBreak(token)) cells.push([]);
    else if (token.kind !== "comment") cells.at(-1)?.push(token);
  }
  return cells.flatMap(splitStatements);
}

/** Whether this is `SET key = value`, whose value Spark takes as plain text. */
export function isSetting(statement: readonly Token[]): boolean {
  const [first, second, third] = statement;
  if (first?.key !== "SET") return false;
  return !(
    ["VAR", "VARIABLE", "TIME", "CATALOG"].includes(second?.key ?? "") &&
    third?.key !== "." &&
    third?.key !== "="
  );
}
