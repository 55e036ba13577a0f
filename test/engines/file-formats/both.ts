import { inspect } from "node:util";
import fc from "fast-check";
import { onTestFinished } from "vitest";
import { embeddedEngine } from "../../../src/engine/embedded/embedded-engine.js";
import type { EngineSession, QueryResult } from "../../../src/engine/engine.js";
import { NeedsSpark, SparkError } from "../../../src/errors.js";
import { structOf, typeText } from "../../../src/types/data-types.js";
import { stringLiteral } from "../../../src/types/literal.js";
import { lazySpark } from "../../recordings/lazy-spark.js";
import { type Recording, recordingOf, unrecorded } from "../../recordings/recording.js";

const SEED = Number(process.env.FORMATS_SEED ?? 1);
/** Multiplies the number of cases, for a long run. */
export const SCALE = Number(process.env.FORMATS_SCALE ?? 1);

export const sample = <T>(cases: fc.Arbitrary<T>, count: number): T[] =>
  fc.sample(cases, { seed: SEED, numRuns: count * SCALE, unbiased: true });

export const IN_LONDON = { settings: { "spark.sql.session.timeZone": "Europe/London" } };

export const show = (value: unknown): string =>
  inspect(value, { depth: null, breakLength: Infinity, compact: true, maxArrayLength: null, maxStringLength: null });

export function tableText({ columns, rows }: QueryResult, ordered: boolean): string {
  const plain = (value: unknown): unknown =>
    value instanceof Uint8Array ? [...value] : Array.isArray(value) ? value.map(plain) : value;
  const lines = rows.map((row) => show(plain(row)));
  return [typeText(structOf(columns)), ...(ordered ? lines : lines.sort())].join("\n");
}

export const optionsSql = (options: Record<string, string>, between = " "): string =>
  Object.entries(options)
    .map((entry) => entry.map(stringLiteral).join(between))
    .join(", ");

/** The text that the work gives, or that of Spark's error. */
export const outcome = (work: () => Promise<string>): Promise<string> =>
  work().catch((error) => (error instanceof SparkError ? `error ${error.condition}` : Promise.reject(error)));

export const readParquet = async (session: EngineSession, path: string): Promise<string> =>
  tableText((await session.run(`SELECT * FROM parquet.\`${path}\``)) as QueryResult, false);

type Work = (session: EngineSession) => Promise<string>;

/** The embedded engine, Spark's recorded answers, and a tally of how they compare. */
export class Both {
  readonly differences: string[] = [];
  readonly refusals: string[] = [];
  answered = 0;
  readonly #embedded: EngineSession;
  readonly #spark = lazySpark(IN_LONDON);
  readonly #recording: Recording;

  private constructor(embedded: EngineSession, recording: Recording) {
    this.#embedded = embedded;
    this.#recording = recording;
  }

  /** For the length of the test that is running. */
  static async open(suite: string): Promise<Both> {
    const embedded = await embeddedEngine().open(IN_LONDON);
    onTestFinished(() => embedded.close());
    return new Both(embedded, SEED === 1 && SCALE === 1 ? recordingOf(`file-formats/${suite}`) : unrecorded());
  }

  /** The embedded engine's outcome; undefined if it refuses. */
  #ours(work: Work): Promise<string | undefined> {
    return outcome(() => work(this.#embedded)).catch((error) => {
      if (!(error instanceof NeedsSpark)) throw error;
      this.refusals.push(error.construct);
      return undefined;
    });
  }

  #judge(label: string, ours: string, theirs: string): void {
    this.answered++;
    if (ours !== theirs) this.differences.push(`${label}\n embedded: ${ours}\n spark:    ${theirs}`);
  }

  async #theirs(work: Work): Promise<string> {
    const spark = await this.#spark();
    return outcome(() => work(spark));
  }

  /** `question` must hold all that the outcome rests on. It is read after the embedded engine has done the work. */
  async compare(question: object, work: Work): Promise<void> {
    const ours = await this.#ours(work);
    if (ours === undefined) return;
    this.#judge(show(question), ours, await this.#recording.answer(question, () => this.#theirs(work)));
  }

  /** Compares the rows of a query, in order if the embedded engine vouches for one. */
  async compareQuery(about: object, statements: readonly string[]): Promise<void> {
    const question: { ordered?: boolean } = { ...about };
    await this.compare(question, async (session) => {
      let result: QueryResult | undefined;
      for (const statement of statements) result = await session.run(statement);
      question.ordered ??= !result?.rowOrderUnknown;
      return result ? tableText(result, question.ordered) : "";
    });
  }

  /** Compares constant expressions. Spark gets those that have a value in batches. */
  async compareExpressions(expressions: readonly string[]): Promise<void> {
    const values = async (session: EngineSession, batch: readonly string[]): Promise<string[]> => {
      const result = (await session.run(`SELECT ${batch.map((sql) => `${sql} AS v`).join(", ")}`)) as QueryResult;
      const column = (i: number) => ({
        ...result,
        columns: result.columns.slice(i, i + 1),
        rows: [[result.rows[0]?.[i] ?? null]],
      });
      return batch.map((_, i) => tableText(column(i), true));
    };
    const alone = (sql: string) => async (session: EngineSession) => (await values(session, [sql])).join();
    const ours = new Map<string, string>();
    for (const sql of expressions) {
      const text = await this.#ours(alone(sql));
      if (text !== undefined) ours.set(sql, text);
    }
    const ask = async (due: readonly string[]): Promise<string[]> => {
      const valued = due.filter((sql) => !ours.get(sql)?.startsWith("error"));
      const theirs = new Map<string, string>();
      for (let start = 0; start < valued.length; start += 100) {
        const batch = valued.slice(start, start + 100);
        const together = await values(await this.#spark(), batch).catch(() => []);
        for (const [i, text] of together.entries()) theirs.set(batch[i], text);
      }
      for (const sql of due) if (!theirs.has(sql)) theirs.set(sql, await this.#theirs(alone(sql)));
      return due.map((sql) => theirs.get(sql));
    };
    const theirs = await this.#recording.answers([...ours.keys()], { ask });
    for (const [i, [sql, text]] of [...ours].entries()) this.#judge(sql, text, theirs[i]);
  }
}
