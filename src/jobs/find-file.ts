import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { SparkinError } from "../errors.js";
import { showPath } from "../session/caller.js";
import { nearest } from "../table/nearest.js";

/** Where jobs and fixture files are looked for, in order. */
export interface Places {
  /** The scenario's own folder. */
  readonly scratch?: string;
  readonly others: readonly string[];
}

export interface FoundFile {
  readonly path: string;
  /** The file as messages name it: a scenario's folder is gone by the time they are read. */
  readonly label: string;
  readonly temporary: boolean;
}

/** `what` is a noun phrase for the error: "the job". */
export function findFile(name: string, { scratch, others }: Places, what: string): FoundFile {
  const folders = [...new Set([...(scratch === undefined ? [] : [scratch]), ...others])];
  const candidates = folders.map((folder) => resolve(folder, name));
  const path = candidates.find((candidate) => existsSync(candidate));
  if (path !== undefined) {
    const temporary = scratch !== undefined && path.startsWith(resolve(scratch));
    return { path, label: temporary ? name : showPath(path), temporary };
  }
  const near = nearest(
    basename(name),
    candidates.flatMap((candidate) => namesIn(dirname(candidate))),
  );
  const places = folders.map((folder) => (folder === scratch ? "the scenario's folder" : showPath(folder)));
  const hint = near === undefined ? "" : `. Did you mean "${near}"?`;
  throw new SparkinError(`cannot find ${what} "${name}" in ${places.join(", or in ")}${hint}`);
}

export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
