import { columnList } from "../../session/checks/rules.js";
import { foldName } from "../../table/heading.js";
import { escapeHtml } from "../html.js";
import { cellHtml, figureHtml, tableHtml } from "./table-figure.js";

const GRID = /^ {4}\| /;
const LEGEND = /^ {2}[~+-] (expected|missing|unexpected)/;

/** The message of a failed check, parted into its words and the tables that it draws. */
export function splitGrids(message: string): { prose: string; grids: string[] } {
  const paragraphs = message.split("\n\n");
  return {
    prose: paragraphs.filter((text) => !GRID.test(text) && !LEGEND.test(text)).join("\n\n"),
    grids: paragraphs.filter((text) => GRID.test(text)),
  };
}

/** The rows that break a rule, as its message draws them. Where the rule names columns, the cells at fault are marked. */
export function rowsFigure(cause: string, grids: readonly string[]): string {
  const [, nulls, repeats] = / has (?:a null "(.*)" in \d+ rows?|\d+ repeated values? of "(.*)")$/.exec(cause) ?? [];
  const named = nulls ?? repeats;
  const blamed = named === undefined ? [] : columnList(named).map(foldName);
  const tables = grids.map((grid) => {
    const [headings = [], ...rows] = (grid.match(/^ {4}\|.*/gm) ?? []).map(cellsOf);
    const isWrong = (text: string, at: number) =>
      blamed.includes(foldName(headings[at] ?? "")) && (nulls === undefined || text === "null");
    return tableHtml(
      headings.map((text) => `<th scope="col">${cellHtml(text)}</th>`).join(""),
      rows.map((cells) =>
        cells.map((text, at) => `<td${isWrong(text, at) ? ' class="wrong"' : ""}>${cellHtml(text)}</td>`).join(""),
      ),
    );
  });
  return figureHtml(tables.join(""), escapeHtml(/^ {4}(… and .*)$/m.exec(grids.at(-1) ?? "")?.[1] ?? ""));
}

/** A pipe inside a cell has a backslash before it, so only those between cells follow a space. */
const cellsOf = (line: string): string[] =>
  line
    .split(" |")
    .slice(1, -1)
    .map((text) => text.trim());
