// Loads dist/bundle.js with the code that V8 compiled in earlier runs, which is kept beside it as Python keeps its own.
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";

/** Set by the build. V8 itself checks only that the source is as long as before. */
declare const BUNDLE_HASH: string;

const url = new URL("./bundle.js", import.meta.url);
const filename = fileURLToPath(url);
const nodeRequire = createRequire(url);
// An import would load all that the module otherwise loads lazily.
const fs: typeof import("node:fs") = nodeRequire("node:fs");
const cacheFile = `${filename}.${process.version}-${process.arch}.cache`;

/** The file's first line is the bundle's hash, then what the runs behind the cache required. */
function readCache(): { required: string[]; code: Buffer } | undefined {
  try {
    const bytes = fs.readFileSync(cacheFile);
    const end = bytes.indexOf("\n");
    const [hash, ...required] = bytes.toString("utf8", 0, end).split(" ");
    return hash === BUNDLE_HASH ? { required, code: bytes.subarray(end + 1) } : undefined;
  } catch {
    return undefined;
  }
}

const cache = readCache();
const script = new Script(fs.readFileSync(filename, "utf8"), { filename, cachedData: cache?.code });
const required = new Set(script.cachedDataRejected ? [] : cache?.required);
const requiredBefore = required.size;

/** A run that required something new went where no run had, so it has compiled code that is worth keeping. */
function writeCache(): void {
  if (required.size === requiredBefore) return;
  const draft = `${cacheFile}.${process.pid}`;
  try {
    fs.writeFileSync(draft, `${[BUNDLE_HASH, ...required].join(" ")}\n`);
    try {
      fs.appendFileSync(draft, script.createCachedData());
      fs.renameSync(draft, cacheFile);
    } finally {
      fs.rmSync(draft, { force: true });
    }
  } catch {
    // A read-only install goes without.
  }
}

function notingRequire(name: string): unknown {
  required.add(name);
  return nodeRequire(name);
}

const entries: Record<string, () => unknown> = {};
const parts = [Object.assign(notingRequire, nodeRequire), (name: string) => import(name), url.href, filename];
script.runInThisContext()(entries, ...parts, fileURLToPath(new URL(".", url)));

export const load = (name: string): unknown => entries[name]?.();

export function run(name: string): unknown {
  process.off("exit", writeCache).on("exit", writeCache);
  return load(name);
}
