import { editAt, keyOfEdit } from "../../logical/places.js";
import { remembering } from "../../logical/remembering.js";
import type { Question } from "../../sql/coverage/points.js";
import { type Edit, editWhole } from "../../sql/edits.js";
import { encloses } from "../../sql/job-statements.js";
import { findMutants } from "../../sql/mutation/mutants.js";
import { Telltales } from "../../sql/mutation/telltales.js";
import type { Placement } from "../../sql/placement.js";
import type { Inspection, WrittenMutant } from "../instruments.js";

/** What must stand around a part of a statement to make it a whole one. */
export type Enclosure = readonly [before: string, after: string];

const WHOLE: Enclosure = ["", ""];

export const telltalesIn = remembering((text) => new Telltales(text));
const mutantsIn = remembering(findMutants);

export interface SqlMutant extends WrittenMutant {
  /** The index of its statement. */
  readonly statement: number;
  /** Of the text that runs. */
  readonly edits: readonly Edit[];
  /** Whether a row that it wants is there. */
  question(): Question | undefined;
}

/** The changes of a text that the user could make where it is written. */
export function placedMutants({ text, rewrite, reword }: Placement, [before, after] = WHOLE): SqlMutant[] {
  const shifted = <Part extends Edit | SqlMutant["span"]>(part: Part): Part => ({
    ...part,
    start: part.start - before.length,
    end: part.end - before.length,
  });
  return mutantsIn(before + text + after).flatMap(({ span, replacement, edits, text: _, telltale, ...rest }) => {
    const written = encloses({ start: 0, end: text.length }, shifted(span)) && rewrite(shifted(span), replacement);
    if (!written) return [];
    const { file } = written.place;
    const question = () => telltale && telltalesIn(before + text + after).question(rest.statement, span, telltale);
    return {
      ...rest,
      question,
      ...editAt(written.place, written.replacement),
      file,
      wanted: reword(rest.wanted),
      edits: edits.map(shifted),
    };
  });
}

/** Of edits that overlap, the first is made. */
export function withEdits(text: string, edits: readonly Edit[]): string {
  const apart = edits.filter((edit, index) =>
    edits.slice(0, index).every(({ start, end }) => end <= edit.start || edit.end <= start),
  );
  return editWhole(text, apart).text;
}

/** The text with the inspection's change, wherever a template has repeated its place. */
export function changedSql({ change }: Inspection, placement: Placement): string {
  if (change === undefined) return placement.text;
  const made = placedMutants(placement).filter((mutant) => keyOfEdit(mutant) === keyOfEdit(change));
  return withEdits(
    placement.text,
    made.flatMap(({ edits }) => edits),
  );
}
