import { closeSync, existsSync, mkdirSync, openSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { SparkinError } from "../errors.js";
import { nearest } from "../table/nearest.js";
import { OWN_FORMATS } from "./cucumber/import-formatter.js";

const NAMES = "html json junit message pretty progress progress-bar rerun snippets summary usage usage-json".split(" ");

export interface Formats {
  /** The format that takes the terminal report's place, if any. */
  readonly stdout: string | undefined;
  /** The format for each file. */
  readonly files: Record<string, string>;
  /** Whether one of them shows what steps can attach for a reader. */
  readonly illustrate: boolean;
}

/** `NAME[:FILE]`. Either may be in quotes, and either may start with a Windows drive. */
function split(format: string): { name: string; file: string | undefined } {
  const [, name = format, file] = /^("[^"]*"|(?:[A-Za-z]:[\\/])?[^:]*)(?::(.*))?$/s.exec(format) ?? [];
  const bare = (text: string) => text.replace(/^"(.*)"$/s, "$1");
  return { name: bare(name), file: file === undefined ? undefined : bare(file) };
}

function checkName(name: string): void {
  if (NAMES.includes(name) || (/\.[cm]?[jt]s$/.test(name) && existsSync(name))) return;
  const near = nearest(name, NAMES);
  const hint = near === undefined ? `Use one of ${NAMES.join(", ")}, or a formatter's path.` : `Did you mean ${near}?`;
  throw new SparkinError(`--format: there is no format or formatter file "${name}". ${hint}`);
}

/** Found out before the run, not after it. */
function checkWritable(file: string): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    closeSync(openSync(file, "a"));
  } catch (error) {
    throw new SparkinError(`--format: cannot write the report: ${(error as Error).message}`);
  }
}

const specifierOf = (name: string): string => OWN_FORMATS.get(name) ?? name;

export function readFormats(formats: readonly string[]): Formats {
  const parts = formats.map(split);
  for (const { name } of parts) checkName(name);
  const [stdout, second] = parts.filter(({ file }) => file === undefined).map(({ name }) => name);
  if (second !== undefined) {
    throw new SparkinError(
      `--format: ${stdout} and ${second} would both go to the terminal. Send one to a file, as NAME:FILE`,
    );
  }
  const files: Record<string, string> = {};
  for (const { name, file } of parts) {
    if (file === undefined) continue;
    const path = resolve(file);
    if (files[path] !== undefined) throw new SparkinError(`--format: two reports would go to ${file}`);
    checkWritable(path);
    files[path] = specifierOf(name);
  }
  return { stdout: stdout && specifierOf(stdout), files, illustrate: parts.some(({ name }) => name === "html") };
}
