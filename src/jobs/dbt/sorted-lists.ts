import type { Token } from "../../sql/tokens.js";

/** A token, or what stands in a pair of brackets. */
interface Part {
  readonly key: string;
  readonly text: string;
}

const CLAUSE = /^(SELECT|DISTINCT|FROM|WHERE|GROUP|BY|HAVING|QUALIFY|WINDOW|ORDER|LIMIT)$/;

const textOf = (parts: readonly Part[]): string => parts.map(({ text }) => text).join(" ");

/** Each piece begins with a part that passes the test, but for the first. */
function cutBefore(parts: readonly Part[], test: (part: Part) => boolean): Part[][] {
  const pieces: Part[][] = [[]];
  for (const part of parts) {
    if (test(part)) pieces.push([]);
    pieces.at(-1)?.push(part);
  }
  return pieces;
}

const sortedItems = (parts: readonly Part[]): string =>
  cutBefore(parts, ({ key }) => key === ",")
    .map((item) => textOf(item.filter(({ key }) => key !== ",")))
    .sort()
    .join(" , ");

function sortedClauses(parts: readonly Part[], isAlone: boolean): string {
  const clauses = cutBefore(parts, ({ key }) => CLAUSE.test(key));
  const keys = clauses.map(([first]) => first?.key);
  // The columns of a union are matched by position.
  const isListed = (at: number): boolean =>
    keys[at] === "BY" ? keys[at - 1] === "GROUP" : isAlone && /^(SELECT|DISTINCT)$/.test(keys[at] ?? "");
  return clauses
    .map((clause, at) => (isListed(at) ? `${keys[at]} ${sortedItems(clause.slice(1))}` : textOf(clause)))
    .join(" ");
}

function sortedQuery(parts: readonly Part[]): string {
  const [lead = [], ...selects] = cutBefore(parts, ({ key }) => key === "SELECT");
  if (selects.length < 2) return sortedClauses(parts, true);
  const joinsAll = (select: readonly Part[]): boolean => select.at(-2)?.key === "UNION" && select.at(-1)?.key === "ALL";
  if (!selects.slice(0, -1).every(joinsAll)) return sortedClauses(parts, false);
  const branches = selects.map((select) => sortedClauses(joinsAll(select) ? select.slice(0, -2) : select, false));
  return `${textOf(lead)} ${branches.sort().join(" UNION ALL ")}`;
}

/**
 * The same text for two statements that differ only in the order of what a macro commonly lists: the columns of a
 * pivot, the keys of GROUP BY, the values of IN, or the branches of UNION ALL.
 */
export function withListsSorted(tokens: readonly Token[]): string {
  const levels: Part[][] = [[]];
  for (const { key, text, kind } of tokens) {
    const inner = key === ")" && levels.length > 1 ? levels.pop() : undefined;
    const level = levels.at(-1) ?? [];
    if (inner) {
      const isValues = level.at(-1)?.key === "IN" && !inner.some((part) => part.key === "SELECT");
      level.push({ key: "", text: `(${isValues ? sortedItems(inner) : sortedQuery(inner)})` });
    } else if (key === "(") levels.push([]);
    else if (kind !== "comment") level.push({ key, text });
  }
  return levels.map(sortedQuery).join(" ( ");
}
