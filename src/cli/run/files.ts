import { type BigIntStats, readlinkSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, sep } from "node:path";

const MOST_LINKS = 40;

export function statOf(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

/** Where a write to the path would land, whether or not anything is there yet. */
export function realPath(path: string, links = 0): string {
  try {
    return realpathSync.native(path);
  } catch {
    if (dirname(path) === path) return path;
  }
  const folder = realPath(dirname(path), links);
  const plain = join(folder, basename(path));
  try {
    const link = readlinkSync(plain);
    return links < MOST_LINKS ? realPath(isAbsolute(link) ? link : folder + sep + link, links + 1) : plain;
  } catch {
    return plain;
  }
}

/** The same for every name of one file or folder: its links, and its other cases where the disk forgives them. */
export function identityOf(path: string): string {
  const stats = statOf(path);
  // Some network disks number no files.
  return stats?.ino ? `${stats.dev}:${stats.ino}` : realPath(path);
}
