import { SparkinError, SqlError } from "../../errors.js";
import type { SqlRun } from "../../session/instruments.js";
import { prepare } from "../../session/script.js";
import type { Question, Rows } from "../../sql/coverage/points.js";
import { type Probe, probeSql, probesFor, sizesSql } from "../../sql/coverage/probes.js";

/** A join's condition is tried on every pair of rows, which big tables have too many of. */
const MOST_PAIRS = 1_000_000;

/** Whether a row took the point, or else why that could not be found out. */
export type Answer = boolean | { readonly obstacle: string };

/** For each question, the probe to try first; null if none worked the last time. */
const preferred = new WeakMap<Question, Probe | null>();

async function counts({ connection, source, bindings }: SqlRun, sql: string): Promise<number[] | { obstacle: string }> {
  try {
    const [query] = prepare(connection, { ...source, text: sql }, bindings);
    const result = query && (await connection.measure(query.text));
    return (result?.rows[0] ?? []).map(Number);
  } catch (error) {
    if (!(error instanceof SparkinError) || connection.signal?.aborted) throw error;
    const cause = error instanceof SqlError && "construct" in error ? `${error.construct} needs Spark` : error.message;
    return { obstacle: /^\[[\w.]+\]/.exec(cause)?.[0] ?? cause.split("\n")[0] ?? "" };
  }
}

async function hasTooManyPairs(run: SqlRun, rows: Rows): Promise<boolean> {
  if ((rows.factors?.length ?? 0) < 2) return false;
  const sizes = await counts(run, sizesSql(rows));
  return Array.isArray(sizes) && sizes.reduce((product, size) => product * size) > MOST_PAIRS;
}

async function askAlone(run: SqlRun, question: Question): Promise<Answer> {
  let first: Answer | undefined;
  for (const probe of probesFor(question)) {
    const found = await counts(run, probeSql([probe]));
    if (Array.isArray(found)) {
      preferred.set(question, probe);
      return (found[0] ?? 0) > 0;
    }
    first ??= found;
  }
  preferred.set(question, null);
  return first ?? { obstacle: "no query can tell" };
}

/** Halves a batch that fails, so that one awkward question costs the others little. */
async function askTogether(run: SqlRun, probes: readonly Probe[], answers: Map<Question, Answer>): Promise<void> {
  const [first] = probes;
  if (first === undefined) return;
  const found = await counts(run, probeSql(probes));
  if (Array.isArray(found))
    for (const [index, { question }] of probes.entries()) answers.set(question, (found[index] ?? 0) > 0);
  else if (probes.length === 1) answers.set(first.question, await askAlone(run, first.question));
  else {
    await askTogether(run, probes.slice(0, probes.length / 2), answers);
    await askTogether(run, probes.slice(probes.length / 2), answers);
  }
}

/** Asks with queries of its own, which only read, and whose errors are no concern of the scenario's. */
export async function askEngine(run: SqlRun, questions: readonly Question[]): Promise<Map<Question, Answer>> {
  const answers = new Map<Question, Answer>();
  const tooBig = new Set<Rows>();
  for (const rows of new Set(questions.map(({ rows }) => rows))) if (await hasTooManyPairs(run, rows)) tooBig.add(rows);
  const batch: Probe[] = [];
  for (const question of questions) {
    const probe = preferred.has(question) ? preferred.get(question) : probesFor(question)[0];
    if (tooBig.has(question.rows)) answers.set(question, { obstacle: "over a million pairs of rows" });
    else if (probe) batch.push(probe);
    else answers.set(question, await askAlone(run, question));
  }
  await askTogether(run, batch, answers);
  return answers;
}
