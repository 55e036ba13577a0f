import { CheckFailed } from "../../session/checks/subject.js";
import { ACCEPTED_ERROR, ENGINE, SHOWN } from "../../steps/attachments.js";
import { DIFF, JOB, type JobText } from "../../steps/illustrations.js";
import { REFUSAL } from "../../steps/run-step.js";
import { escapeHtml } from "../html.js";
import type { Envelope, Message } from "../run-observer.js";
import { diffFigure } from "./diff-figure.js";
import type { Figures } from "./figures.js";
import { rowsFigure, splitGrids } from "./rows-figure.js";

const ENGINES: Readonly<Record<string, string>> = {
  auto: "the embedded engine",
  embedded: "the embedded engine",
  spark: "Spark",
  both: "Spark and the embedded engine",
};

/** A whole run's messages, with figures for what sparkin attached and without its own hooks, where those passed. */
export function illustrate(envelopes: readonly Envelope[], figures: Figures): Envelope[] {
  const attachments = envelopes.flatMap(({ attachment }) => attachment ?? []);
  const ofType = (type: string) => attachments.filter(({ mediaType }) => mediaType === type);
  const refused = new Set(ofType(REFUSAL).map(({ testCaseStartedId }) => testCaseStartedId));
  const withDiff = new Set(ofType(DIFF).map(({ testStepId }) => testStepId));
  const cases = envelopes.flatMap(({ testCase }) => testCase ?? []);
  const caseOfStep = new Map(cases.flatMap((testCase) => testCase.testSteps.map(({ id }) => [id, testCase])));
  const files = new Map(envelopes.flatMap(({ pickle }) => (pickle ? [[pickle.id, pickle.uri]] : [])));
  const hidden = quietHooks(envelopes, cases);
  const jobsSeen = new Set<string>();

  const figure = (place: Partial<Message<"attachment">>, html: string): Envelope => {
    const { testCaseStartedId, testStepId } = place;
    const contentEncoding = "IDENTITY" as Message<"attachment">["contentEncoding"];
    return {
      attachment: { testCaseStartedId, testStepId, contentEncoding, mediaType: "text/plain", body: figures.add(html) },
    };
  };

  function drawAttachment(attachment: Message<"attachment">): Envelope[] {
    const { mediaType, body, testCaseStartedId, testStepId = "" } = attachment;
    const testCase = caseOfStep.get(testStepId);
    if (mediaType === ENGINE) {
      const first = testCase?.testSteps.find(({ pickleStepId }) => pickleStepId !== undefined);
      const engine = refused.has(testCaseStartedId) ? "Spark only" : ENGINES[body];
      const badge = `<p class="sparkin badge">Ran on ${engine}</p>`;
      return first ? [figure({ testCaseStartedId, testStepId: first.id }, badge)] : [];
    }
    if (mediaType === JOB) {
      const use = `${files.get(testCase?.pickleId ?? "")} ${body}`;
      const isFirstInFeature = jobsSeen.size < jobsSeen.add(use).size;
      return [figure(attachment, jobFigure(JSON.parse(body), isFirstInFeature))];
    }
    if (mediaType === DIFF) return [figure(attachment, diffFigure(JSON.parse(body)))];
    if (mediaType === REFUSAL) return [{ attachment: { ...attachment, fileName: "What the embedded engine refused" } }];
    if (mediaType === ACCEPTED_ERROR) return [figure(attachment, textFigure("The error that it accepted", body))];
    if (mediaType === SHOWN) return [figure(attachment, textFigure("The rows", body))];
    if (mediaType.includes("/x.sparkin.")) return [];
    return [
      {
        attachment:
          mediaType === "text/plain" ? { ...attachment, fileName: attachment.fileName ?? "Output" } : attachment,
      },
    ];
  }

  /** A table that the message draws in text gives way to a real one. */
  function drawFailure(finished: Message<"testStepFinished">): Envelope[] {
    const { testStepResult: result, testStepId } = finished;
    const { exception } = result;
    if (!exception || (!withDiff.has(testStepId) && exception.type !== CheckFailed.name))
      return [{ testStepFinished: finished }];
    const { prose, grids } = splitGrids(exception.message ?? "");
    const rows = withDiff.has(testStepId) || grids.length === 0 ? [] : [figure(finished, rowsFigure(prose, grids))];
    const testStepResult = { ...result, message: prose, exception: { type: exception.type, stackTrace: prose } };
    return [...rows, { testStepFinished: { ...finished, testStepResult } }];
  }

  return envelopes.flatMap((envelope): Envelope[] => {
    const { attachment, testCase, testStepStarted, testStepFinished } = envelope;
    if (attachment) return drawAttachment(attachment);
    if (testCase)
      return [{ testCase: { ...testCase, testSteps: testCase.testSteps.filter(({ id }) => !hidden.has(id)) } }];
    if (hidden.has((testStepStarted ?? testStepFinished)?.testStepId ?? "")) return [];
    return testStepFinished ? drawFailure(testStepFinished) : [envelope];
  });
}

/** sparkin's two hooks enclose all the other steps of a scenario. */
function quietHooks(envelopes: readonly Envelope[], cases: readonly Message<"testCase">[]): Set<string | undefined> {
  const ends = cases.flatMap(({ testSteps }) => (testSteps.length > 2 ? [testSteps[0], testSteps.at(-1)] : []));
  const hooks = new Set(ends.map((step) => step?.id));
  for (const { testStepFinished: finished } of envelopes) {
    if (finished && finished.testStepResult.status !== "PASSED") hooks.delete(finished.testStepId);
  }
  return hooks;
}

const textFigure = (title: string, text: string, open = true): string =>
  `<details class="sparkin job"${open ? " open" : ""}><summary>${escapeHtml(title)}</summary><pre>${escapeHtml(text.trimEnd())}</pre></details>`;

const jobFigure = ({ file, sql }: JobText, open: boolean): string => textFigure(`The SQL of ${file}`, sql, open);
