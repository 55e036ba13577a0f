import type { RevisedRow } from "../../table/diff/revise.js";
import { widthOf } from "../../table/diff/text.js";

/** What lies between two pipes. */
interface Slot {
  readonly before: string;
  readonly text: string;
  readonly after: string;
}

/** A row as it is typed. The tail follows the last pipe, and Gherkin ignores it. */
export interface TypedRow {
  readonly indent: string;
  readonly slots: readonly Slot[];
  readonly tail: string;
}

type Measure = (text: string) => number;

/** Editors line pipes up by how wide the text looks, by its characters, or by its UTF-16 units. */
const MEASURES: readonly Measure[] = [widthOf, (text) => [...text].length, (text) => text.length];

const PLAIN: Slot = { before: " ", text: "", after: " " };

export function readRow(line: string): TypedRow {
  const pieces = [""];
  for (const [piece] of line.matchAll(/\\.|[^\\|]+|./gs)) pieces.push(piece === "|" ? "" : pieces.pop() + piece);
  return { indent: pieces[0] ?? "", slots: pieces.slice(1, -1).map(readSlot), tail: pieces.at(-1) ?? "" };
}

function readSlot(typed: string): Slot {
  const text = typed.replace(/^[ \t]+|[ \t]+$/g, "");
  const start = text === "" ? Math.min(1, typed.length) : typed.indexOf(text);
  return { before: typed.slice(0, start), text, after: typed.slice(start + text.length) };
}

const slotText = ({ before, text, after }: Slot): string => before + text + after;
const shortest = (texts: readonly string[]): string => texts.reduce((a, b) => (b.length < a.length ? b : a));

/**
 * The revised rows as lines, in the style of the old ones. A table whose pipes lined up still has them so, and its
 * columns widen only if they must. In any other table, what did not change stays byte for byte.
 */
export function layOut(old: readonly TypedRow[], revised: readonly RevisedRow[], indent: string): string[] {
  const oldColumns = (revised[0]?.cells ?? []).map((_, at) => old.map(({ slots }) => slots[at] ?? PLAIN));
  const measure = MEASURES.find((width) =>
    oldColumns.every((slots) => new Set(slots.map((slot) => width(slotText(slot)))).size <= 1),
  );
  const columns = oldColumns.map((slots, at) => {
    const cells = revised.map(({ from, cells }) => ({ slot: slots[from ?? -1], text: cells[at] ?? undefined }));
    return measure === undefined ? ragged(slots, cells) : aligned(slots, cells, measure);
  });
  return revised.map(({ from = -1 }, row) => {
    const typed = old[from];
    return `${(typed ?? old.at(-1))?.indent ?? indent}|${columns.map((cells) => cells[row]).join("|")}|${typed?.tail ?? ""}`;
  });
}

/** A cell's place in the old table if it had one, and its new text if it has one. */
interface Cell {
  readonly slot: Slot | undefined;
  readonly text: string | undefined;
}

function marginsOf(slots: readonly Slot[]): [string, string] {
  const filled = slots.filter(({ text }) => text !== "");
  if (filled.length === 0) return [PLAIN.before, PLAIN.after];
  const before = shortest(filled.map((slot) => slot.before));
  // More than this on every row is room to spare, not a margin.
  return [before, shortest(filled.map((slot) => slot.after)).slice(0, Math.max(1, before.length))];
}

function aligned(slots: readonly Slot[], cells: readonly Cell[], width: Measure): string[] {
  const [left, right] = marginsOf(slots);
  const isRightAligned = (slot: Slot) => slot.text !== "" && slot.before.length > left.length && slot.after === right;
  const body = slots.slice(1).filter(({ text }) => text !== "");
  const toRight = body.every(({ after }) => after === right) && slots.some(isRightAligned);
  const typed = cells.map(({ slot = PLAIN, text }) => (text === undefined ? slotText(slot) : left + text + right));
  const room = typed.reduce((widest, text) => Math.max(widest, width(text)), 0);
  return typed.map((text, row) => {
    const gap = " ".repeat(room - width(text));
    const staysLeft = row === 0 && slots[0]?.after !== right;
    return toRight && !staysLeft ? gap + text : text + gap;
  });
}

function ragged(slots: readonly Slot[], cells: readonly Cell[]): string[] {
  const [left, right] = marginsOf(slots);
  return cells.map(({ slot, text }) => {
    if (text === undefined) return slotText(slot ?? PLAIN);
    const model = slot ?? slots.at(-1) ?? PLAIN;
    const room = model.after.length > right.length ? widthOf(slotText(model)) : 0;
    return left + text + right + " ".repeat(Math.max(0, room - widthOf(left + text + right)));
  });
}
