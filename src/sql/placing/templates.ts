import type { Span } from "../../errors.js";
import { type JobFile, type Place, textAt } from "../../logical/places.js";
import { spanOver } from "../outline/lists.js";
import { splitScript } from "../split.js";
import { type Passage, passageAt } from "./passages.js";

/** What Python's `format`, `%` and Template fill in, and Jinja. */
const PLACEHOLDER = /\{\{[^{}]*\}\}|\$?\{[\w.[\]!:]*\}|%(\(\w+\))?[sd]\b/g;

/** What is left of a span without these parts of it. */
export const between = ({ start, end }: Span, holes: readonly Span[]): Span[] =>
  [...holes, { start: end }].map((hole, at) => ({ start: holes[at - 1]?.end ?? start, end: hole.start }));

export function outsidePlaceholders(place: Place): Span[] {
  const holes = [...textAt(place).matchAll(PLACEHOLDER)].map(({ index, 0: { length } }) => ({
    start: place.start + index,
    end: place.start + index + length,
  }));
  return between(place, holes);
}

const statements = new WeakMap<JobFile, Passage[]>();

/** Each statement of a SQL file, as a template that code may have filled in. */
export function statementsOf(file: JobFile): Passage[] {
  const found =
    statements.get(file) ??
    splitScript(file.text).map((tokens) => {
      const place = { file, ...spanOver(tokens) };
      return passageAt(place, outsidePlaceholders(place));
    });
  statements.set(file, found);
  return found;
}
