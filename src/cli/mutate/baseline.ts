import type { Span } from "../../errors.js";
import { pointsIn, SqlMeter, type SqlReading } from "../../jobs/coverage/sql-meter.js";
import type { Tested } from "../../report/mutation/results.js";
import type { Envelope, Message, RunObserver } from "../../report/run-observer.js";
import { encloses } from "../../sql/job-statements.js";
import { REFUSAL } from "../../steps/run-step.js";
import type { SqlSwitch } from "./sql-switch.js";

export interface AssembledTestCase {
  readonly gherkinDocument: Message<"gherkinDocument">;
  readonly pickle: Message<"pickle">;
  readonly testCase: Message<"testCase">;
}

/** A scenario as it ran on the unchanged jobs. */
export interface Witness extends Tested {
  readonly assembled: AssembledTestCase;
  /** By the path of each job that it ran. */
  readonly readings: ReadonlyMap<string, SqlReading>;
  milliseconds: number;
  /** The embedded engine refused it. */
  movedToSpark: boolean;
}

/** Whether it ran the statement, and no arm around the place is known to have gone untaken. */
export function reaches({ readings }: Witness, path: string, statement: number, place: Span): boolean {
  const reading = readings.get(path);
  const answers = reading?.answers[statement];
  if (!reading || !answers) return false;
  const points = pointsIn(reading.text)[statement] ?? [];
  return !points.some((point, index) => point.isResult && answers[index] === false && encloses(point, place));
}

/** Watches the green run, and notes what each scenario reached and how to run it again. */
export class Baseline implements RunObserver {
  readonly witnesses: Witness[] = [];
  readonly #documents = new Map<string | undefined, AssembledTestCase["gherkinDocument"]>();
  readonly #pickles = new Map<string, AssembledTestCase["pickle"]>();
  readonly #cases = new Map<string, AssembledTestCase["testCase"]>();
  #startedAt = 0;

  constructor(private readonly jobs: SqlSwitch) {}

  add({ gherkinDocument, pickle, testCase, testCaseStarted, testCaseFinished, attachment }: Envelope): void {
    if (gherkinDocument) this.#documents.set(gherkinDocument.uri, gherkinDocument);
    if (pickle) this.#pickles.set(pickle.id, pickle);
    if (testCase) this.#cases.set(testCase.id, testCase);
    if (testCaseStarted) this.#start(testCaseStarted.testCaseId);
    const last = this.witnesses.at(-1);
    if (attachment?.mediaType === REFUSAL && last) last.movedToSpark = true;
    if (testCaseFinished && last) last.milliseconds = performance.now() - this.#startedAt;
  }

  finish(code: number): number {
    return code;
  }

  #start(testCaseId: string): void {
    const testCase = this.#cases.get(testCaseId);
    const pickle = this.#pickles.get(testCase?.pickleId ?? "");
    const gherkinDocument = this.#documents.get(pickle?.uri);
    if (!testCase || !pickle || !gherkinDocument) return;
    const meter = new SqlMeter((point) => point.isResult === true);
    this.jobs.current = (run) => meter.run(run);
    this.#startedAt = performance.now();
    this.witnesses.push({
      id: String(this.witnesses.length + 1),
      name: pickle.name,
      file: pickle.uri,
      line: pickle.location?.line ?? 1,
      assembled: { gherkinDocument, pickle, testCase },
      readings: meter.readings,
      milliseconds: 0,
      movedToSpark: false,
    });
  }
}
