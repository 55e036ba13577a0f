import { headingText } from "../heading.js";
import { type Diff, type DiffCell, type DiffCounts, type DiffRow, firstOfEach, MAX_LISTED } from "./diff.js";
import { drawGrid, type GridCell, type GridColumn, gridWidth, packColumns } from "./grid.js";
import { clipPair, counted, PAGE_WIDTH, reveal, revealPair, widthOf, wrap } from "./text.js";

const KINDS = {
  changed: { mark: "~", label: "changed", legend: "~ expected → actual" },
  missing: { mark: "-", label: "missing", legend: "- missing" },
  unexpected: { mark: "+", label: "unexpected", legend: "+ unexpected" },
  moved: { mark: "~", label: "out of order", legend: "~ expected → actual" },
};
const KIND_NAMES = Object.keys(KINDS) as DiffRow["kind"][];

/** What the page leaves after the mark and the first bar. */
const ROOM = PAGE_WIDTH - 5;
const KEY_ROOM = 42;
const MAX_BLOCKS = 4;
/** Past this width, a nested value is too long to search by eye. */
const LONG_VALUE = 30;

/** A diff as text that fits the page and reads without colour. */
export function drawDiff(subject: string, diff: Diff, notes: readonly string[] = []): string {
  const { counts } = diff;
  // Each block repeats the rows, so a wide difference lists fewer of them.
  const rows = firstOfEach(diff.rows, Math.max(5, Math.ceil(MAX_LISTED / chooseColumns(diff).blocks.length)));
  const { blocks, hidden } = chooseColumns({ ...diff, rows });
  const grids = blocks.map((columns) =>
    drawGrid(columns, ROOM).flatMap((lines, at) => {
      const row = rows[at - 1];
      return lines.map((line, nth) => `  ${row && nth === 0 ? KINDS[row.kind].mark : " "} ${line}`);
    }),
  );
  const [first = []] = grids;
  const footnotes: string[] = [];
  if (hidden && widthOf(`${first[0]}   ${hidden}`) <= PAGE_WIDTH) first[0] += `   ${hidden}`;
  else if (hidden) footnotes.push(hidden);
  const unlisted = KIND_NAMES.reduce((sum, kind) => sum + counts[kind], 0) - rows.length;
  if (unlisted > 0) footnotes.unshift(`… and ${counted(unlisted, "more row")}`);
  grids.at(-1)?.push(...footnotes.map((note) => wrap(note, "    ")));
  const legend = KIND_NAMES.filter((kind) => counts[kind] > 0).map((kind) => KINDS[kind].legend);
  return [
    wrap(`${subject} differs: ${summary(counts)}`),
    ...grids.map((lines) => lines.join("\n")),
    `  ${legend.join("   ")}`,
    ...notes.map((note) => wrap(note, "  ")),
  ].join("\n\n");
}

function summary(counts: DiffCounts): string {
  const faults = KIND_NAMES.filter((kind) => counts[kind] > 0).map((kind) => `${counts[kind]} ${KINDS[kind].label}`);
  return `${faults.join(", ")}; ${counts.matching === 1 ? "1 row matches" : `${counts.matching} rows match`}`;
}

function gridCell({ expected, actual, differs, place }: DiffCell): GridCell {
  if (!differs) return reveal(actual ?? expected ?? "");
  const whole = revealPair(expected ?? "", actual ?? "");
  if (!place || whole.every((text) => widthOf(text) <= LONG_VALUE)) return whole;
  return [
    ...whole,
    `at ${reveal(place.path)}: ${clipPair(...revealPair(place.expected, place.actual), 24).join(" → ")}`,
  ];
}

/** Splits the columns worth showing into blocks that fit the page, each led by the key. */
function chooseColumns({ columns, rows }: Diff): { blocks: GridColumn[][]; hidden: string | undefined } {
  const all = columns.map(({ name, identifies }, at) => {
    const cells = rows.map((row) => row.cells[at] ?? { differs: false });
    const differs = cells.some((cell) => cell.differs);
    return { heading: reveal(headingText(name)), cells: cells.map(gridCell), identifies, differs };
  });
  const has = (kind: DiffRow["kind"]): boolean => rows.some((row) => row.kind === kind);
  const keyColumns = all.filter((column) => column.identifies && !column.differs);
  const positions = has("moved") ? [positionColumn(rows)] : [];
  const key = packColumns([...positions, ...keyColumns], KEY_ROOM)[0] ?? [];
  const room = ROOM - Math.min(KEY_ROOM, gridWidth(key));
  const rest = all.filter((column) => !key.includes(column));

  // With no key, a missing row and an unexpected one must not look the same for want of a column.
  const needsTelling = keyColumns.length === 0 && has("missing") && has("unexpected");
  const needed = rest.filter(
    (column) => column.differs || column.identifies || (needsTelling && new Set(column.cells).size > 1),
  );
  const runs = packColumns(needed, room);
  const [firstRun = []] = runs;
  const hasWholeRows = has("missing") || has("unexpected");
  if (key.length === 0 || !has("changed") || (hasWholeRows && gridWidth(all) <= ROOM)) {
    for (const column of rest.filter((other) => !needed.includes(other))) {
      if (firstRun.length === 0 || gridWidth([...firstRun, column]) <= room) firstRun.push(column);
    }
  }
  const kept = [firstRun, ...runs.slice(1, MAX_BLOCKS)];
  const blocks = kept.map((run) => [
    ...positions,
    ...all.filter((column) => key.includes(column) || run.includes(column)),
  ]);
  const left = rest.filter((column) => !kept.some((run) => run.includes(column)));
  const differing = left.filter((column) => column.differs).length;
  const what = counted(left.length, has("changed") && differing === 0 ? "equal column" : "more column");
  const hidden = `(${what} hidden${differing > 0 ? `, ${differing} with differences` : ""})`;
  return { blocks, hidden: left.length > 0 ? hidden : undefined };
}

const positionColumn = (rows: readonly DiffRow[]): GridColumn => ({
  heading: "(row)",
  cells: rows.map(({ expectedIndex = 0, actualIndex = 0 }) => [`${expectedIndex + 1}`, `${actualIndex + 1}`]),
});
