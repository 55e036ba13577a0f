import { readFileSync } from "node:fs";
import { createRequire, register } from "node:module";
import { SparkinError } from "../errors.js";
import { showPath } from "../session/caller.js";
import { instruments } from "./instruments.js";
import type { Job } from "./job.js";
import { describeThrown, placeThrown } from "./thrown.js";

export type Exports = Record<string, unknown>;

/** The project's imports of these get the running copy, whatever is installed: two copies would not mix. */
const RUNNING = {
  sparkin: new URL("./index.js", import.meta.url).href,
  "@cucumber/cucumber": new URL("./cucumber.js", import.meta.url).href,
};

let shared: ReturnType<typeof createLoader> | undefined;
let nodeIsRedirected = false;

async function createLoader(options: { moduleCache: boolean; fsCache: boolean }) {
  await instruments.beforeLoad?.();
  const sourceMaps = instruments.beforeLoad !== undefined;
  const { createJiti } = await import("jiti");
  const running = Object.entries(RUNNING).map(async ([name, url]) => [name, await import(url)]);
  return createJiti(import.meta.url, {
    ...options,
    sourceMaps,
    virtualModules: Object.fromEntries(await Promise.all(running)),
  });
}

/** Plain JavaScript is loaded by Node itself, which needs telling too. That costs a thread, so it waits for need. */
function redirectNode(): void {
  if (nodeIsRedirected) return;
  nodeIsRedirected = true;
  const hooks = `const running = new Map(${JSON.stringify(Object.entries(RUNNING))});
    export const resolve = (name, context, next) => next(running.get(name) ?? name, context);`;
  register(`data:text/javascript,${encodeURIComponent(hooks)}`);
}

/** Loads steps or a formatter, in TypeScript or JavaScript, once for the process. */
export async function loadProjectModule(path: string): Promise<Exports> {
  if (!/\.[cm]?ts$/.test(path)) redirectNode();
  shared ??= createLoader({ moduleCache: true, fsCache: true });
  const loader = await shared;
  return explained(showPath(path), () => loader.import<Exports>(path));
}

/** Loads a job afresh, so that what its module holds does not pass from one scenario to the next. */
export async function loadJobModule({ path, label, temporary }: Job): Promise<Exports> {
  const loader = await createLoader({ moduleCache: false, fsCache: !temporary });
  const options = { filename: path, async: true, forceTranspile: true };
  return explained(label, async () => (await loader.evalModule(readFileSync(path, "utf8"), options)) as Exports);
}

/** Whether a change to the file can take effect only in a new process. Node keeps the JavaScript that it loaded itself. */
export const isLoaded = (path: string): boolean =>
  /\.[cm]?js$/.test(path) || path in createRequire(import.meta.url).cache;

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
