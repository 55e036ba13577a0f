import { ACCEPTED_ERROR } from "../steps/attachments.js";
import { type PickleStep, sectionsOf } from "../steps/scenario-text.js";
import { fitForXml } from "./html.js";
import type { Envelope, Message } from "./run-observer.js";
import { WHOLE_RUN } from "./unfinished.js";

/** Gets the feature, and whichever of a rule, a scenario and examples hold the test case. */
interface Naming {
  reduce(lineage: { readonly feature?: { readonly name: string } }, pickle: Message<"pickle">): string;
}

type Printer = new (
  options: object,
  write: (xml: string) => void,
) => { namingStrategy: Naming; update(envelope: Envelope): void };

/** Cucumber's writer guards only the first `]]>` of a text, so each is held apart by this mark until the XML is written. */
const APART = "\ufdd0";

const UNSAID: Readonly<Record<string, string>> = {
  UNDEFINED: "no step has this wording",
  PENDING: "the step is not written yet",
};

const guardText = (_key: string, value: unknown): unknown =>
  typeof value === "string" ? fitForXml(value).replaceAll("]]>", `]]${APART}>`) : value;

const closeUp = (xml: string): string =>
  xml.replace(/<!\[CDATA\[.*?\]\]>/gs, (text) => text.replaceAll(APART, "]]><![CDATA[")).replaceAll(APART, "");

/** CI servers keep one result for each class and name, so a namesake that passed could hide a failure. */
function unique(naming: Naming): Naming {
  const taken = new Set<string>();
  return {
    reduce(lineage, pickle) {
      const key = (name: string) => `${lineage.feature?.name}\n${name.trim()}`;
      let name = naming.reduce(lineage, pickle);
      while (taken.has(key(name))) name += ` (${pickle.uri}:${pickle.location?.line})`;
      taken.add(key(name));
      return name;
    },
  };
}

/** By the id of a step in a scenario. */
function acceptedErrors(envelopes: readonly Envelope[]): Map<string | undefined, string> {
  const steps = new Map(
    envelopes.flatMap(
      ({ testCase }) => testCase?.testSteps.map(({ id, pickleStepId }) => [id, pickleStepId] as const) ?? [],
    ),
  );
  const accepted = envelopes.flatMap(({ attachment }) => (attachment?.mediaType === ACCEPTED_ERROR ? attachment : []));
  return new Map(accepted.map(({ testStepId = "", body }) => [steps.get(testStepId), body.trim()]));
}

/** Cucumber's JUnit XML, valid whatever the text. A failure reads as in the terminal: the cause, any diff, the place. */
export function junitXml(JUnitXmlPrinter: Printer, envelopes: readonly Envelope[]): string {
  let xml = "";
  const printer = new JUnitXmlPrinter({ suiteName: "sparkin" }, (written) => {
    xml = written;
  });
  printer.namingStrategy = unique(printer.namingStrategy);
  // The printer puts a step's text into system-out, and no attachment.
  const accepted = acceptedErrors(envelopes);
  const withAccepted = (step: PickleStep) =>
    accepted.has(step.id) ? { ...step, text: `${step.text} (accepted: ${accepted.get(step.id)})` } : step;
  /** By the id of a step: as written, in a scenario, and in the run. */
  const places = new Map<string | undefined, string | undefined>();
  for (const envelope of envelopes) {
    const { gherkinDocument: document, pickle, testCase, testStepFinished: finished } = envelope;
    for (const { id, location } of document && document.uri !== WHOLE_RUN.file
      ? sectionsOf(document).flatMap(({ steps }) => steps)
      : []) {
      places.set(id, `${document?.uri}:${location.line}`);
    }
    for (const { id, astNodeIds } of pickle?.steps ?? []) places.set(id, places.get(astNodeIds[0]));
    for (const { id, pickleStepId } of testCase?.testSteps ?? []) places.set(id, places.get(pickleStepId));
    const shown = {
      ...envelope,
      pickle: pickle && { ...pickle, steps: pickle.steps.map(withAccepted) },
      testStepFinished: finished && explain(finished, places.get(finished.testStepId)),
    };
    printer.update(JSON.parse(JSON.stringify(shown, guardText)));
  }
  return `${closeUp(xml)}\n`;
}

function explain(finished: Message<"testStepFinished">, place: string | undefined): Message<"testStepFinished"> {
  const { status, exception, message = UNSAID[status] } = finished.testStepResult;
  if (message === undefined || status === "SKIPPED") return finished;
  const explained = {
    type: exception?.type ?? status.toLowerCase(),
    message: exception?.message ?? message,
    stackTrace: place === undefined ? message : `${message.trimEnd()}\n\nat ${place}`,
  };
  return { ...finished, testStepResult: { ...finished.testStepResult, exception: explained } };
}
