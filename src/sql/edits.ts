import type { Span } from "../errors.js";

/** Puts `text` in place of a span. */
export interface Edit extends Span {
  readonly text: string;
}

export interface EditedText {
  readonly text: string;
  /** Where a span of the edited text came from. Any part of a replacement maps to all that it replaced. */
  toSource(span: Span): Span;
}

/** Applies edits, which must not overlap, to one range of a text. */
export function applyEdits(original: string, range: Span, edits: readonly Edit[]): EditedText {
  const placed: { readonly from: Span; readonly to: Span }[] = [];
  let text = "";
  let copied = range.start;
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    text += original.slice(copied, edit.start);
    placed.push({ from: edit, to: { start: text.length, end: text.length + edit.text.length } });
    text += edit.text;
    copied = edit.end;
  }
  text += original.slice(copied, range.end);

  const characterAt = (offset: number): Span => {
    const last = placed.findLast(({ to }) => to.start <= offset);
    if (last && offset < last.to.end) return last.from;
    const start = last ? last.from.end + offset - last.to.end : range.start + offset;
    return { start: Math.min(start, range.end), end: Math.min(start + 1, range.end) };
  };
  const toSource = (span: Span): Span => {
    const { start } = characterAt(span.start);
    return { start, end: span.end > span.start ? characterAt(span.end - 1).end : start };
  };
  return { text, toSource };
}

/** As `applyEdits`, to all of a text. */
export const editWhole = (text: string, edits: readonly Edit[]): EditedText =>
  applyEdits(text, { start: 0, end: text.length }, edits);
