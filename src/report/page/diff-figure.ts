import type { Diff, DiffCell, DiffRow } from "../../table/diff/diff.js";
import { clip, clipPair, counted, reveal, revealPair } from "../../table/diff/text.js";
import { escapeHtml } from "../html.js";
import { cellHtml, figureHtml, tableHtml } from "./table-figure.js";

const CELL_WIDTH = 200;
/** Past this many columns, those that neither differ nor identify a row are left out. */
const COLUMNS_SHOWN = 12;

export function diffFigure({ columns, rows, counts }: Diff): string {
  const indexes = [...columns.keys()];
  const needed = indexes.filter((at) => columns[at]?.identifies || rows.some(({ cells }) => cells[at]?.differs));
  const spare = indexes.filter((at) => !needed.includes(at)).slice(0, Math.max(0, COLUMNS_SHOWN - needed.length));
  const shown = [...needed, ...spare].sort((a, b) => a - b);

  const headings = shown.map((at) => `<th scope="col">${escapeHtml(reveal(columns[at]?.name ?? ""))}</th>`);
  const body = rows.map((row) => label(row) + shown.map((at) => cell(row, row.cells[at])).join(""));
  const unlisted = counts.changed + counts.missing + counts.unexpected + counts.moved - rows.length;
  const notes = [
    counts.changed > 0 && "<del>expected</del> → <ins>actual</ins>",
    unlisted > 0 && `… and ${counted(unlisted, "more row")}`,
    shown.length < columns.length && `${counted(columns.length - shown.length, "more column")} hidden`,
  ];
  const caption = notes.flatMap((note) => (note ? `<span>${note}</span>` : [])).join(" ");
  return figureHtml(tableHtml(`<td></td>${headings.join("")}`, body), caption);
}

function label({ kind, expectedIndex = 0, actualIndex = 0 }: DiffRow): string {
  const words = kind === "moved" ? `row ${actualIndex + 1}, expected as row ${expectedIndex + 1}` : kind;
  return `<th scope="row" class="${kind}">${words}</th>`;
}

function cell({ kind }: DiffRow, { expected, actual, differs, place }: DiffCell = { differs: false }): string {
  if (!differs) {
    const mark = kind === "missing" || kind === "unexpected" ? ` class="${kind}"` : "";
    return `<td${mark}>${cellHtml(clip(reveal(actual ?? expected ?? ""), CELL_WIDTH))}</td>`;
  }
  const inside = place && `<small>at ${escapeHtml(reveal(place.path))}: ${pair(place.expected, place.actual)}</small>`;
  return `<td class="wrong">${pair(expected ?? "", actual ?? "")}${inside ?? ""}</td>`;
}

function pair(expected: string, actual: string): string {
  const [wanted, found] = clipPair(...revealPair(expected, actual), CELL_WIDTH).map(cellHtml);
  return `<del>${wanted}</del> → <ins>${found}</ins>`;
}
