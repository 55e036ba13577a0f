import { wordOf } from "../sql/outline/lists.js";
import { nameOf, type Token, tokenize } from "../sql/tokens.js";

/** Files that a job reads: a path or a glob, and the `pathGlobFilter` on the names under it. */
export interface FilesRead {
  readonly path: string;
  readonly filter?: string | undefined;
}

const textOf = (token: Token | undefined): string => (token ? wordOf(token) : "");

/** The files that a statement names, as in csv.`x`, `OPTIONS (path 'x')` and `LOCATION 'x'`. */
export function pathsRead(statement: string): FilesRead[] {
  const tokens = tokenize(statement);
  const paths: string[] = [];
  const nested: FilesRead[] = [];
  let filter: string | undefined;
  let hasOptions = false;
  for (const [index, token] of tokens.entries()) {
    const before = tokens[index - 1];
    hasOptions ||= ["OPTIONS", "WITH"].includes(before?.key ?? "") && token.key === "(";
    if (token.kind === "quoted" && before?.key === ".") paths.push(nameOf(token));
    if (token.kind !== "string" || (before?.kind === "string" && !/^path/i.test(textOf(before)))) continue;
    // Spark joins strings that stand side by side.
    let text = "";
    for (let at = index; tokens[at]?.kind === "string"; at++) text += textOf(tokens[at]);
    const key = textOf(before?.key === "=" ? tokens[index - 2] : before).toLowerCase();
    if (["LOCATION", "INPATH"].includes(before?.key ?? "") || (hasOptions && key === "path")) paths.push(text);
    else if (hasOptions && key === "pathglobfilter") filter = text;
    // As in IDENTIFIER and EXECUTE IMMEDIATE.
    else if (text.includes(".`")) nested.push(...pathsRead(text));
  }
  return [...paths.map((path) => ({ path, filter })), ...nested];
}
