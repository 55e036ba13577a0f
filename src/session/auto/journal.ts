import type { Mentions } from "../../engine/client-call.js";
import { areUntouched, type Commit } from "../../engine/delta-commits.js";
import type { EngineSession } from "../../engine/engine.js";
import { SparkError, SparkinError } from "../../errors.js";
import { PRIVATE_PREFIX } from "../../sql/names.js";
import { tokenize } from "../../sql/tokens.js";
import { versionOf, walk } from "../../table/fixture/part-files.js";
import { rootsAt } from "../files/local-files.js";
import { pathsRead } from "../paths-read.js";
import { enginePath } from "../read-files.js";

/** One call of an engine, which can be made on another. */
export type Call<T = unknown> = (engine: EngineSession, signal: AbortSignal | undefined) => Promise<T>;

/** Takes what Spark gave for a call: its rows, its error, or undefined. */
export type Follower = (answer: unknown) => void;

interface SeenFile {
  readonly path: string;
  readonly isFolder: boolean;
  readonly version: string;
}

interface Entry {
  readonly call: Call;
  readonly mentions: Mentions;
  /** The files that it names, as they were. */
  readonly files: readonly SeenFile[];
  /** What it added to Delta tables on disk. */
  readonly commits: readonly Commit[];
  /** It changed the session. Any other call is made again only if its answer is still in use. */
  readonly changes: boolean;
  readonly failed: boolean;
  follower?: Follower;
}

const VARYING =
  /^(RAND|RANDN|RANDOM|RANDSTR|UNIFORM|SHUFFLE|UUID|NOW|CURDATE|CURRENT_(DATE|TIME|TIMESTAMP)|LOCALTIMESTAMP|UNIX_TIMESTAMP)$/;

/** sparkin makes such a view afresh for each read, so a stale one is not needed again. */
const OWN_FILE_VIEW = new RegExp(`^CREATE TEMPORARY VIEW ${PRIVATE_PREFIX}`);

const varies = ({ sql, isDeferred }: Mentions): boolean =>
  !isDeferred && sql.some((text) => tokenize(text).some(({ key }) => VARYING.test(key)));

function filesNamedIn({ sql, paths }: Mentions): SeenFile[] {
  const read = sql.filter((text) => /\.\s*`|\b(OPTIONS|LOCATION)\b/i.test(text)).flatMap(pathsRead);
  const files = [...paths, ...read.map(({ path }) => path)].flatMap(rootsAt).flatMap((root) => [...walk(root)]);
  return files.map(({ path, isFolder }) => ({ path: enginePath(path), isFolder, version: versionOf(path) }));
}

/** What a session has done on the embedded engine, so that Spark can be brought to the same state. */
export class Journal {
  #entries: Entry[] = [];
  readonly #byAnswer = new WeakMap<object, Entry>();
  /** How many of the entries came before the last write of files. */
  #beforeWrite = 0;

  /** `answer` is the rows or the error that the call gave. One that gave neither has changed the session. */
  add(call: Call, mentions: Mentions, answer: object | undefined, commits: readonly Commit[] = []): void {
    const entry = {
      call,
      mentions,
      commits,
      files: filesNamedIn(mentions),
      changes: answer === undefined,
      failed: answer instanceof Error,
    };
    this.#entries.push(entry);
    if (answer !== undefined) this.#byAnswer.set(answer, entry);
  }

  /** Files stay on disk, so a write of them is never made again. */
  noteWrite(): void {
    this.#beforeWrite = this.#entries.length;
  }

  follow(answer: object, follower: Follower): void {
    const entry = this.#byAnswer.get(answer);
    if (entry) entry.follower = follower;
  }

  /** The journal as it is now, which later calls do not change. */
  copy(): Journal {
    const copy = new Journal();
    copy.#entries = this.#entries.slice();
    copy.#beforeWrite = this.#beforeWrite;
    return copy;
  }

  get commits(): Commit[] {
    return this.#entries.flatMap(({ commits }) => commits);
  }

  /** The calls to make again, once `commits` are taken back. Throws if they would not do what they did. */
  plan(commits: readonly Commit[]): Entry[] {
    if (!areUntouched(this.commits, commits))
      throw new SparkinError("a Delta table that it wrote has since been changed or removed by other means");
    const made = new Set(commits.flatMap((commit) => commit.made.map((path) => enginePath(path))));
    const isOurs = ({ path, isFolder }: SeenFile): boolean =>
      made.has(path) || (isFolder && commits.some(({ folder }) => `${path}/`.startsWith(`${folder}/`)));
    const others = (files: readonly SeenFile[]) => JSON.stringify(files.filter((file) => !isOurs(file)));
    const written = this.#entries.slice(0, this.#beforeWrite);
    if (written.some(({ changes, mentions }) => changes && varies(mentions)))
      throw new SparkinError("it has written files since it made a table from the clock or a random value");
    return this.#entries.filter(({ changes, follower, mentions, files }) => {
      if (!changes && !follower) return false;
      if (others(filesNamedIn(mentions)) === others(files)) return true;
      if (OWN_FILE_VIEW.test(mentions.sql[0] ?? "")) return false;
      throw new SparkinError("files that it read have changed since");
    });
  }
}

/** Makes the calls on Spark. No follower is told until all have worked. */
export async function replay(entries: readonly Entry[], spark: EngineSession, signal: AbortSignal | undefined) {
  const answers: unknown[] = [];
  for (const { call, failed } of entries) {
    signal?.throwIfAborted();
    const isAnswer = (error: unknown): boolean => error instanceof SparkError && failed;
    answers.push(
      await call(spark, signal).catch((error: unknown) => (isAnswer(error) ? error : Promise.reject(error))),
    );
  }
  for (const [index, { follower }] of entries.entries()) follower?.(answers[index]);
}
