import { onTestFinished, vi } from "vitest";
import { type Recording, recordingOf } from "../recordings/recording.js";
import type { Case } from "./case.js";
import { Comparer } from "./comparer.js";
import { isAnswered, LiveSpark, type Oracle, type Tried } from "./oracle.js";
import type { Fixture, Outcome } from "./outcome.js";
import { fromRecorded, sameOutcome, toRecorded } from "./recorded-outcome.js";

export interface Suite {
  readonly fixture?: Fixture;
  /** Long SQL that many cases hold, which the file shows as `…`. */
  readonly common?: string;
  /** No case can exhaust Spark, so its answers to refused ones are kept for the day when they are answered. */
  readonly harmless?: boolean;
}

/** Spark's answers from a recording, which asks Spark itself only as its mode allows. */
class RecordedSpark implements Oracle {
  readonly #recording: Recording;
  readonly #suite: Suite;
  readonly #live: LiveSpark;

  constructor(recording: Recording, suite: Suite) {
    this.#recording = recording;
    this.#suite = suite;
    this.#live = new LiveSpark(suite.fixture);
  }

  /** All of a case that bears on Spark's answer. */
  #label(one: Case): object {
    const { common } = this.#suite;
    const short = (sql?: string): string | undefined => (common ? sql?.replaceAll(common, "…") : sql);
    const sql =
      "query" in one
        ? { query: short(one.query) }
        : {
            expression: one.expression,
            inputs: one.inputs,
            compiled: one.compiled,
            from: short(one.from),
            key: one.key,
          };
    const settings = Object.keys(one.settings).length > 0 ? one.settings : undefined;
    return { ...sql, settings, typesOnly: one.typesOnly || undefined };
  }

  async outcomes(tried: readonly Tried[]): Promise<Map<Tried, Outcome>> {
    for (const each of tried) this.#recording.keep(this.#label(each.case));
    const asked = this.#suite.harmless && this.#recording.saves ? tried : tried.filter(isAnswered);
    const answers = await this.#recording.answers(asked, {
      label: (each) => this.#label(each.case),
      ask: async (due) => {
        const outcomes = await this.#live.ask(due);
        return due.map((each) => toRecorded(outcomes.get(each) as Outcome, each.case.typesOnly));
      },
      same: sameOutcome,
      sampled: true,
    });
    return new Map(answers.map((answer, i) => [asked[i] as Tried, fromRecorded(answer)]));
  }

  documentedQueries(name: string): Promise<string[]> {
    return this.#recording.answer({ examplesOf: name }, () => this.#live.documentedQueries(name), { sampled: true });
  }

  close(): Promise<void> {
    return this.#live.close();
  }
}

/** Not the day of any recording, so that an answer which rests on the date fails at once, and not on the next day. */
const ANOTHER_DAY = new Date("2001-08-17T09:30:00Z");

export interface RecordedSuite {
  readonly comparer: Comparer;
  /**
   * For cases that the engine itself helps to draw, which would all change whenever it did. They are drawn once, and
   * then come from the recording. Delete its file to draw again.
   */
  keptCases(draw: () => Case[] | Promise<Case[]>): Promise<Case[]>;
}

/** Compares with the recording of this name, for the length of the test that is running. */
export function recordedSuite(name: string, suite: Suite = {}): RecordedSuite {
  const recording = recordingOf(name, [suite.fixture?.definition, suite.common]);
  const comparer = new Comparer(new RecordedSpark(recording, suite), suite.fixture);
  const askEmbedded = comparer.askEmbedded.bind(comparer);
  comparer.askEmbedded = (...args) => {
    vi.setSystemTime(ANOTHER_DAY);
    return askEmbedded(...args).finally(() => vi.useRealTimers());
  };
  onTestFinished(() => comparer.close());
  return {
    comparer,
    async keptCases(draw) {
      const kept = recording.questions.map((label) => ({ group: name, settings: {}, ...(label as object) }) as Case);
      return kept.length > 0 ? kept : draw();
    },
  };
}
