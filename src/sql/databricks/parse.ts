import type { Statement } from "../ast.js";
import { outermost } from "../outline/name-at.js";
import { parseDatabricksStatement, unlessUnreadable } from "../parse.js";
import { tokenize } from "../tokens.js";

function attempt(text: string): Statement | undefined {
  const tree = unlessUnreadable(() => parseDatabricksStatement(text));
  return tree?.kind === "otherStatement" ? undefined : tree;
}

/** The statement's tree, or else that of the query that ends it, as in a view with clauses that the grammar lacks. */
export function treeOf(text: string): Statement | undefined {
  const whole = attempt(text);
  if (whole !== undefined) return whole;
  const tokens = tokenize(text);
  const opensQuery = (index: number): boolean =>
    /^(SELECT|WITH|(AS|RETURN)\()$/.test(
      (tokens[index]?.key === "(" ? (tokens[index - 1]?.key ?? "") : "") + tokens[index]?.key,
    );
  for (const index of tokens[0]?.key === "CREATE" ? outermost(tokens, 1).filter(opensQuery) : []) {
    const start = tokens[index]?.start ?? 0;
    const query = attempt(" ".repeat(start) + text.slice(start));
    // Past a SELECT lies only a part of the query.
    if (query !== undefined || tokens[index]?.key === "SELECT") return query;
  }
  return undefined;
}
