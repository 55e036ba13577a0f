import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { SparkinError } from "../../errors.js";
import { isLoaded } from "../../jobs/typescript/load-module.js";
import { showPath } from "../../session/caller.js";
import { warmUp } from "../../session/open-session.js";
import { declaringFiles } from "../declaring-files.js";
import { FeatureRunner } from "../feature-runner.js";
import { updaters } from "../features.js";
import { findFeatures, findStepFiles, isInside, splitLines } from "../find-sources.js";
import { CONFIG_FILE, type Options } from "../options.js";
import { Changes } from "./changes.js";
import { RESTART, WATCHER_VARIABLE } from "./protocol.js";
import { Touched } from "./touched.js";

const SOURCE = /\.(feature|sql|py|ipynb|[cm]?[jt]s)$/i;

/** How long after a run a changed data file may be the run's own work. */
const OWN_WRITES_MS = 100;

/** A mistake is printed, and the next save may mend it. */
async function surviving<T>(work: () => Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    console.error(error instanceof SparkinError ? `sparkin: ${error.message}` : error);
    return undefined;
  }
}

/** The features and lines to run, within what was asked for. */
function selection(options: Options, changed: readonly string[], touched: Touched): string[] {
  const others = changed.filter((path) => !path.endsWith(".feature"));
  return findFeatures(options.paths).flatMap((path) => {
    const { file, lines: asked } = splitLines(path);
    if (changed.includes(file)) return path;
    // A run that could not start has taught nothing.
    if (!touched.knows(file)) return changed.some((other) => SOURCE.test(other)) ? path : [];
    const lines = touched.by(others, file);
    return lines.length === 0 ? [] : asked === "" ? [file, ...lines].join(":") : path;
  });
}

/** `sparkin --watch`, in the process that the supervisor started. Resolves only to ask for a new one. */
export async function watchCommand(readOptions: () => Options): Promise<number> {
  delete process.env[WATCHER_VARIABLE];
  process.on("disconnect", () => process.emit("SIGHUP", "SIGHUP"));
  const options = await surviving(async () => ({ ...readOptions(), parallel: 0 }));
  const outside = (options?.paths ?? []).map((path) => splitLines(path).file).filter((path) => !isInside(path, "."));
  const changes = await Changes.under([".", ...outside.filter((path) => existsSync(path))]);
  const stepFiles = findStepFiles(options?.paths ?? []);
  const touched = new Touched(
    stepFiles,
    (path) => /\.(sql|ddl|hql)$/i.test(path) && declaringFiles(options?.paths ?? [], options?.schemas).has(path),
  );
  if (options) await warmUp(options);
  const runner = options && (await surviving(() => FeatureRunner.load(options)));
  const observers = async () => [touched, ...(options ? await updaters(options) : [])];
  const needsRestart = (path: string) =>
    path === resolve(CONFIG_FILE) ||
    (/\.([cm]?[jt]s|json)$/.test(path) && (runner === undefined || isLoaded(path))) ||
    (/\.([cm]?[jt]s|py)$/.test(path) && findStepFiles(options?.paths ?? []).includes(path));

  await surviving(async () => options && runner?.run(options.paths, await observers()));
  console.log("Watching for changes. Ctrl-C stops.");
  let last = { causes: [] as string[], endedAt: 0 };
  for (;;) {
    const saved = await changes.next();
    // A job that rewrites a file which it names would otherwise set itself off for ever.
    const isOwn = (path: string) =>
      !SOURCE.test(path) && last.causes.includes(path) && performance.now() - last.endedAt < OWN_WRITES_MS;
    const changed = saved.filter((path) => !isOwn(path));
    const announce = (causes: string[]) => console.log(`\n${causes.map(showPath).join(", ")} changed\n`);
    if (changed.some(needsRestart) || (runner === undefined && changed.some((path) => SOURCE.test(path)))) {
      announce(changed.filter((path) => SOURCE.test(path) || needsRestart(path)));
      return RESTART;
    }
    await surviving(async () => {
      const paths = options && runner ? selection(options, changed, touched) : [];
      if (paths.length === 0) return;
      announce(changed.some((path) => SOURCE.test(path)) ? changed.filter((path) => SOURCE.test(path)) : changed);
      await runner?.run(paths, await observers(), performance.now()).finally(() => {
        last = { causes: changed, endedAt: performance.now() };
      });
    });
  }
}
