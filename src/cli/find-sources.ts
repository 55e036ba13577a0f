import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { SparkinError } from "../errors.js";

const STEPS_FILE = /\.steps\.[cm]?[jt]s$/;
const CODE_FILE = /(?<!\.(?:d|test|spec))\.[cm]?[jt]s$/;
const STEP_FOLDERS = ["step_definitions", "support"];

function reading<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw new SparkinError(`cannot read ${relative(".", path) || path}: ${(error as NodeJS.ErrnoException).code}`);
  }
}

/** behave's files of steps are often named so too, but do not import sparkin. */
const isPythonSteps = (file: string): boolean =>
  file.endsWith("_steps.py") &&
  /^\s*(from +sparkin +import|import +([\w.]+ *, *)*sparkin)\b/m.test(reading(file, () => readFileSync(file, "utf8")));

const isSteps = (file: string, inStepFolder: boolean): boolean =>
  STEPS_FILE.test(file) || (inStepFolder && CODE_FILE.test(file)) || isPythonSteps(file);

const FOREIGN_FOLDERS = ["node_modules", "__pycache__", "site-packages", "dist", "build", "target", "coverage"];

const isVirtualEnvironment = (folder: string): boolean => existsSync(join(folder, "pyvenv.cfg"));

/** Holds what tools installed or built, and nothing that the project wrote. */
export const isForeignFolder = (path: string): boolean =>
  basename(path).startsWith(".") || FOREIGN_FOLDERS.includes(basename(path)) || isVirtualEnvironment(path);

function entriesOf(folder: string): { path: string; isFolder: boolean }[] {
  return reading(folder, () => readdirSync(folder, { withFileTypes: true }))
    .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
    .map((entry) => {
      const path = join(folder, entry.name);
      return {
        path,
        isFolder: entry.isSymbolicLink() ? existsSync(path) && statSync(path).isDirectory() : entry.isDirectory(),
      };
    })
    .filter(({ path, isFolder }) => !(isFolder && isVirtualEnvironment(path)))
    .sort((a, b) => (a.path < b.path ? -1 : 1));
}

/** `seen` keeps a link from leading in circles. */
function filesUnder(folder: string, seen = new Set<string>()): string[] {
  const real = realpathSync(folder);
  if (seen.has(real)) return [];
  seen.add(real);
  return entriesOf(folder).flatMap(({ path, isFolder }) => (isFolder ? filesUnder(path, seen) : path));
}

export function isInside(path: string, folder: string): boolean {
  const way = relative(folder, path);
  // On Windows, the way to another drive is a whole path.
  return !isAbsolute(way) && !way.split(sep).includes("..");
}

export function splitLines(path: string): { file: string; lines: string } {
  const lines = /(:\d+)+$/.exec(path)?.[0] ?? "";
  return { file: resolve(path.slice(0, path.length - lines.length)), lines };
}

/** The feature files under the paths, each with any `:LINE` that it was given. */
export function findFeatures(paths: readonly string[]): string[] {
  const features = paths.flatMap((path) => {
    const { file, lines } = splitLines(path);
    if (!existsSync(file)) {
      const hint = path === "features" ? ". Name a path, or start one with: sparkin init" : "";
      throw new SparkinError(`no scenario found: there is no file or folder "${path}"${hint}`);
    }
    const found = (statSync(file).isDirectory() ? filesUnder(file) : [file]).filter((name) =>
      name.endsWith(".feature"),
    );
    if (found.length === 0)
      throw new SparkinError(`no scenario found: "${path}" is not a .feature file and holds none`);
    return found.map((feature) => ({ feature, lines }));
  });
  const whole = new Set(features.filter(({ lines }) => lines === "").map(({ feature }) => feature));
  return features.map(({ feature, lines }) => (whole.has(feature) ? feature : feature + lines));
}

function stepsUnder(folder: string): string[] {
  const inStepFolder = (file: string) =>
    relative(folder, dirname(file))
      .split(sep)
      .some((part) => STEP_FOLDERS.includes(part));
  return filesUnder(folder).filter((file) => isSteps(file, inStepFolder(file)));
}

function stepsBeside(folder: string): string[] {
  return entriesOf(folder).flatMap(({ path, isFolder }) => {
    if (!isFolder) return isSteps(path, false) ? [path] : [];
    return STEP_FOLDERS.includes(basename(path)) ? filesUnder(path).filter((file) => isSteps(file, true)) : [];
  });
}

/** The folders above this one, up to the nearest named `features` in the project. Their steps serve all below them. */
function foldersAbove(folder: string): string[] {
  const above: string[] = [];
  for (let at = folder; basename(at) !== "features"; at = dirname(at)) {
    if (at === dirname(at) || at === process.cwd()) return [];
    above.unshift(dirname(at));
  }
  return above;
}

/** The project's step files for these paths, in the same order every time. */
export function findStepFiles(paths: readonly string[]): string[] {
  const files = paths.flatMap((path) => {
    const { file } = splitLines(path);
    if (!existsSync(file)) return [];
    if (statSync(file).isDirectory()) return [...foldersAbove(file).flatMap(stepsBeside), ...stepsUnder(file)];
    return [...foldersAbove(dirname(file)), dirname(file)].flatMap(stepsBeside);
  });
  return [...new Set(files)];
}
