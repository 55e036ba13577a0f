import { accessSync, constants, realpathSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const WINDOWS = process.platform === "win32";
const VARIABLE = WINDOWS ? "TEMP" : "TMPDIR";

/**
 * `${folder}` has no one spelling under a folder with these. Spark reads a path as a glob and writes it as it stands,
 * Hadoop and Delta Lake take `%`, `#` and `:` for parts of a URL, and a quote would end the SQL round it.
 */
const AWKWARD = /[[\]{}*?%#:'"`\\]/;

const isPlain = (path: string): boolean => !AWKWARD.test(WINDOWS ? path.slice(2).replaceAll("\\", "/") : path);

function writableFolder(path: string): string | undefined {
  try {
    accessSync(path, constants.W_OK | constants.X_OK);
    return statSync(path).isDirectory() ? realpathSync.native(path) : undefined;
  } catch {
    return undefined;
  }
}

const systemFolders = (): string[] =>
  WINDOWS ? [join(process.env.SystemRoot ?? "C:\\Windows", "Temp")] : ["/tmp", "/var/tmp"];

/** Moves this process and its children to the system's own temporary folder if the user's cannot serve, as Python does. */
export function settleTemporaryFolder(others = systemFolders()): void {
  const own = writableFolder(tmpdir());
  if (own !== undefined && isPlain(own)) return;
  const other = others.map(writableFolder).find((path) => path !== undefined && isPlain(path));
  if (other !== undefined) process.env[VARIABLE] = other;
}
