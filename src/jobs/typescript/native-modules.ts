// jiti leaves plain JavaScript to Node, which keeps an ES module for good. These stand between the two.
import { readFileSync } from "node:fs";
import module, { createRequire } from "node:module";
import { dirname, isAbsolute, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { isOwnFile } from "../../session/caller.js";

/** The project's imports of these get the running copy, whatever is installed: two copies would not mix. */
export const RUNNING: Readonly<Record<string, string>> = {
  sparkin: new URL("./index.js", import.meta.url).href,
  "@cucumber/cucumber": new URL("./cucumber.js", import.meta.url).href,
};

const RELATIVE_IMPORT = /\b(?:from|import)\s*\(?\s*["'](\.\.?\/[^"']+)["']/g;
const MODULE_SYNTAX = /^\s*(?:import\s*[\w*{"']|export[\s{*])/m;

const sharedWithSteps = new Set<string>();
let nodeIsRedirected = false;

export const isProjectScript = (path: string): boolean =>
  isAbsolute(path) &&
  /\.([cm]?js|json)$/.test(path) &&
  !/[\\/]node_modules[\\/]|\.zip[\\/]/.test(path) &&
  !isOwnFile(path);

const toPath = (name: string): string => (name.startsWith("file:") ? fileURLToPath(name) : name);

function noteShared(path: string): void {
  if (sharedWithSteps.has(path) || !isProjectScript(path)) return;
  sharedWithSteps.add(path);
  try {
    for (const [, name = ""] of readFileSync(path, "utf8").matchAll(RELATIVE_IMPORT))
      noteShared(resolve(dirname(path), name));
  } catch {
    // It was named in a comment, or Node is about to say that it is missing.
  }
}

export function importForSteps(name: string): Promise<unknown> {
  noteShared(toPath(name));
  return import(name);
}

/** A module that the steps have loaded stays the one that they have, so that they can set it up for the job. */
export async function importForJob(name: string): Promise<unknown> {
  const path = toPath(name);
  if (!isProjectScript(path) || sharedWithSteps.has(path)) return import(name);
  const source = path.endsWith(".js") ? readFileSync(path, "utf8") : "";
  const isCommonJs = path.endsWith(".cjs") || (/\b(exports|require)\b/.test(source) && !MODULE_SYNTAX.test(source));
  if (isCommonJs) return createRequire(path)(path);
  throw new Error("when Node does not load a module, jiti does");
}

type Resolve = (
  name: string,
  context: { conditions: string[] },
  next: (name: string, context: object) => unknown,
) => unknown;

/** Node needs telling of the running copies too. That may cost a thread, so it waits for need. */
export function redirectNode(): void {
  if (nodeIsRedirected) return;
  nodeIsRedirected = true;
  const { registerHooks } = module as { registerHooks?: (hooks: { resolve: Resolve }) => void };
  // Node 26 warns of register().
  if (registerHooks && Number.parseInt(process.versions.node, 10) >= 25) {
    const running = new Map(Object.entries(RUNNING));
    registerHooks({
      resolve: (name, context, next) =>
        next(([...context.conditions].includes("import") && running.get(name)) || name, context),
    });
    return;
  }
  const hooks = `const running = new Map(${JSON.stringify(Object.entries(RUNNING))});
    export const resolve = (name, context, next) => next(running.get(name) ?? name, context);`;
  module.register(`data:text/javascript,${encodeURIComponent(hooks)}`);
}
