import { utimesSync } from "node:fs";
import { basename, isAbsolute, join } from "node:path";
import { expandGlob, matchesGlob } from "../../jobs/expand-glob.js";
import { namesIn } from "../../jobs/find-file.js";
import { showPath } from "../../session/caller.js";
import type { FilesRead } from "../../session/paths-read.js";
import { isHidden } from "../../table/fixture/part-files.js";
import { identityOf, statOf } from "./files.js";

const DAY_SECONDS = 86_400;

/** The path, and all under it that Spark would look at. */
function* treeOf(path: string, seen = new Set<string>()): Generator<string> {
  if (seen.has(identityOf(path))) return;
  seen.add(identityOf(path));
  yield path;
  for (const name of namesIn(path)) if (!isHidden(name)) yield* treeOf(join(path, name), seen);
}

/** The output, and its files if it is a folder. */
const partsOf = (output: string): string[] =>
  statOf(output) ? [output, ...namesIn(output).map((name) => join(output, name))] : [];

/** Says how the output, a real path, is among the files read; or gives undefined if it is not. */
export function overlap(output: string, { path, filter }: FilesRead): string | undefined {
  const local = path.replace(/^file:(\/\/[^/]*)?(\/(?=[a-z]:))?/i, "");
  if (!isAbsolute(local)) return undefined;
  const isWanted = (file: string): boolean => filter === undefined || matchesGlob(basename(file), filter);
  const parts = new Set(partsOf(output).map(identityOf));
  if (parts.size === 0) return undefined;
  for (const input of expandGlob(local)) {
    if (parts.has(identityOf(input))) {
      const holds = identityOf(input) !== identityOf(output);
      return holds ? `holds ${showPath(input)}, which the job reads` : "is what the job reads";
    }
    const inside = `is part of ${showPath(input)}, which the job reads`;
    for (const file of treeOf(input)) if (isWanted(file) && parts.has(identityOf(file))) return inside;
  }
  return undefined;
}

/**
 * Gives what tells whether anything has read the output's files since. Code can open a file in ways that no statement
 * shows, but most disks note the time of a read, provided that the last one was before the file was changed.
 */
export function watchAccess(output: string): () => boolean {
  const files = partsOf(output).filter((path) => statOf(path)?.isFile());
  const lastReads = files.map((file) => {
    try {
      const changed = Number(statOf(file)?.mtimeNs) / 1e9;
      utimesSync(file, changed - DAY_SECONDS, changed);
    } catch {
      // It is another user's.
    }
    return statOf(file)?.atimeNs;
  });
  return () => files.some((file, index) => (statOf(file)?.atimeNs ?? lastReads[index]) !== lastReads[index]);
}
