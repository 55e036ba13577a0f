import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** The folder that holds the installed Spark and the running servers' files. */
export function cacheFolder(env = process.env, platform = process.platform, home = homedir()): string {
  if (env.SPARKIN_CACHE) return resolve(env.SPARKIN_CACHE);
  if (platform === "win32") return join(env.LOCALAPPDATA || join(home, "AppData", "Local"), "sparkin", "Cache");
  if (platform === "darwin") return join(home, "Library", "Caches", "sparkin");
  return join(env.XDG_CACHE_HOME || join(home, ".cache"), "sparkin");
}

/** One of the package's Python scripts. This module lies at one depth in the sources and another in the bundle. */
export function pythonScript(name: string): string {
  for (let folder = dirname(fileURLToPath(import.meta.url)); ; folder = dirname(folder)) {
    const script = join(folder, "python", "local_spark", name);
    if (existsSync(script)) return script;
    if (dirname(folder) === folder) throw new Error(`sparkin's own python/local_spark/${name} is missing`);
  }
}
