import { unescapeCell } from "../../table/written.js";
import { escapeHtml } from "../html.js";

/** A cell's spelling as HTML. The page shows a feature's cells without Gherkin's escapes, so these lose theirs too. */
export const cellHtml = (text: string): string => escapeHtml(unescapeCell(text));

/** `headings` and each of `rows` are HTML: the cells of one row. */
export function tableHtml(headings: string, rows: readonly string[]): string {
  const body = rows.map((cells) => `<tr>${cells}</tr>`).join("");
  return `<table><thead><tr>${headings}</tr></thead><tbody>${body}</tbody></table>`;
}

export const figureHtml = (tables: string, caption: string): string =>
  `<figure class="sparkin">${tables}${caption && `<figcaption>${caption}</figcaption>`}</figure>`;
