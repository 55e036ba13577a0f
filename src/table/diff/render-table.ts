import type { Table } from "../../types/values.js";
import type { Zone } from "../../types/zone.js";
import { cellText } from "../cell-text.js";
import { headingText } from "../heading.js";
import { drawGrid, packColumns } from "./grid.js";
import { counted, reveal } from "./text.js";

export interface RenderOptions {
  readonly maxRows?: number;
  /** How many rows there are in all, if the table holds only the first of them. */
  readonly rowCount?: number;
  /** Columns past this width go on in a block below, and a cell wider than it is clipped. No limit by default. */
  readonly width?: number;
}

/** A table typed with pipes, as a feature has it. */
export function renderTable(table: Table, zone: Zone, options: RenderOptions = {}): string {
  const { maxRows = Infinity, rowCount = table.rows.length, width = Infinity } = options;
  const rows = table.rows.slice(0, maxRows);
  const columns = table.columns.map(({ name, type }, at) => ({
    heading: reveal(headingText(name)),
    cells: rows.map((row) => reveal(cellText(row[at] ?? null, type, zone))),
  }));
  const runs = width === Infinity ? [columns] : packColumns(columns, width - 1);
  const text = runs
    .map((run) =>
      drawGrid(run, width - 1)
        .flat()
        .join("\n"),
    )
    .join("\n\n");
  return rowCount > rows.length ? `${text}\n… and ${counted(rowCount - rows.length, "more row")}` : text;
}
