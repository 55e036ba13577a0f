import { existsSync } from "node:fs";
import { isAbsolute } from "node:path";
import { applyEdits, type Edit, type EditedText } from "../sql/edits.js";
import { nameOf, stringOf, type Token, tokenize } from "../sql/tokens.js";
import { quoteName } from "../types/data-types.js";
import { stringLiteral } from "../types/literal.js";
import { enginePath, FILE_FORMATS, isUrl, jobGlob, takesGlobs } from "./read-files.js";

const BEFORE_TABLE = new Set(["FROM", "JOIN", "INTO", "OVERWRITE", "TABLE", "UPDATE", "USING"]);

/** As in csv.`data/x.csv`. The same form may name a table or a column, so the path must be there. */
function isFileTable(tokens: readonly Token[], index: number, path: string): boolean {
  const [before = "", format = "", dot] = [3, 2, 1].map((back) => tokens[index - back]?.key);
  if (dot !== "." || !FILE_FORMATS.has(format)) return false;
  const standsAsTable = BEFORE_TABLE.has(before) || (before === "," && /[./]/.test(path));
  return standsAsTable && (isAbsolute(path) || existsSync(path.replace(/[^/]*[*?[{].*/, ".")));
}

/** As in `INSERT OVERWRITE DIRECTORY 'out'` and `CREATE TEMP VIEW … OPTIONS (path 'data')`. */
function isPathString(tokens: readonly Token[], index: number): boolean {
  if (tokens[index - 1]?.key === "DIRECTORY") return ["OVERWRITE", "LOCAL"].includes(tokens[index - 2]?.key ?? "");
  const key = tokens[index - (tokens[index - 1]?.key === "=" ? 2 : 1)];
  if (!/^["'`]?path["'`]?$/i.test(key?.text ?? "") || tokens[index + 1]?.kind === "string") return false;
  const before = tokens.slice(0, index).map((token) => token.key);
  // A table's own path is relative to its schema's folder, not to the working directory.
  return before[before.lastIndexOf("(") - 1] === "OPTIONS" && (before.includes("VIEW") || before.includes("DIRECTORY"));
}

/** Whether Spark takes the path at `index` for a glob, as it does for reading and does not for writing. */
function isGlobAt(tokens: readonly Token[], index: number): boolean {
  if (tokens[index]?.kind === "quoted") return takesGlobs(tokens[index - 2]?.key ?? "");
  const before = tokens.slice(0, index).map((token) => token.key);
  return !before.includes("DIRECTORY") && takesGlobs(before[before.lastIndexOf("USING") + 1] ?? "");
}

/** Makes a statement's relative file paths absolute, because the local Spark has a working directory of its own. */
export function withAbsolutePaths(statement: EditedText): EditedText {
  const { text } = statement;
  if (!/\.\s*`|\bDIRECTORY\b|\bOPTIONS\b/i.test(text)) return statement;
  const tokens = tokenize(text);
  const edits = tokens.flatMap((token, index): Edit[] => {
    const { kind, start, end } = token;
    const path = kind === "quoted" ? nameOf(token) : kind === "string" ? stringOf(token) : "";
    if (
      path === "" ||
      isUrl(path) ||
      !(kind === "quoted" ? isFileTable(tokens, index, path) : isPathString(tokens, index))
    )
      return [];
    const absolute = isAbsolute(path) ? path : enginePath(path);
    const spelt = isGlobAt(tokens, index) ? jobGlob(absolute) : absolute;
    return spelt === path ? [] : [{ start, end, text: (kind === "quoted" ? quoteName : stringLiteral)(spelt) }];
  });
  const edited = applyEdits(text, { start: 0, end: text.length }, edits);
  return { text: edited.text, toSource: (span) => statement.toSource(edited.toSource(span)) };
}
