import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { Jiti, JitiOptions } from "jiti";
import { SparkinError } from "../../errors.js";
import { showPath } from "../../session/caller.js";
import type { Instruments } from "../../session/instruments.js";
import type { Job } from "../job.js";
import { describeThrown, placeThrown } from "../thrown.js";
import { forgottenModules, noteJobStart } from "./job-traces.js";
import { importForJob, importForSteps, RUNNING, redirectNode } from "./native-modules.js";
import { type Transform, withCache } from "./transpile-cache.js";
import { startWatchdog } from "./watchdog.js";

export type Exports = Record<string, unknown>;

const nodeRequire = createRequire(import.meta.url);

let shared: Promise<Jiti> | undefined;

/** jiti's entry point joins these parts itself, and then takes no other way to import. */
const jitiPart = (path: string) => nodeRequire(join(dirname(nodeRequire.resolve("jiti/package.json")), path));

const transform: Transform = (options) => jitiPart("dist/babel.cjs")(options);

function rethrow(error: unknown): never {
  throw error;
}

async function createLoader(lasts: "process" | "job", keepsCode: boolean, { beforeLoad }: Instruments): Promise<Jiti> {
  startWatchdog();
  await beforeLoad?.();
  const running = Object.entries(RUNNING).map(async ([name, url]) => [name, await import(url)]);
  const options: JitiOptions = {
    moduleCache: lasts === "process",
    fsCache: false,
    transform: keepsCode ? withCache(transform, jitiPart("package.json").version) : transform,
    sourceMaps: beforeLoad !== undefined,
    virtualModules: Object.fromEntries(await Promise.all(running)),
  };
  const nativeImport = lasts === "process" ? importForSteps : importForJob;
  return jitiPart("dist/jiti.cjs")(import.meta.url, options, { onError: rethrow, nativeImport, createRequire });
}

/** Loads steps or a formatter, in TypeScript or JavaScript, once for the process. */
export async function loadProjectModule(path: string, instruments: Instruments = {}): Promise<Exports> {
  if (!/\.[cm]?ts$/.test(path)) redirectNode();
  shared ??= createLoader("process", true, instruments);
  const loader = await shared;
  return explained(showPath(path), () => loader.import<Exports>(path));
}

/** Loads a job afresh, so that what its module holds does not pass from one scenario to the next. */
export async function loadJobModule({ path, label, temporary }: Job, instruments: Instruments): Promise<Exports> {
  const loader = await createLoader("job", !temporary, instruments);
  noteJobStart();
  const options = { filename: path, async: true, forceTranspile: true };
  return explained(label, async () => (await loader.evalModule(readFileSync(path, "utf8"), options)) as Exports);
}

/** Whether a change to the file can take effect only in a new process. Node keeps the JavaScript that it loaded itself. */
export const isLoaded = (path: string): boolean =>
  /\.[cm]?js$/.test(path) || path in nodeRequire.cache || forgottenModules.has(path);

/** The JavaScript that a file would run as, with its source map. */
export async function transpile(filename: string, source: string): Promise<string> {
  const { createJiti } = await import("jiti");
  const loader = createJiti(import.meta.url, { sourceMaps: true, fsCache: false });
  const babel = { sourceMaps: "inline", sourceFileName: filename } as const;
  return loader.transform({ source, filename, ts: /ts$/.test(filename), async: true, babel });
}

async function explained(label: string, load: () => Promise<Exports>): Promise<Exports> {
  try {
    return await load();
  } catch (error) {
    const cause = describeThrown(error).split("\nRequire stack:")[0];
    throw new SparkinError([`cannot load ${label}: ${cause}`, placeThrown(error) ?? []].flat().join("\n\n"));
  }
}
