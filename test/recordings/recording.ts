import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { onTestFinished } from "vitest";
import { digest } from "../differential/random.js";
import { fromJson, toJson } from "./exact-json.js";

/**
 * - `replay` never asks Spark, and fails for an answer that is missing.
 * - `complete` asks for the missing answers, and `renew` for all. Both save the file, less what no test wanted.
 * - `check` asks again, and fails where Spark no longer gives the recorded answer.
 */
export type Mode = "replay" | "complete" | "renew" | "check";

export interface Asking<Question, Answer> {
  /** What stands for the question in the file, if not itself. */
  label?(question: Question): unknown;
  /** Spark's answers, in the order of the questions. */
  ask(questions: readonly Question[]): Promise<readonly Answer[]>;
  /** Whether two of Spark's answers differ only where it is free to choose. */
  same?(recorded: Answer, fresh: Answer, question: Question): boolean;
  /** There are thousands, so a check asks for one in five. What changes Spark's answers changes many. */
  readonly sampled?: boolean;
}

const NO_ANSWER = "null";
const SHOWN = 5;

const isInSample = (key: string): boolean => Number.parseInt(digest(key).slice(0, 8), 16) % 5 === 0;

/** Spark's answers for one suite. Each line of the file is `[question,<tab>answer]`, in JSON. */
export class Recording {
  readonly #file: string;
  readonly #mode: Mode;
  readonly #heading: string;
  readonly #recorded = new Map<string, string>();
  readonly #wanted = new Set<string>();
  readonly #asked = new Set<string>();

  /** `given` is whatever the answers rest on beside their questions, such as tables. If it changes, they are void. */
  constructor(file: string, mode: Mode, given: unknown = null) {
    this.#file = file;
    this.#mode = mode;
    this.#heading = toJson({ given: digest(toJson(given)).slice(0, 12) });
    const lines = existsSync(file) ? readFileSync(file, "utf8").split("\n") : [];
    const isVoid = lines.some((line) => line.startsWith("{") && line !== this.#heading);
    for (const line of lines.filter((each) => each.startsWith("["))) {
      const [question = "", answer = NO_ANSWER] = line.slice(1, -1).split(",\t");
      // A merge may leave two answers to one question.
      const isDisputed = (this.#recorded.get(question) ?? answer) !== answer;
      this.#recorded.set(question, isVoid || isDisputed ? NO_ANSWER : answer);
    }
  }

  get questions(): unknown[] {
    return [...this.#recorded.keys()].map(fromJson);
  }

  /** Keeps a question in the file, with any answer that it has, though none is needed now. */
  keep(label: unknown): void {
    this.#wanted.add(toJson(label));
  }

  async answers<Question, Answer>(
    questions: readonly Question[],
    { label = (question) => question, ask, same = isDeepStrictEqual, sampled = false }: Asking<Question, Answer>,
  ): Promise<Answer[]> {
    const keyed = questions.map((question) => ({ question, key: toJson(label(question)) }));
    for (const { key } of keyed) this.#wanted.add(key);
    const missing = keyed.filter(({ key }) => this.#answer(key) === null);
    if (missing.length > 0 && !this.saves) {
      const keys = missing.map(({ key }) => key);
      throw this.#failure("has no answer of Spark's for these. Run `npm run record`", keys);
    }
    const asksAgain = (key: string): boolean =>
      this.#mode === "renew" || (this.#mode === "check" && (!sampled || isInSample(key)));
    const due = keyed.filter(({ key }) => this.#answer(key) === null || (asksAgain(key) && !this.#asked.has(key)));
    const answers = due.length > 0 ? await ask(due.map(({ question }) => question)) : [];
    const outdated: string[] = [];
    for (const [i, { question, key }] of due.entries()) {
      const [recorded, fresh] = [this.#answer(key) as Answer | null, toJson(answers[i])];
      this.#asked.add(key);
      if (recorded !== null && same(recorded, fromJson(fresh) as Answer, question)) continue;
      outdated.push(`${key}\n    recorded: ${this.#recorded.get(key)}\n    Spark:    ${fresh}`);
      this.#recorded.set(key, fresh);
    }
    if (outdated.length > 0 && !this.saves) {
      throw this.#failure("has answers that Spark no longer gives. Run `npm run record:all`", outdated);
    }
    return keyed.map(({ key }) => this.#answer(key) as Answer);
  }

  async answer<Answer>(question: unknown, ask: () => Promise<Answer>, { sampled = false } = {}): Promise<Answer> {
    const [answer] = await this.answers([question], { ask: async () => [await ask()], sampled });
    return answer as Answer;
  }

  /** A test that failed may have stopped early, so what it did not ask for is not known to be stale. */
  close({ dropStale }: { readonly dropStale: boolean }): void {
    if (!this.saves) return;
    const keys = new Set([...this.#wanted, ...(dropStale ? [] : this.#recorded.keys())]);
    const lines = [...keys].sort().map((key) => `[${key},\t${this.#recorded.get(key) ?? NO_ANSWER}]`);
    mkdirSync(dirname(this.#file), { recursive: true });
    writeFileSync(this.#file, `${[this.#heading, ...lines].join("\n")}\n`);
  }

  get saves(): boolean {
    return this.#mode === "complete" || this.#mode === "renew";
  }

  #answer(key: string): unknown {
    return fromJson(this.#recorded.get(key) ?? NO_ANSWER);
  }

  #failure(problem: string, cases: readonly string[]): Error {
    const more = cases.length > SHOWN ? [`and ${cases.length - SHOWN} more`] : [];
    const list = [...cases.slice(0, SHOWN), ...more].join("\n  ");
    return new Error(`${relative(".", this.#file)} ${problem}, which needs Java.\n  ${list}`);
  }
}

/** The recording of the test that is running, which no other test may use. */
export function recordingOf(name: string, given?: unknown): Recording {
  const file = new URL(`${name.toLowerCase().replace(/[^a-z\d/]+/g, "-")}.jsonl`, import.meta.url);
  const recording = new Recording(fileURLToPath(file), (process.env.RECORDINGS ?? "replay") as Mode, given);
  onTestFinished(({ task }) => recording.close({ dropStale: task.result?.state !== "fail" }));
  return recording;
}

/** Asks Spark for everything and saves nothing: for a longer run, or another seed, than the recorded one. */
export const unrecorded = (): Recording => new Recording("", "complete");
