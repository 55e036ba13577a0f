// What a job changes in this process is undone, so that the next scenario does not depend on it. What the project's
// steps and hooks change stays, since they may mean it for the whole run.
import { createRequire } from "node:module";
import { isProjectScript } from "./native-modules.js";

const { cache } = createRequire(import.meta.url);

interface ProcessState {
  readonly folder: string | undefined;
  readonly variables: NodeJS.ProcessEnv;
}

/** The files that Node has loaded for jobs, and been made to forget. */
export const forgottenModules = new Set<string>();

let running: (ProcessState & { readonly modules: ReadonlySet<string> }) | undefined;
let changes: { readonly before: ProcessState; readonly after: ProcessState }[] = [];

function workingFolder(): string | undefined {
  try {
    return process.cwd();
  } catch {
    // The job has removed it.
    return undefined;
  }
}

const processState = (): ProcessState => ({ folder: workingFolder(), variables: { ...process.env } });

export function noteJobStart(): void {
  running ??= { ...processState(), modules: new Set(Object.keys(cache)) };
}

/** Call when a step ends, whether or not it ran a job. */
export function noteJobEnd(): void {
  if (running === undefined) return;
  for (const path of Object.keys(cache)) {
    if (running.modules.has(path) || !isProjectScript(path)) continue;
    delete cache[path];
    forgottenModules.add(path);
  }
  changes.unshift({ before: running, after: processState() });
  running = undefined;
}

/** Call when a scenario ends. Until then, its later steps see what its jobs did. */
export function undoJobs(): void {
  noteJobEnd();
  const undone = changes;
  changes = [];
  for (const { before, after } of undone) {
    for (const name of Object.keys({ ...before.variables, ...after.variables })) {
      const [old, set] = [before.variables[name], after.variables[name]];
      if (old === set || process.env[name] !== set) continue;
      if (old === undefined) delete process.env[name];
      else process.env[name] = old;
    }
    const isWhereJobLeftIt = before.folder !== after.folder && [after.folder, undefined].includes(workingFolder());
    if (isWhereJobLeftIt && before.folder !== undefined) process.chdir(before.folder);
  }
}
