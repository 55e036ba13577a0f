import { markPins } from "../../connect/meaning/kept-frames.js";
import { watchOpenResults } from "../../connect/open-results.js";
import type { ClientSession, Request } from "../../connect/requests.js";
import type { NeedsSpark } from "../../errors.js";
import type { NewFolders } from "../../jobs/rerun/new-folders.js";
import { type BeforeEffect, WatchedRun } from "../../jobs/rerun/watched-run.js";
import type { Mark } from "../../session/auto/auto-session.js";
import { isIdempotent } from "./idempotent.js";

const REPLACES_A_VIEW = /^\s*CREATE\s+OR\s+REPLACE\s+TEMP/i;

/** What a test is doing, as far as its sessions must know. */
export interface TestState {
  /** Which of the other answers it is given, if it has been run before. */
  readonly choice: number | undefined;
  /** The first thing that it did which cannot be undone. */
  effect?: string;
  /** It prints rows for a person, and cannot read them back. */
  isPrinting: boolean;
}

/** One run of a test in one session on the embedded engine, which can be taken back. */
export class SessionRun {
  readonly watched: WatchedRun;
  isUsed = false;
  beforeEffect!: BeforeEffect;
  #changesTables = false;
  /** They go on through the teardown of its fixtures. */
  readonly #requests: Request[] = [];
  #finish!: (nothing: undefined) => void;
  readonly #running: Promise<unknown>;
  readonly #forgetPins: () => void;

  /** `start` is where an earlier run of the same test began, if that run's views are still there. */
  constructor(
    readonly session: ClientSession,
    test: TestState,
    private readonly mark: Mark,
    start?: SessionRun,
  ) {
    const { connection } = session;
    this.#forgetPins = start ? start.#forgetPins : markPins(session);
    this.watched = new WatchedRun(connection, test.choice === undefined ? undefined : { choice: test.choice });
    this.#running = this.watched.run((_, beforeEffect) => {
      this.beforeEffect = beforeEffect;
      return new Promise((finish) => {
        this.#finish = finish;
      });
    });
    if (test.effect) this.beforeEffect(test.effect);
    session.onRequest = (request) => this.#requests.push(request);
    const { beforeServe } = connection;
    connection.beforeServe = (call) => {
      this.isUsed = true;
      this.#changesTables ||=
        call.write?.kind === "statement" && !REPLACES_A_VIEW.test(call.write.sql) && call.effect !== "none";
      beforeServe?.(call);
    };
    watchOpenResults(connection, {
      wantsLikelyOrder: true,
      onOpen: (result) => this.watched.onOpen(result),
      get readsPrinting() {
        return !test.isPrinting;
      },
      get ignoresPrinting() {
        return test.isPrinting;
      },
    });
  }

  /** The test may have moved it. */
  get isEmbedded(): boolean {
    return this.session.connection.auto?.mark() !== undefined;
  }

  get folders(): NewFolders {
    return this.watched.folders;
  }

  async end(): Promise<void> {
    this.#finish(undefined);
    await this.#running;
  }

  /** Readies the session for another run. To rebuild it takes a call for each of the suite's so far, so most go without. */
  async again(test: TestState): Promise<SessionRun> {
    if (this.#changesTables || !isIdempotent(this.#requests)) {
      await this.mark.restore(undefined);
      this.#forgetPins();
    }
    return new SessionRun(this.session, test, this.mark, this);
  }

  async restartOnSpark(cause: NeedsSpark): Promise<void> {
    await this.mark.restartOnSpark(cause, undefined);
    this.#forgetPins();
  }
}
