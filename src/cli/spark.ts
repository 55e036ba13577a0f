import { runningHosts, stopHosts } from "../engine/spark/classic/hosts.js";
import { connectServerJars } from "../engine/spark/local/connect-server.js";
import { deltaLake } from "../engine/spark/local/delta.js";
import { findInstallation, type Installation, localInstallation } from "../engine/spark/local/installation.js";
import { IDLE_MINUTES, LocalServer, type ServerState } from "../engine/spark/local/server.js";
import { SparkinError } from "../errors.js";
import { PASSED } from "./exit.js";

const say = (line: string): void => void process.stdout.write(`${line}\n`);
const progress = (line: string): void => void process.stderr.write(`${line}\n`);

const sayInstalled = ({ version, sparkHome }: Installation): void =>
  say(`Spark ${version} is installed in ${sparkHome}`);

const noDelta = (why: string): string => `Spark has no Delta Lake, which stored tables need: ${why}.`;

function sayRunning(server: LocalServer, { port, sparkPid, deltaMissing }: ServerState): void {
  say(`Spark is running on 127.0.0.1:${port} (process ${sparkPid}), until idle for ${IDLE_MINUTES} minutes.`);
  say(`Its log is ${server.logFile}`);
  if (deltaMissing) say(noDelta(deltaMissing));
}

const ACTIONS = {
  async install(): Promise<void> {
    const installation = await localInstallation(progress);
    const delta = await deltaLake(installation.version, progress);
    await connectServerJars(installation, progress);
    sayInstalled(installation);
    if (!("missing" in delta)) return;
    if (delta.downloadFailed) throw new SparkinError(noDelta(delta.missing));
    say(noDelta(delta.missing));
  },

  async start(): Promise<void> {
    const server = new LocalServer(await localInstallation(progress));
    sayRunning(server, await server.start(progress));
  },

  async stop(): Promise<void> {
    const installation = await findInstallation();
    const servers = installation === undefined ? [] : LocalServer.all(installation);
    const stopped = await Promise.all([...servers.map((server) => server.stop()), stopHosts()]);
    say(stopped.includes(true) ? "Spark has stopped." : "Spark is not running.");
  },

  async status(): Promise<void> {
    const installation = await findInstallation();
    if (installation === undefined) return say('Spark is not installed. "sparkin spark install" installs it.');
    sayInstalled(installation);
    const server = new LocalServer(installation);
    const state = await server.running();
    if (state) sayRunning(server, state);
    else say("Spark is not running.");
    for (const other of LocalServer.all(installation).filter(({ folder }) => folder !== server.folder)) {
      const { sparkPid } = (await other.running()) ?? {};
      if (sparkPid) say(`A Spark that was started on another Java is up (process ${sparkPid}). Runs do not use it.`);
    }
    for (const { pid, directory } of runningHosts())
      say(`A JVM for classic sessions is up (process ${pid}), in ${directory}`);
  },
};

/** `sparkin spark ACTION`. Resolves to the exit code. */
export async function sparkCommand(action: keyof typeof ACTIONS): Promise<number> {
  await ACTIONS[action]();
  return PASSED;
}
