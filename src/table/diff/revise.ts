import { SparkinError } from "../../errors.js";
import type { DataType } from "../../types/data-types.js";
import { parseDecimal } from "../../types/decimal.js";
import type { Table, Value } from "../../types/values.js";
import type { Zone } from "../../types/zone.js";
import { cellText, readCellWith } from "../cell.js";
import type { CompareOptions } from "../compare.js";
import { foldName } from "../heading.js";
import { comparerFor, tupleComparer } from "../match/comparer.js";
import { matchValues } from "../match/match.js";
import type { WrittenTable } from "../written.js";
import { pairRows } from "./pair-rows.js";

export interface RevisedRow {
  /** The written row that this one was, counting the heading as 0. A new row has none. */
  readonly from?: number;
  /** As typed between the pipes, or null for a cell that stays as it is written. */
  readonly cells: readonly (string | null)[];
}

/**
 * The written table, changed as little as makes it hold the actual rows. `actual` has the written columns, in their order.
 * Unless order is judged, rows stay where they are and new ones come last.
 */
export function reviseTable(actual: Table, written: WrittenTable, options: CompareOptions): RevisedRow[] {
  const { columns, rows } = actual;
  const { zone } = options;
  const within = options.within === undefined ? undefined : parseDecimal(options.within);
  const unordered = new Set(options.anyOrder?.map(foldName));
  const comparers = columns.map(({ name, type }) =>
    comparerFor(type, { within, anyOrder: unordered.has(foldName(name)) }),
  );
  const read = written.rows
    .slice(1)
    .map((cells) => columns.map(({ type }, at) => tryRead(cells[at] ?? "", type, zone)));
  const expected = read.map((row) => row.map((value) => value ?? null));

  const partners = matchValues(expected, rows, tupleComparer(comparers));
  const matched = new Set(partners);
  const { changed } = pairRows(
    { rows: expected, left: [...partners.keys()].filter((index) => partners[index] === -1) },
    { rows, left: [...rows.keys()].filter((index) => !matched.has(index)) },
    comparers,
  );
  const origins = new Map(partners.map((partner, index) => [changed.get(index) ?? partner, index]));

  const body = rows.map((row, index): RevisedRow => {
    const origin = origins.get(index);
    const cells = columns.map(({ type }, at) => {
      const [wanted, found] = [read[origin ?? -1]?.[at], row[at] ?? null];
      return wanted !== undefined && comparers[at]?.equal(wanted, found) ? null : cellText(found, type, zone);
    });
    return origin === undefined ? { cells } : { from: origin + 1, cells };
  });
  const last = written.rows.length;
  if (!options.inOrder) body.sort((a, b) => (a.from ?? last) - (b.from ?? last));
  return [{ from: 0, cells: columns.map(() => null) }, ...body];
}

/** Undefined for a cell that its column cannot hold, such as a `?` that stands in for a number. */
function tryRead(text: string, type: DataType, zone: Zone): Value | undefined {
  try {
    return readCellWith(text, type, { zone, keepUnfitDecimal: () => undefined });
  } catch (error) {
    if (error instanceof SparkinError) return undefined;
    throw error;
  }
}
