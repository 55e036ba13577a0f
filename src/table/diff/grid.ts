import { clip, clipPair, pad, widthOf } from "./text.js";

/** Text, or two texts that differ, perhaps with a line to go under them. */
export type GridCell = string | readonly [expected: string, actual: string, note?: string];

export interface GridColumn {
  readonly heading: string;
  readonly cells: readonly GridCell[];
}

/** The bar and the spaces that each column adds. */
const FRAME = 3;

const unclipped = (cell: GridCell): string[] =>
  typeof cell === "string" ? [cell] : [`${cell[0]} → ${cell[1]}`, ...(cell[2] ? [cell[2]] : [])];

const naturalWidth = ({ heading, cells }: GridColumn): number =>
  cells.flatMap(unclipped).reduce((widest, line) => Math.max(widest, widthOf(line)), widthOf(heading));

/** The room that columns take side by side, without the first bar. */
export const gridWidth = (columns: readonly GridColumn[]): number =>
  columns.reduce((sum, column) => sum + naturalWidth(column) + FRAME, 0);

/** Splits columns into runs that fit the room. A column too wide for it stands alone, to be clipped. */
export function packColumns(columns: readonly GridColumn[], room: number): GridColumn[][] {
  const runs: GridColumn[][] = [];
  for (const column of columns) {
    const run = runs.at(-1);
    if (run && gridWidth([...run, column]) <= room) run.push(column);
    else runs.push([column]);
  }
  return runs;
}

function linesOf(cell: GridCell, width: number): string[] {
  const [first = "", ...notes] = unclipped(cell);
  if (typeof cell === "string" || widthOf(first) <= width) return [first, ...notes].map((line) => clip(line, width));
  const [expected, actual] = clipPair(cell[0], cell[1], width - 2);
  return [`  ${expected}`, `→ ${actual}`, ...notes.map((line) => clip(line, width))];
}

/** Draws columns between pipes, the heading first, with the widest ones narrowed to fit. A row may take several lines. */
export function drawGrid(columns: readonly GridColumn[], room: number): string[][] {
  const natural = columns.map(naturalWidth);
  let cap = Math.min(room, Math.max(...natural));
  while (cap > 1 && natural.reduce((sum, width) => sum + Math.min(width, cap) + FRAME, 0) > room) cap--;
  const drawn = columns.map(({ heading, cells }) => [heading, ...cells].map((cell) => linesOf(cell, cap)));
  const widths = drawn.map((cells) => cells.flat().reduce((widest, line) => Math.max(widest, widthOf(line)), 0));
  return (drawn[0] ?? []).map((_, row) => {
    const height = Math.max(...drawn.map((cells) => cells[row]?.length ?? 1));
    return Array.from({ length: height }, (_, line) => {
      const texts = drawn.map((cells, at) => pad(cells[row]?.[line] ?? "", widths[at] ?? 0));
      return `| ${texts.join(" | ")} |`;
    });
  });
}
