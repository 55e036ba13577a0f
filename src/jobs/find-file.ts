import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join, parse, resolve, sep } from "node:path";
import { SparkinError } from "../errors.js";
import { nearest } from "../nearest.js";
import { showPath } from "../session/caller.js";
import { notice } from "./notices.js";

/** Where jobs and fixture files are looked for, in order. */
export interface Places {
  /** The scenario's own folder. */
  readonly scratch?: string;
  readonly others: readonly string[];
  /** The scenario's place for a path of remote storage. */
  remote?(path: string): string | undefined;
}

export interface FoundFile {
  readonly path: string;
  /** The file as messages name it: a scenario's folder is gone by the time they are read. */
  readonly label: string;
  readonly temporary: boolean;
}

/** Paths whose case has been checked, which takes a listing of each folder on the way. */
const wellSpelt = new Set<string>();

/** `what` is a noun phrase for the error: "the job". */
export function findFile(name: string, { scratch, others, remote }: Places, what: string): FoundFile {
  const place = remote?.(name);
  if (place !== undefined && existsSync(place)) return { path: resolve(place), label: name, temporary: true };
  const folders = [...new Set([...(scratch === undefined ? [] : [scratch]), ...others])];
  const candidates = folders.map((folder) => resolve(folder, name));
  const folder = folders.find((_, index) => existsSync(candidates[index] ?? ""));
  if (folder !== undefined) {
    const spelt = wellSpelt.has(resolve(folder, name)) ? undefined : spellingOnDisk(name, folder);
    if (spelt === undefined && folder !== scratch) wellSpelt.add(resolve(folder, name));
    if (spelt !== undefined)
      notice(`warning: ${what} "${name}" is spelt "${spelt}" on the disk, and would not be found on Linux`);
    const path = resolve(folder, spelt ?? name);
    const temporary = scratch !== undefined && path.startsWith(resolve(scratch));
    return { path, label: temporary ? name : showPath(path), temporary };
  }
  const beside = candidates.flatMap((candidate) => namesIn(dirname(candidate)));
  const near = folders.map((from) => spellingOnDisk(name, from)).find(Boolean) ?? nearest(basename(name), beside);
  const places = folders.map((folder) => (folder === scratch ? "the scenario's folder" : showPath(folder)));
  const hint = near === undefined ? "" : `. Did you mean "${near}"?`;
  throw new SparkinError(`cannot find ${what} "${name}" in ${places.join(", or in ")}${hint}`);
}

/** A path as the folders' listings spell it, if that differs from it in case. */
function spellingOnDisk(name: string, from: string): string | undefined {
  const { root } = parse(name);
  const written = name.slice(root.length).split(sep === "/" ? "/" : /[\\/]/);
  const spelt: string[] = [];
  for (const part of written) {
    // macOS may list an accented letter in another normal form than it was typed in.
    const wanted = part.normalize();
    const listed = /^\.{0,2}$/.test(part) ? [part] : namesIn(resolve(from, join(root, ...spelt)));
    const isExact = listed.some((entry) => entry.normalize() === wanted);
    const found = isExact ? part : listed.find((entry) => entry.normalize().toLowerCase() === wanted.toLowerCase());
    if (found === undefined) return undefined;
    spelt.push(found);
  }
  return spelt.every((part, index) => part === written[index]) ? undefined : root + spelt.join("/");
}

export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
