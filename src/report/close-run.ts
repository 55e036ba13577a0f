import { randomUUID } from "node:crypto";
import { generateMessages } from "@cucumber/gherkin";
import type { Envelope, Message } from "./run-observer.js";
import { WHOLE_RUN } from "./unfinished.js";

type Result = Message<"testStepFinished">["testStepResult"];

const duration = { seconds: 0, nanos: 0 };
const SKIPPED = { status: "SKIPPED", duration } as Result;
const failed = (message: string) =>
  ({ status: "FAILED", duration, message, exception: { type: "RunFailed", message } }) as Result;

function wholeRunScenario(testRunStartedId: string | undefined): Envelope[] {
  const text = `Feature: ${WHOLE_RUN.feature}\nScenario: ${WHOLE_RUN.scenario}\n* ${WHOLE_RUN.step}\n`;
  const options = { includeSource: true, includeGherkinDocument: true, includePickles: true, newId: randomUUID };
  const mediaType = "text/x.cucumber.gherkin+plain" as Message<"source">["mediaType"];
  const envelopes = generateMessages(text, WHOLE_RUN.file, mediaType, options);
  const { id: pickleId = "", steps = [] } = envelopes.at(-1)?.pickle ?? {};
  const testSteps = steps.map(({ id }) => ({
    id: randomUUID(),
    pickleStepId: id,
    stepDefinitionIds: [],
    stepMatchArgumentsLists: [],
  }));
  return [...envelopes, { testCase: { id: randomUUID(), testRunStartedId, pickleId, testSteps } }];
}

/**
 * The messages of a run that failed for a reason outside its steps, made whole, so that any format shows it as red.
 * A scenario that was cut short fails, one that never began is skipped, and one more fails with the reason.
 */
export function closeRun(envelopes: readonly Envelope[], reason: string): Envelope[] {
  const timestamp = { seconds: Math.floor(Date.now() / 1000), nanos: (Date.now() % 1000) * 1e6 };
  const testRunStartedId = envelopes.find(({ testRunStarted }) => testRunStarted)?.testRunStarted?.id;
  const added = wholeRunScenario(testRunStartedId);
  const attempts = new Map(
    envelopes.flatMap(({ testCaseStarted: started }) => (started ? [[started.testCaseId, started.id]] : [])),
  );
  const ended = new Set(
    envelopes.map(
      ({ testCaseFinished, testStepFinished }) => testCaseFinished?.testCaseStartedId ?? testStepFinished?.testStepId,
    ),
  );
  const begun = new Set(envelopes.map(({ testStepStarted }) => testStepStarted?.testStepId));

  function end({ id: testCaseId, testSteps }: Message<"testCase">, first: Result): Envelope[] {
    const testCaseStartedId = attempts.get(testCaseId) ?? randomUUID();
    if (ended.has(testCaseStartedId)) return [];
    const steps = testSteps
      .filter(({ id }) => !ended.has(id))
      .flatMap(({ id: testStepId }, at) => [
        ...(begun.has(testStepId) ? [] : [{ testStepStarted: { testCaseStartedId, testStepId, timestamp } }]),
        { testStepFinished: { testCaseStartedId, testStepId, timestamp, testStepResult: at === 0 ? first : SKIPPED } },
      ]);
    return [
      ...(attempts.has(testCaseId)
        ? []
        : [{ testCaseStarted: { id: testCaseStartedId, testCaseId, attempt: 0, timestamp } }]),
      ...steps,
      { testCaseFinished: { testCaseStartedId, timestamp, willBeRetried: false } },
    ];
  }

  const cutShort = failed("the process that ran this scenario ended before the scenario did");
  return [
    ...envelopes.filter(({ testRunFinished }) => testRunFinished === undefined),
    ...envelopes.flatMap(({ testCase }) =>
      testCase ? end(testCase, attempts.has(testCase.id) ? cutShort : SKIPPED) : [],
    ),
    ...added.flatMap((envelope) => [envelope, ...(envelope.testCase ? end(envelope.testCase, failed(reason)) : [])]),
    { testRunFinished: { testRunStartedId, timestamp, success: false, message: reason } },
  ];
}
