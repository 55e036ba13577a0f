import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { watchMemory } from "./memory.js";

export interface Command {
  readonly argv: readonly [string, ...string[]];
  readonly cwd: string;
  readonly env?: NodeJS.ProcessEnv;
  /** A server that works for the command, whose memory counts with its own. */
  readonly server?: number;
}

export interface Measurement {
  readonly seconds: number;
  readonly megabytes: number | undefined;
}

export interface Run extends Measurement {
  readonly output: string;
}

/** What a run must end with. A run that does not is no measurement. */
export interface Verdict {
  readonly code: number;
  readonly says: RegExp;
}

export class BenchError extends Error {}

const CLI = fileURLToPath(new URL("../dist/cli.js", import.meta.url));

export const sparkin = (cwd: string, ...args: string[]): Command => ({ argv: [process.execPath, CLI, ...args], cwd });

export const allPassed = (count: number): Verdict => ({
  code: 0,
  says: new RegExp(`^${count} scenarios?: ${count} passed`, "m"),
});

export function start({ argv: [program, ...args], cwd, env }: Command): ChildProcessWithoutNullStreams {
  // With the second, Python would compile its libraries in every run.
  const unset = { SPARK_REMOTE: undefined, PYTHONDONTWRITEBYTECODE: undefined };
  return spawn(program, args, { cwd, env: { ...process.env, ...unset, NO_COLOR: "1", ...env } });
}

/** Times one whole process, from its start to its exit. */
export async function runOnce(command: Command, { code, says }: Verdict): Promise<Run> {
  const started = performance.now();
  const child = start(command);
  const stopWatching = watchMemory([child.pid, command.server].filter((pid) => pid !== undefined));
  let output = "";
  let seconds = 0;
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding("utf8").on("data", (text) => {
      output += text;
    });
  // A JVM holds the pipes for a while after its Python has gone, which no user waits for.
  child.on("exit", () => {
    seconds = (performance.now() - started) / 1000;
  });
  await once(child, "close").finally(stopWatching);
  if (child.exitCode === code && says.test(output)) return { seconds, megabytes: stopWatching(), output };
  const wanted = `should exit with ${code} and print ${says}, but it exited with ${child.exitCode}`;
  throw new BenchError(`${command.argv.join(" ")} ${wanted}:\n${output.slice(-3000)}`);
}

const MOST_RUNS = 7;
const ENOUGH_SECONDS = 10;

export const median = <T extends { readonly seconds: number }>(runs: readonly T[]): T =>
  runs.toSorted((a, b) => a.seconds - b.seconds)[(runs.length - 1) >> 1] as T;

/** The median of up to seven runs: fewer once they have taken ten seconds in all. */
export async function measure(command: Command, verdict: Verdict, small: boolean): Promise<Run> {
  const runs: Run[] = [];
  do runs.push(await runOnce(command, verdict));
  while (!small && runs.length < MOST_RUNS && runs.reduce((sum, run) => sum + run.seconds, 0) < ENOUGH_SECONDS);
  return median(runs);
}
