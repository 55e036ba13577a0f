import { existsSync, readdirSync, renameSync, rmSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { MB, memoryBound } from "../../memory.js";
import { makeTemporaryFolder, temporaryPath } from "../../temporary-folder.js";

/** DuckDB counts only what it can spill. The rest of the bound is for its results, its vectors and JavaScript. */
const COUNTED_PART = 0.5;
/** What the allocator keeps of freed memory, whatever the bound. Without this room, a small bound refuses work that fits. */
const ALLOCATOR_SLACK = 96 * MB;
const SPILL_TIMES = 2;
/** A long value gets a file of its own, which is this much slower to write. */
const LONG_VALUE_WEIGHT = 4;
const BYTES_PER_THREAD = 128 * MB;

/** DuckDB's default is `./.tmp`, with the same file names in every process. */
export const spillFolder = temporaryPath("sparkin-spill-");

const asideFolder = `${spillFolder}-aside`;

let bytesAtStart = 0;
let hasStrayBlocks = false;

const countedBytes = (): number => Math.floor(memoryBound().share * COUNTED_PART);

/** DuckDB's settings for memory and disk. From here on, the process's growth counts against the bound. */
export function claimResources(): Record<string, string> {
  bytesAtStart = process.memoryUsage.rss();
  process.on("exit", () => {
    try {
      for (const folder of [spillFolder, asideFolder]) rmSync(folder, { recursive: true, force: true });
    } catch {
      // Windows keeps a file that is open, and the temporary folder may be no folder at all.
    }
  });
  return {
    memory_limit: `${countedBytes()}B`,
    temp_directory: spillFolder,
    max_temp_directory_size: `${memoryBound().share * SPILL_TIMES}B`,
  };
}

export const mostThreads = (): number =>
  Math.max(1, Math.min(availableParallelism(), Math.floor(countedBytes() / BYTES_PER_THREAD)));

/** DuckDB would make the folder itself, but for every user to read. */
export function makeSpillFolder(): void {
  if (!existsSync(spillFolder)) makeTemporaryFolder(spillFolder);
}

/**
 * Makes DuckDB's next spill fail, which is all that stops it within a chunk of very wide rows. Gives what undoes that.
 * The blocks that it would have deleted meanwhile stay until `sweepSpill`.
 */
export function blockSpill(): () => void {
  const move = (from: string, to: string): void => {
    try {
      renameSync(from, to);
    } catch {
      // Nothing has spilled, or Windows will not have it.
    }
  };
  move(spillFolder, asideFolder);
  hasStrayBlocks = true;
  return () => move(asideFolder, spillFolder);
}

/** Call when no session is open. */
export function sweepSpill(): void {
  if (!hasStrayBlocks || !existsSync(spillFolder)) return;
  hasStrayBlocks = false;
  for (const name of readdirSync(spillFolder))
    if (name.endsWith(".block")) rmSync(join(spillFolder, name), { force: true });
}

/** DuckDB limits the bytes on disk, but leaves out long values, and packs rows that repeat so well that it takes minutes. */
function unpackedSpill(): number {
  try {
    return readdirSync(spillFolder).reduce((sum, name) => {
      // Each block of 256 KB goes into a file for its packed size, such as duckdb_temp_storage_S32K-0.tmp.
      const packed = Number(/_S(\d+)K-/.exec(name)?.[1] ?? 256);
      const size = statSync(join(spillFolder, name), { throwIfNoEntry: false })?.size ?? 0;
      return sum + size * (name.endsWith(".block") ? LONG_VALUE_WEIGHT : 256 / packed);
    }, 0);
  } catch {
    return 0;
  }
}

/** Gives what tells whether the query that is running has taken the process past the bound. */
export function memoryGauge(): () => boolean {
  const { share } = memoryBound();
  const { rss: before, heapUsed } = process.memoryUsage();
  // A query that frees what was spilled must be let through.
  const spilledBefore = unpackedSpill();
  let maySpill = false;
  return () => {
    const now = process.memoryUsage.rss();
    if (!maySpill && now - bytesAtStart > countedBytes() / 2) {
      maySpill = true;
      try {
        makeSpillFolder();
      } catch {
        // The query may yet do without.
      }
    }
    if (maySpill && unpackedSpill() > Math.max(share * SPILL_TIMES, spilledBefore)) return true;
    // What the project's own code holds, or an earlier query left, is not this one's doing.
    return (
      now - bytesAtStart - heapUsed > share + ALLOCATOR_SLACK && now - before > Math.max(share / 8, ALLOCATOR_SLACK)
    );
  };
}
