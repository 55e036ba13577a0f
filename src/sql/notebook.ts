import { SparkinError } from "../errors.js";
import { positionOf, type SqlSource } from "./source.js";
import { type Token, tokenize } from "./tokens.js";

// A notebook that is saved as source keeps its cells in other languages as comments, with MAGIC before each line.

type Comment = Pick<Token, "text" | "start">;

const HEADER = /^\s*(?:--|#) *(?:Databricks|Fabric) notebook source/;
const CELL_BREAK = /^(?:--|#) *(?:COMMAND -{4,}|CELL \*{4,})\s*$/;
const MAGIC = /^(?:--|#) *MAGIC(?:\s+(.*))?$/s;
const LANGUAGE = /^%%?[a-z][\w-]*|^!/i;
const PROSE = /^%%?(?:md|md-sandbox|markdown)$/i;

export const isCellBreak = (token: Token): boolean => token.kind === "comment" && CELL_BREAK.test(token.text);

function refuseCodeCells(source: SqlSource, comments: readonly Comment[]): void {
  const isNotebook = HEADER.test(source.text);
  let inProse = false;
  let previousEnd = 0;
  for (const { text, start } of comments) {
    if (CELL_BREAK.test(text)) inProse = false;
    const magic = MAGIC.exec(text);
    if (magic === null) continue;
    const continues = inProse && /^(?:\r\n?|\n)[ \t]*$/.test(source.text.slice(previousEnd, start));
    previousEnd = start + text.length;
    const content = magic[1]?.trim() ?? "";
    const language = LANGUAGE.exec(content)?.[0];
    if (continues || content === "" || (language === undefined && (inProse || !isNotebook))) continue;
    inProse = PROSE.test(language ?? "");
    if (inProse) continue;
    const cell = language === undefined ? "MAGIC" : language === "!" ? "shell" : language;
    throw new SparkinError(
      `${source.file}:${positionOf(source, start).line}: sparkin cannot run this ${cell} cell of a notebook, and will not skip it as a comment. Make its code a job of its own, or remove the cell`,
    );
  }
}

export function refuseSqlNotebookCode(source: SqlSource): void {
  if (!source.text.includes("MAGIC")) return;
  const comments = tokenize(source.text, { comments: true }).filter(({ kind }) => kind === "comment");
  // A backslash carries a SQL comment on to the next line, which a notebook does not mean.
  const lines = comments.flatMap(({ text, start }) =>
    [...text.matchAll(/[^\r\n]+/g)].map((line) => ({ text: line[0], start: start + line.index })),
  );
  refuseCodeCells(
    source,
    lines.filter((line) => line.text.startsWith("--")),
  );
}

const PYTHON_STRING_OR_COMMENT = /("""|''')(?:\\.|[^\\])*?\1|(["'])(?:\\.|[^\\\r\n])*?\2|#[^\r\n]*/gs;

export function refusePythonNotebookCode(source: SqlSource): void {
  if (!source.text.includes("MAGIC")) return;
  const found = [...source.text.matchAll(PYTHON_STRING_OR_COMMENT)];
  refuseCodeCells(
    source,
    found.flatMap(({ 0: text, index: start }) => (text.startsWith("#") ? [{ text, start }] : [])),
  );
}
