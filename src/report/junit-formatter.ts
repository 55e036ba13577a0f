import { sectionsOf } from "../steps/scenario-text.js";
import type { Formatter } from "./formatter.js";
import type { Envelope, Message } from "./run-observer.js";

type Printer = new (options: object, write: (xml: string) => void) => { update(envelope: Envelope): void };

/** Cucumber's writer drops these, so that two texts that differ would look the same. */
const NOT_IN_XML = /[^\P{Cc}\t\n\r]|[\p{Cs}\ufffe\uffff]/gu;

/** It also guards only the first `]]>` of a text, so each is held apart by this mark until the XML is written. */
const APART = "\ufdd0";

const UNSAID: Readonly<Record<string, string>> = {
  UNDEFINED: "no step has this wording",
  PENDING: "the step is not written yet",
};

const spell = (character: string): string =>
  `<U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}>`;

const fitForXml = (_key: string, value: unknown): unknown =>
  typeof value === "string"
    ? value.replace(NOT_IN_XML, spell).replaceAll(APART, spell).replaceAll("]]>", `]]${APART}>`)
    : value;

const closeUp = (xml: string): string =>
  xml.replace(/<!\[CDATA\[.*?\]\]>/gs, (text) => text.replaceAll(APART, "]]><![CDATA[")).replaceAll(APART, "");

/** Cucumber's JUnit XML, valid whatever the text. A failure reads as in the terminal: the cause, any diff, the place. */
export const junitFormatter = (JUnitXmlPrinter: Printer): Formatter => ({
  type: "formatter",
  formatter({ on, write }) {
    const printer = new JUnitXmlPrinter({ suiteName: "sparkin" }, (xml) => write(`${closeUp(xml)}\n`));
    /** By the id of a step: as written, in a scenario, and in the run. */
    const places = new Map<string | undefined, string | undefined>();
    on("message", (envelope) => {
      const { gherkinDocument: document, pickle, testCase, testStepFinished: finished } = envelope;
      for (const { id, location } of document ? sectionsOf(document).flatMap(({ steps }) => steps) : []) {
        places.set(id, `${document?.uri}:${location.line}`);
      }
      for (const { id, astNodeIds } of pickle?.steps ?? []) places.set(id, places.get(astNodeIds[0]));
      for (const { id, pickleStepId } of testCase?.testSteps ?? []) places.set(id, places.get(pickleStepId));
      const placed = finished ? { testStepFinished: explain(finished, places.get(finished.testStepId)) } : envelope;
      printer.update(JSON.parse(JSON.stringify(placed, fitForXml)));
    });
    return undefined;
  },
});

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
