import { once } from "node:events";
import { existsSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { watch } from "chokidar";
import { isForeignFolder } from "../find-sources.js";

/** An editor's save is several writes, this close together. */
const SETTLE_MS = 5;

/** chokidar drops an event that comes within 50 ms of the one before. */
const SECOND_LOOK_MS = 60;

const statsOf = (path: string) => (existsSync(path) ? statSync(path, { throwIfNoEntry: false }) : undefined);

function stampOf(path: string): string {
  const stats = statsOf(path);
  return `${stats?.mtimeMs} ${stats?.size}`;
}

/** The files that have been saved, made or removed. */
export class Changes {
  readonly #changed = new Set<string>();
  /** Each file as it was when last handed out. */
  readonly #stamps = new Map<string, string>();
  #wake = (): void => {};

  static async under(paths: readonly string[]): Promise<Changes> {
    const changes = new Changes();
    const roots = paths.map((path) => resolve(path));
    const ignored = (path: string, stats?: { isDirectory(): boolean }) =>
      stats?.isDirectory() === true && !roots.includes(path) && isForeignFolder(path);
    const watcher = watch(roots, { ignored, ignoreInitial: true, ignorePermissionErrors: true });
    watcher.on("error", (error) => console.error(`sparkin: cannot watch: ${(error as Error).message}`));
    for (const event of ["add", "change", "unlink"] as const) watcher.on(event, (path) => changes.#notice(path));
    await once(watcher, "ready").catch(() => undefined);
    return changes;
  }

  /** Waits until there are some. */
  async next(): Promise<string[]> {
    for (;;) {
      if (this.#changed.size === 0) await new Promise<void>((wake) => (this.#wake = wake));
      await setTimeout(SETTLE_MS);
      // An empty file is likely to be between the two halves of a save.
      if ([...this.#changed].some((path) => statsOf(path)?.size === 0)) await setTimeout(SECOND_LOOK_MS);
      const paths = [...this.#changed].filter((path) => this.#stamps.get(path) !== stampOf(path));
      this.#changed.clear();
      for (const path of paths) this.#stamps.set(path, stampOf(path));
      if (paths.length > 0) return paths;
    }
  }

  #notice(path: string): void {
    const add = () => {
      this.#changed.add(path);
      this.#wake();
    };
    add();
    void setTimeout(SECOND_LOOK_MS).then(add);
  }
}
