import { NeedsSpark, SparkinError } from "../../errors.js";
import { type Answer, combine, type Side } from "../../logical/coverage/findings.js";
import type { Connection } from "../connection.js";

/** A join's condition is tried on every pair of rows, which big tables have too many of. */
const MOST_PAIRS = 1_000_000;

/** How a front end puts its questions. Each of its queries only reads, and gives one row of counts. */
export interface Prober<Question extends { readonly rows: object }, Probe> {
  /** The ways to put a question, the cheapest first. */
  probesFor(question: Question): readonly Probe[];
  /** For each probe, a count that is above zero if the answer is yes. */
  counts(probes: readonly Probe[], on: Connection): Promise<number[]>;
  /** The size of each relation whose rows are paired to make these, if any are. */
  sizes(rows: Question["rows"], on: Connection): Promise<number[]>;
}

/** For each question, the index of the probe to try first; -1 if none worked the last time. */
const preferred = new WeakMap<object, number>();

/** One round of questions. The errors of its queries are no concern of the scenario's. */
class Inquiry<Question extends { readonly rows: object }, Probe> {
  readonly answers = new Map<Question, Answer>();
  readonly refused = new Set<Question>();

  constructor(
    private readonly prober: Prober<Question, Probe>,
    private readonly on: Connection,
  ) {}

  async ask(questions: readonly Question[]): Promise<this> {
    const tooBig = new Set<object>();
    for (const rows of new Set(questions.map(({ rows }) => rows))) {
      const sizes = await this.#attempt(() => this.prober.sizes(rows, this.on));
      if (Array.isArray(sizes) && sizes.reduce((product, size) => product * size, 1) > MOST_PAIRS) tooBig.add(rows);
    }
    const batch: [Question, Probe][] = [];
    for (const question of questions) {
      const probe = this.prober.probesFor(question)[preferred.get(question) ?? 0];
      if (tooBig.has(question.rows)) this.answers.set(question, { obstacle: "over a million pairs of rows" });
      else if (probe) batch.push([question, probe]);
      else await this.#alone(question);
    }
    await this.#together(batch);
    return this;
  }

  async #attempt(query: () => Promise<number[]>): Promise<number[] | SparkinError> {
    try {
      return await query();
    } catch (error) {
      if (!(error instanceof SparkinError) || this.on.signal?.aborted) throw error;
      return error;
    }
  }

  async #alone(question: Question): Promise<void> {
    let first: SparkinError | undefined;
    for (const [index, probe] of this.prober.probesFor(question).entries()) {
      const found = await this.#attempt(() => this.prober.counts([probe], this.on));
      if (Array.isArray(found)) {
        preferred.set(question, index);
        this.refused.delete(question);
        this.answers.set(question, (found[0] ?? 0) > 0);
        return;
      }
      if (found instanceof NeedsSpark) this.refused.add(question);
      first ??= found;
    }
    preferred.set(question, -1);
    const cause =
      first instanceof NeedsSpark ? `${first.construct} needs Spark` : (first?.message ?? "no query can tell");
    this.answers.set(question, { obstacle: /^\[[\w.]+\]/.exec(cause)?.[0] ?? cause.split("\n")[0] ?? "" });
  }

  /** Halves a batch that fails, so that one awkward question costs the others little. */
  async #together(batch: readonly [Question, Probe][]): Promise<void> {
    const [first] = batch;
    if (first === undefined) return;
    const probes = batch.map(([, probe]) => probe);
    const found = await this.#attempt(() => this.prober.counts(probes, this.on));
    if (Array.isArray(found))
      for (const [index, [question]] of batch.entries()) this.answers.set(question, (found[index] ?? 0) > 0);
    else if (batch.length === 1) await this.#alone(first[0]);
    else {
      await this.#together(batch.slice(0, batch.length / 2));
      await this.#together(batch.slice(batch.length / 2));
    }
  }
}

/** A question, and what keeps its answer. */
export type Open<Question> = readonly [Question, Pick<Side, "answer">];

/** It keeps a later no from being the answer. */
export const INDECISIVE: Answer = { obstacle: "a no would not settle it" };

export const noteAnswer = (side: Pick<Side, "answer">, answer: Answer | undefined): void => {
  side.answer = combine(side.answer, answer);
};

/**
 * Finds out whether a row takes each side. A question never moves a scenario to Spark. But if the scenario goes there
 * later, Spark is asked what the embedded engine refused, with the session as it is now.
 */
export async function askEngine<Question extends { readonly rows: object }, Probe>(
  connection: Connection,
  prober: Prober<Question, Probe>,
  open: readonly Open<Question>[],
): Promise<void> {
  const { answers, refused } = await new Inquiry(prober, connection).ask([
    ...new Set(open.map(([question]) => question)),
  ]);
  const settle = (isRefused: boolean) => {
    for (const [question, side] of open)
      if (refused.has(question) === isRefused) noteAnswer(side, answers.get(question));
  };
  settle(false);
  if (refused.size === 0) return;
  connection.onClose(() => settle(true));
  connection.auto?.whenMoved(async (spark) => {
    const again = await new Inquiry(prober, connection.twin(spark)).ask([...refused]);
    for (const [question, answer] of again.answers) answers.set(question, answer);
  });
}
