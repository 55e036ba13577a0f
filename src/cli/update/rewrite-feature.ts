import type { WrittenStep } from "../../steps/scenario-text.js";
import type { RevisedRow } from "../../table/diff/revise.js";
import { layOut, readRow } from "./table-layout.js";

/** Rewrites come in the order of their steps. */
export interface Rewrite {
  readonly step: WrittenStep;
  readonly rows: readonly RevisedRow[];
}

const indentOf = (line = ""): string => /^[ \t]*/.exec(line)?.[0] ?? "";
const endOf = (line = ""): string => /\r?\n$/.exec(line.slice(-2))?.[0] ?? "";
const withoutEnd = (line = ""): string => line.slice(0, line.length - endOf(line).length);

/** A feature's text with the tables of some steps rewritten, and where each step's line is now. `steps` are all it has. */
export function rewriteFeature(text: string, steps: readonly WrittenStep[], rewrites: readonly Rewrite[]) {
  const addedEnd = text.endsWith("\n") ? "" : (/\r?\n/.exec(text)?.[0] ?? "\n");
  const lines = (text + addedEnd).split(/(?<=\n)/);
  const inset = insetOf(lines, steps);
  const edits = rewrites.map(({ step: { dataTable, location }, rows }) => {
    const places = dataTable?.rows.map((row) => row.location.line - 1) ?? [];
    const start = places[0] ?? location.line;
    const end = (places.at(-1) ?? start - 1) + 1;
    return { start, end, table: tableLines(lines, places, rows, lines[location.line - 1] ?? "", inset) };
  });
  const whole = edits
    .flatMap(({ start, table }, at) => lines.slice(edits[at - 1]?.end ?? 0, start).concat(table))
    .concat(lines.slice(edits.at(-1)?.end ?? 0))
    .join("");
  return {
    text: addedEnd === "" ? whole : withoutEnd(whole),
    lineOf: (line: number): number =>
      edits.reduce((now, { start, end, table }) => (end < line ? now + table.length - (end - start) : now), line),
  };
}

/** How much further in than its step this feature puts a table, if it has one. */
function insetOf(lines: readonly string[], steps: readonly WrittenStep[]): string | undefined {
  const step = steps.find(({ dataTable }) => dataTable !== undefined);
  if (step?.dataTable === undefined) return undefined;
  const [outer, inner] = [indentOf(lines[step.location.line - 1]), indentOf(lines[step.dataTable.location.line - 1])];
  return inner.startsWith(outer) ? inner.slice(outer.length) : undefined;
}

/** Comments and blank lines go with the row under them. If that row goes, they pass to the next that stays. */
function tableLines(
  lines: readonly string[],
  places: readonly number[],
  rows: readonly RevisedRow[],
  stepLine: string,
  inset = stepLine.startsWith("\t") ? "\t" : "  ",
): string[] {
  const old = places.map((place) => readRow(withoutEnd(lines[place])));
  const kept = new Set(rows.map(({ from }) => from));
  const above = new Map<number | undefined, string[]>();
  const loose: string[] = [];
  for (const [index, place] of places.entries()) {
    loose.push(...lines.slice((places[index - 1] ?? place) + 1, place));
    const { indent = "", tail = "" } = old[index] ?? {};
    if (kept.has(index)) above.set(index, loose.splice(0));
    else if (tail.trim().startsWith("#")) loose.push(indent + tail.trim() + endOf(lines[place]));
  }
  const usualEnd = endOf(lines[places[0] ?? -1] ?? stepLine);
  const table = layOut(old, rows, indentOf(stepLine) + inset).flatMap((line, at) => {
    const { from = -1 } = rows[at] ?? {};
    return [...(above.get(from) ?? []), line + (endOf(lines[places[from] ?? -1]) || usualEnd)];
  });
  return [...table, ...loose];
}
