import type { Profiler } from "node:inspector";
import { Session } from "node:inspector/promises";
import { isAbsolute, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";

/** A TypeScript or JavaScript file as V8 ran it, with the counts of each time that it was loaded. */
export interface ScriptReading {
  readonly path: string;
  readonly code: string;
  readonly loads: Profiler.FunctionCoverage[][];
}

const OWN_FOLDER = fileURLToPath(new URL(".", import.meta.url));

function projectPath(url: string): string | undefined {
  const path = url.startsWith("file:") ? fileURLToPath(url) : url;
  if (!isAbsolute(path) || path.startsWith(OWN_FOLDER)) return undefined;
  const parts = relative(process.cwd(), path).split(sep);
  return parts.includes("..") || parts.includes("node_modules") ? undefined : path;
}

/** V8's block counts for the project's own code. Counting slows all JavaScript, so it starts only when some loads. */
export class ScriptMeter {
  #session: Session | undefined;

  async start(): Promise<void> {
    if (this.#session !== undefined) return;
    this.#session = new Session();
    this.#session.connect();
    await this.#session.post("Profiler.enable");
    await this.#session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });
  }

  async take(): Promise<ScriptReading[]> {
    const session = this.#session;
    if (session === undefined) return [];
    const { result } = await session.post("Profiler.takePreciseCoverage");
    await session.post("Debugger.enable");
    const readings = new Map<string, ScriptReading>();
    for (const { url, scriptId, functions } of result) {
      const path = projectPath(url);
      if (path === undefined) continue;
      const { scriptSource: code } = await session.post("Debugger.getScriptSource", { scriptId });
      const reading = readings.get(path + code) ?? { path, code, loads: [] };
      readings.set(path + code, reading);
      reading.loads.push(functions);
    }
    session.disconnect();
    this.#session = undefined;
    return [...readings.values()];
  }
}
