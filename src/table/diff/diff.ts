export interface DiffColumn {
  readonly name: string;
  /** The type as DDL. */
  readonly type: string;
  /** The column helps to tell which row is which. */
  readonly identifies: boolean;
}

/** A part of a nested value, such as `[3].price`, and what each side has there. */
export interface Place {
  readonly path: string;
  readonly expected: string;
  readonly actual: string;
}

/** Values spelt as cells. A missing row has no `actual`, and an unexpected one no `expected`. */
export interface DiffCell {
  readonly expected?: string;
  readonly actual?: string;
  readonly differs: boolean;
  /** Where two nested values first differ. */
  readonly place?: Place;
}

export interface DiffRow {
  /** A moved row is right, but out of order. */
  readonly kind: "changed" | "missing" | "unexpected" | "moved";
  /** Its place among the expected rows and among the actual ones, from 0. */
  readonly expectedIndex?: number;
  readonly actualIndex?: number;
  /** One for each column. */
  readonly cells: readonly DiffCell[];
}

export type DiffCounts = Readonly<Record<DiffRow["kind"] | "matching", number>>;

export interface Diff {
  readonly columns: readonly DiffColumn[];
  /** The first few rows of each kind. */
  readonly rows: readonly DiffRow[];
  /** Counts of all the rows, listed or not. */
  readonly counts: DiffCounts;
}

/** How two tables differ. If it is their columns that differ, there are no rows, and the message says it all. */
export interface Mismatch extends Diff {
  readonly message: string;
}

export const MAX_LISTED = 20;

/** Shares the room between the kinds, so that a thousand changed rows do not hide one missing row. */
export function firstOfEach<Row extends Pick<DiffRow, "kind">>(rows: readonly Row[], room: number): Row[] {
  const kinds = [...new Set(rows.map((row) => row.kind))].map((kind) => rows.filter((row) => row.kind === kind));
  let each = room;
  while (kinds.reduce((sum, ofKind) => sum + Math.min(ofKind.length, each), 0) > room) each--;
  return kinds.flatMap((ofKind) => ofKind.slice(0, each));
}
