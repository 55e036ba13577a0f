import type { ClientSession } from "../../connect/requests.js";
import { messageOf } from "../../connect/server/errors.js";
import { NeedsSpark, PredictedError, SparkError } from "../../errors.js";
import { SessionRun, type TestState } from "./session-run.js";

/** Follows the running test through the suite's sessions, so that it can be run again with other answers, or on Spark. */
export class TestRuns {
  /** Set while a test is run on Spark, where its new sessions must begin. */
  isOnSpark = false;
  readonly #sessions = new Set<ClientSession>();
  /** The latest run in each open session that is on the embedded engine. */
  readonly #latest = new Map<ClientSession, SessionRun>();
  /** All since the test last began, in sessions that it has stopped too. */
  #runs: SessionRun[] = [];
  #errors: Error[] = [];
  #test: TestState = { choice: undefined, isPrinting: false };
  #isWatching = false;

  onOpen(session: ClientSession): void {
    this.#sessions.add(session);
    this.#watch(session);
    session.connection.onClose(() => {
      this.#sessions.delete(session);
      this.#latest.delete(session);
    });
  }

  onError(error: Error): void {
    this.#errors.push(error);
  }

  begin(): void {
    this.#reset(undefined);
    this.#latest.clear();
    for (const session of this.#sessions) this.#watch(session);
  }

  /** Begins the same test again. With no `choice` it gets the answers that it first did. */
  async again(choice: number | undefined): Promise<void> {
    for (const { folders } of this.#runs) folders.remove();
    this.#reset(choice);
    for (const run of [...this.#latest.values()]) this.#add(await run.again(this.#test));
  }

  async againOnSpark(cause: string): Promise<void> {
    const used = [...this.#latest.values()].filter(({ session }) =>
      this.#runs.some((run) => run.session === session && run.isUsed),
    );
    for (const run of used) await run.restartOnSpark(new NeedsSpark(cause));
    for (const { folders } of this.#runs) folders.remove();
    this.begin();
    this.isOnSpark = true;
  }

  /** A fixture that later tests will share is about to run. It is not run again, so it may get no open answer. */
  async pause(): Promise<void> {
    this.#isWatching = false;
    for (const run of this.#latest.values()) await run.end();
  }

  /** What the fixture made is kept if the test is run again. One that failed will itself be run again. */
  resume(failed: boolean): void {
    this.#isWatching = true;
    for (const session of this.#sessions) {
      if (!failed || !this.#latest.has(session)) this.#watch(session);
      const run = this.#latest.get(session);
      if (run) run.isUsed ||= failed;
    }
  }

  /** The newest session has been given its builder's settings, which it must keep. */
  async keepSettings(): Promise<void> {
    const session = [...this.#sessions].at(-1);
    if (session === undefined || !this.#isWatching) return;
    await this.#latest.get(session)?.end();
    this.#watch(session);
  }

  /** Gives the refusal, if the test must not do it. */
  beforeEffect(what: string): string | undefined {
    this.#test.effect ??= what;
    return this.#runs.map((run) => run.beforeEffect(what)).find(Boolean)?.message;
  }

  setPrinting(isPrinting: boolean): void {
    this.#test.isPrinting = isPrinting;
  }

  /** Says what the verdict may rest on. */
  async end() {
    await this.pause();
    this.isOnSpark = false;
    const runs = this.#runs.filter(({ isUsed }) => isUsed);
    const hasEffect = runs.some(({ watched }) => watched.effect);
    const predicted = this.#errors.filter((error) => error instanceof PredictedError);
    return {
      usedEmbedded: runs.length > 0,
      isRepeatable: !hasEffect && runs.every((run) => run.isEmbedded),
      otherAnswers: Math.max(0, ...runs.map(({ watched }) => watched.otherAnswers)),
      inOpenOrder: runs.some(({ watched }) => watched.openOrderAt !== undefined),
      fault: this.#fault(),
      // Each message in the embedded engine's own words, and as much of it as Spark's is known to hold.
      predicted: predicted.map((error) => [messageOf(error), error.verbatim.join(" ")]),
    };
  }

  /** For what runs outside any test, as a module does while it is collected. */
  takeFault(): string | null {
    const fault = this.#fault();
    this.#errors = [];
    return fault;
  }

  #fault(): string | null {
    return this.#errors.find((error) => !(error instanceof SparkError))?.message ?? null;
  }

  #reset(choice: number | undefined): void {
    this.#test = { choice, isPrinting: false };
    this.#runs = [];
    this.#errors = [];
    this.#isWatching = true;
  }

  #watch(session: ClientSession): void {
    session.onRequest = undefined;
    const mark = this.#isWatching ? session.connection.auto?.mark() : undefined;
    if (mark) this.#add(new SessionRun(session, this.#test, mark));
    else this.#latest.delete(session);
  }

  #add(run: SessionRun): void {
    this.#latest.set(run.session, run);
    this.#runs.push(run);
  }
}
