import { textAt } from "../../../logical/places.js";
import type { Wire } from "../../../protocol/messages.js";
import { type Enclosure, placedMutants, withEdits } from "../../../session/inspection/sql-mutants.js";
import { sql } from "../build.js";
import type { Frame } from "../frame.js";
import { termsIn } from "../terms.js";
import { aggregate } from "./aggregates.js";
import { type FrameMutator, type PlanChange, type TermMutator, turning } from "./change.js";
import { comparison, droppedCondition, logic } from "./conditions.js";
import { constant } from "./constants.js";
import { distinct, dropna, fillna } from "./named-columns.js";
import { order, window } from "./orders.js";
import { joinKind, limit, setOperation } from "./steps.js";
import { arithmetic, caseArm, coalesce, generator } from "./values.js";

const AS_CONDITION: Enclosure = ["SELECT * FROM frame WHERE ", ""];
const AS_COLUMN: Enclosure = ["SELECT ", ""];

/** A string of SQL gets SQL's own mutators. */
const sqlString: TermMutator = (term, frame) => {
  const placement = frame.sqlOf(term);
  if (!placement) return [];
  return placedMutants(placement, term === frame.condition ? AS_CONDITION : AS_COLUMN).map(
    ({ file, span, edits, ...rest }) => ({
      ...rest,
      place: { file, ...span },
      ...turning(term, sql(withEdits(placement.text, edits))),
    }),
  );
};

const TERM_MUTATORS = [
  comparison,
  logic,
  droppedCondition,
  generator,
  arithmetic,
  aggregate,
  window,
  caseArm,
  coalesce,
  constant,
  sqlString,
];
const FRAME_MUTATORS: readonly FrameMutator[] = [joinKind, setOperation, distinct, dropna, fillna, order, limit];

/** Every change that the mutators can make to one step of a plan. */
export function changesOf(frame: Frame): PlanChange[] {
  const ofTerms = termsIn(frame.terms).flatMap((term) => TERM_MUTATORS.flatMap((mutator) => mutator(term, frame)));
  return [...ofTerms, ...FRAME_MUTATORS.flatMap((mutator) => mutator(frame))].filter(
    ({ place, replacement }) => replacement !== textAt(place),
  );
}

/** A copy of a step, or of a part of one, with the changes made. The frames that it reads stay as they are. */
export function withChanges<Part extends object>(whole: Part, changes: readonly PlanChange[]): Part {
  const replacements = new Map(changes.map(({ from, to }) => [from, to]));
  const steps = new Set<unknown>([whole, (whole as Wire.Relation).withRelations?.root]);
  function copy(part: unknown): unknown {
    if (typeof part !== "object" || part === null || ArrayBuffer.isView(part)) return part;
    if ((part as Wire.Relation).common?.planId !== undefined && !steps.has(part)) return part;
    const to = replacements.get(part);
    // What takes its place may hold it.
    if (to) replacements.delete(part);
    const made = to ?? part;
    const copied = Array.isArray(made)
      ? made.map(copy)
      : { ...made, ...Object.fromEntries(Object.entries(made).map(([key, value]) => [key, copy(value)])) };
    if (to) replacements.set(part, to);
    return copied;
  }
  return changes.length === 0 ? whole : (copy(whole) as Part);
}
