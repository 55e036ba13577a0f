import { createHash } from "node:crypto";
import { appendFileSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { tmpdir, userInfo } from "node:os";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import type { Settings } from "./case.js";
import type { Outcome } from "./outcome.js";

const keyOf = (query: string, settings: Settings): string =>
  createHash("sha256")
    .update(JSON.stringify([query, settings]))
    .digest("base64url")
    .slice(0, 24);

/** Spark's answers, kept between local runs. A file serves for a day, since a few answers depend on the date. */
export class AnswerCache {
  readonly #file: string;
  readonly #answers = new Map<string, string>();

  constructor(sparkVersion: string) {
    const folder = join(tmpdir(), `sparkin-differential-${userInfo().username}`);
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    this.#file = join(folder, `${sparkVersion.replace(/\W/g, "-")}-${new Date().toISOString().slice(0, 10)}`);
    const lines = existsSync(this.#file) ? readFileSync(this.#file, "latin1").split("\n") : [];
    // What follows the last newline is still being written by another run.
    for (const line of lines.slice(0, -1)) this.#answers.set(line.slice(0, 24), line.slice(24));
  }

  get(query: string, settings: Settings): Outcome | undefined {
    const stored = this.#answers.get(keyOf(query, settings));
    return stored === undefined ? undefined : (deserialize(Buffer.from(stored, "base64")) as Outcome);
  }

  set(query: string, settings: Settings, outcome: Outcome): void {
    if (outcome.kind === "crash") return;
    const [key, stored] = [keyOf(query, settings), serialize(outcome).toString("base64")];
    this.#answers.set(key, stored);
    appendFileSync(this.#file, `${key}${stored}\n`);
  }
}
