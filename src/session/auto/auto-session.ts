import type {
  Engine,
  EngineSession,
  Joining,
  LoadOptions,
  QueryResult,
  RunOptions,
  SessionOptions,
  WriteTarget,
} from "../../engine/engine.js";
import { NeedsSpark, SparkError, SparkinError, SparkUnavailable, TooBig } from "../../errors.js";
import { parseStatement } from "../../sql/parse.js";
import type { Table } from "../../types/values.js";
import { type Call, type Follower, Journal, replay } from "./journal.js";

export interface AutoHooks {
  openSpark(): Promise<EngineSession>;
  /** Is told of the refusal for which the session has moved. */
  onMove(refusal: NeedsSpark): void;
}

/** A refusal that Spark could not take over stands, and says why. */
function standing(refusal: NeedsSpark, obstacle: unknown): unknown {
  if (!(obstacle instanceof SparkinError)) return obstacle;
  const [said = ""] = obstacle.message.split("\n");
  const cause = obstacle instanceof SparkError ? `Spark fails on what it has done so far: ${said}` : said;
  return obstacle instanceof SparkUnavailable
    ? refusal.advising(`there is none to be had. ${cause.replace(/\.$/, "")}`)
    : refusal.advising(`the scenario cannot move there now, because ${cause}. With the tag @spark it starts there`);
}

/**
 * Runs on the embedded engine until that refuses, and on Spark from then on. Only calls of the engine are made again,
 * so a step, a job or a command runs once, and so does a write of files.
 */
export class AutoSession implements EngineSession {
  /** Lets every refusal stand. */
  staysEmbedded = false;
  #engine: EngineSession;
  #journal: Journal | undefined = new Journal();
  #last: Promise<unknown> = Promise.resolve();
  #isClosed = false;

  private constructor(
    embedded: EngineSession,
    private readonly hooks: AutoHooks,
  ) {
    this.#engine = embedded;
  }

  static async open(embedded: Engine, options: SessionOptions, hooks: AutoHooks): Promise<EngineSession> {
    try {
      return new AutoSession(await embedded.open(options), hooks);
    } catch (error) {
      if (!(error instanceof NeedsSpark)) throw error;
      const spark = await hooks.openSpark().catch((obstacle: unknown) => {
        throw obstacle instanceof SparkUnavailable ? standing(error, obstacle) : obstacle;
      });
      hooks.onMove(error);
      return spark;
    }
  }

  run(statement: string, options: RunOptions = {}): Promise<QueryResult | undefined> {
    if (options.aside) return this.#inTurn(() => this.#engine.run(statement, options));
    const call: Call<QueryResult | undefined> = (engine, signal) => engine.run(statement, { ...options, signal });
    return this.#make(call, statement, options.signal, () => parseStatement(statement).kind === "insertDirectory");
  }

  load(name: readonly string[], source: Table | string, options?: LoadOptions): Promise<void> {
    return this.#make((engine) => engine.load(name, source, options), typeof source === "string" ? source : "");
  }

  write(query: string, target: WriteTarget, options: RunOptions = {}): Promise<void> {
    const call: Call<void> = (engine, signal) => engine.write(query, target, { ...options, signal });
    return this.#make(call, query, options.signal, () => true);
  }

  set(key: string, value: string): Promise<void> {
    return this.#make((engine) => engine.set(key, value), "");
  }

  timeZone(): Promise<string> {
    return this.#inTurn(() => this.#engine.timeZone());
  }

  join(): Promise<Joining> {
    return this.#make((engine) => engine.join?.() ?? Promise.reject(new NeedsSpark("a Python job")), "");
  }

  /** Has the follower told of Spark's own answer, in place of these rows or this error, if the session moves. */
  follow(answer: object, follower: Follower): void {
    this.#journal?.follow(answer, follower);
  }

  /** For a refusal that arose above the engine. It is thrown, unless the session has moved. */
  moveFor(refusal: NeedsSpark, signal: AbortSignal | undefined): Promise<void> {
    return this.#inTurn(() => this.#move(refusal, signal));
  }

  close(): Promise<void> {
    this.#isClosed = true;
    return this.#engine.close();
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    if (!this.#journal) return work();
    const turn = this.#last.then(work);
    this.#last = turn.catch(() => undefined);
    return turn;
  }

  #make<T>(call: Call<T>, statement: string, signal?: AbortSignal, writesFiles?: () => boolean): Promise<T> {
    return this.#inTurn(async () => {
      const journal = this.#journal;
      try {
        const answer = await call(this.#engine, signal);
        if (answer === undefined && journal && writesFiles?.()) journal.noteWrite();
        else journal?.add(call, statement, answer ?? undefined);
        return answer;
      } catch (error) {
        if (error instanceof SparkError) journal?.add(call, statement, error);
        if (!(error instanceof NeedsSpark)) throw error;
        await this.#move(error, signal);
        return call(this.#engine, signal);
      }
    });
  }

  async #move(refusal: NeedsSpark, signal: AbortSignal | undefined): Promise<void> {
    // The local Spark would work at what is too big until the time-out.
    if (!this.#journal || this.staysEmbedded || refusal instanceof TooBig) throw refusal;
    let spark: EngineSession | undefined;
    try {
      const entries = this.#journal.plan();
      spark = await this.hooks.openSpark();
      await replay(entries, spark, signal);
      if (this.#isClosed) throw new SparkinError("the session is closed");
    } catch (obstacle) {
      await spark?.close();
      signal?.throwIfAborted();
      throw standing(refusal, obstacle);
    }
    const embedded = this.#engine;
    [this.#engine, this.#journal] = [spark, undefined];
    this.hooks.onMove(refusal);
    await embedded.close();
  }
}
