import type { Message } from "../../report/run-observer.js";
import { BUILT_IN_STEPS } from "../../steps/built-in-steps.js";
import { type PickleStep, sectionsOf } from "../../steps/scenario-text.js";
import { type HeadingHint, headingHint } from "../../table/heading-hints.js";

/** The hints for the tables of some steps, each with its place. A project's own step may read its table as it likes. */
export function tableHints(document: Message<"gherkinDocument">, steps: readonly PickleStep[]): HeadingHint[] {
  return steps.flatMap(({ text, argument, astNodeIds }) => {
    const rows = argument?.dataTable?.rows.slice(0, 2).map(({ cells }) => cells.map(({ value }) => value));
    const hint = rows && headingHint(rows);
    const step = hint && BUILT_IN_STEPS.find(({ pattern }) => pattern.test(text));
    // The table under a run holds parameters, and has no heading.
    if (hint === undefined || step === undefined || /^I +run /.test(text)) return [];
    const written = sectionsOf(document)
      .flatMap((section) => section.steps)
      .find(({ id }) => id === astNodeIds[0]);
    return { ...hint, text: `${document.uri}:${written?.dataTable?.location.line}: ${hint.text}` };
  });
}
