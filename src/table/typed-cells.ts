import { sameType, typeText } from "../types/data-types.js";
import type { Table } from "../types/values.js";
import type { Zone } from "../types/zone.js";
import { cellText, isNullCell } from "./cell-text.js";
import { pad, widthOf } from "./diff/text.js";
import { headingText } from "./heading.js";
import { inferType } from "./infer.js";
import { escapeCell } from "./written.js";

/** A table as it is typed in a feature, heading first. A heading has its type only where the cells would not give it. */
export function typedCells(table: Table, zone: Zone, isDeclared = (_name: string) => false): string[][] {
  const body = table.rows.map((row) => table.columns.map(({ type }, at) => cellText(row[at] ?? null, type, zone)));
  const heading = table.columns.map(({ name, type }, at) => {
    const cells = body.map((row) => row[at] ?? "").filter((cell) => !isNullCell(cell));
    const isPlain = isDeclared(name) || sameType(inferType(cells), type);
    return isPlain ? headingText(name) : `${headingText(name)}: ${escapeCell(typeText(type))}`;
  });
  return [heading, ...body];
}

/** Cells as the lines of a table, with their pipes lined up. */
export function pipeLines(rows: readonly (readonly string[])[]): string[] {
  const widths = (rows[0] ?? []).map((_, at) => Math.max(...rows.map((row) => widthOf(row[at] ?? ""))));
  return rows.map((row) => `| ${row.map((cell, at) => pad(cell, widths[at] ?? 0)).join(" | ")} |`);
}
