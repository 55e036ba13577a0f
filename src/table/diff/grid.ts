import { clip, clipPair, pad, widthOf } from "./text.js";

/** Text, or an expected and an actual text. */
export type GridCell = string | readonly [string, string];

export interface GridColumn {
  readonly heading: string;
  readonly cells: readonly GridCell[];
}

/** The bar and the spaces that each column adds. */
const FRAME = 3;

const oneLine = (cell: GridCell): string => (typeof cell === "string" ? cell : cell.join(" → "));

const naturalWidth = ({ heading, cells }: GridColumn): number =>
  cells.reduce((widest, cell) => Math.max(widest, widthOf(oneLine(cell))), widthOf(heading));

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
  if (typeof cell === "string") return [clip(cell, width)];
  if (widthOf(oneLine(cell)) <= width) return [oneLine(cell)];
  const [expected, actual] = clipPair(cell[0], cell[1], width - 2);
  return [`  ${expected}`, `→ ${actual}`];
}

/** Draws columns between pipes, the heading first, with the widest ones narrowed to fit. A row may take two lines. */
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
