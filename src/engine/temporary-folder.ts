import { randomUUID } from "node:crypto";
import { mkdirSync, realpathSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { SparkinError } from "../errors.js";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "does not exist",
  ENOTDIR: "is not a folder",
  ENOSPC: "is full",
};

let root: string | undefined;

/** The system's temporary folder, with links resolved. It need not exist: only making a folder in it can fail. */
export function temporaryRoot(): string {
  try {
    root ??= realpathSync.native(tmpdir());
    return root;
  } catch {
    return resolve(tmpdir());
  }
}

/** A path in the temporary folder that no other process has. Nothing is made. */
export const temporaryPath = (prefix = "sparkin-"): string => join(temporaryRoot(), prefix + randomUUID().slice(-12));

/** Makes a folder that only this user can read, and gives its path. The caller removes it. */
export function makeTemporaryFolder(path = temporaryPath()): string {
  try {
    mkdirSync(path, { mode: 0o700 });
    return path;
  } catch (error) {
    const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ""] ?? "cannot be written to";
    const variable = process.platform === "win32" ? "TEMP" : "TMPDIR";
    throw new SparkinError(`the temporary folder ${temporaryRoot()} ${cause}: set ${variable} to one that is writable`);
  }
}
