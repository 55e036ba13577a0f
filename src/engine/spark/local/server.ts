import { type ChildProcess, spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, utimesSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { SparkUnavailable } from "../../../errors.js";
import type { Address } from "../connect/address.js";
import { Channel } from "../connect/channel.js";
import { ConnectClient } from "../connect/client.js";
import { NotAnswering } from "../connect/failure.js";
import { cacheFolder, javaPath, pythonScript } from "./cache.js";
import { connectServerJars } from "./connect-server.js";
import { deltaLake } from "./delta.js";
import { type Installation, makeFolder, type Progress } from "./installation.js";
import { javaIdentity, requireJava } from "./java.js";
import { logSettings } from "./log-settings.js";
import { SERVER_SETTINGS, serverEnvironment, serverSettings } from "./settings.js";
import { prepareWorkers } from "./workers.js";

export const IDLE_MINUTES = 30;
const START_TIMEOUT_MS = 300_000;
const STOP_TIMEOUT_MS = 60_000;
const CONNECT_TIMEOUT_MS = 15_000;
const POLL_MS = 100;
/** The exit code of a keeper that finds another at work. */
const ALREADY_KEPT = 3;

/** Spark logs each failed task with its stack, and scenarios fail tasks on purpose. */
const LOG_SETTINGS = logSettings(
  "fatal",
  { "org.apache.spark.SparkContext": "error", "org.apache.spark.util": "error" },
  "%d ",
);

/** What the keeper writes once Spark is up. */
export interface ServerState {
  readonly pid: number;
  readonly sparkPid: number;
  readonly port: number;
  readonly token: string;
  /** Why there is no Delta Lake, if there is none. */
  readonly deltaMissing?: string;
}

export const addressOf = ({ port, token }: ServerState): Address => ({
  host: "127.0.0.1",
  port,
  tls: false,
  token,
  userId: "sparkin",
  userAgent: "sparkin",
  headers: {},
});

const digest = (identity: unknown, length: number): string =>
  createHash("sha256").update(JSON.stringify(identity)).digest("hex").slice(0, length);

const serversFolder = (): string => join(cacheFolder(), "servers");

/** How the names of an installation's servers begin. */
const familyOf = ({ python, sparkHome, version }: Installation): string =>
  digest([dirname(python), sparkHome, version, SERVER_SETTINGS], 12);

/**
 * The one local Spark of an installation and a Java. A keeper process (python/local_spark/keeper.py) runs it while
 * holding a lock, and stops it when the state file is removed or has long not been touched. So nothing here kills by
 * process id.
 */
export class LocalServer {
  readonly folder: string;
  readonly stateFile: string;
  readonly logFile: string;
  readonly workersFolder: string;
  readonly #installation: Installation;
  readonly #idleSeconds: number;

  constructor(
    installation: Installation,
    idleSeconds = IDLE_MINUTES * 60,
    name = `${familyOf(installation)}_${digest([javaIdentity()], 6)}`,
  ) {
    this.#installation = installation;
    this.#idleSeconds = idleSeconds;
    this.folder = join(serversFolder(), name);
    this.stateFile = join(this.folder, "state.json");
    this.logFile = join(this.folder, "spark.log");
    this.workersFolder = join(this.folder, "workers");
  }

  /** The installation's servers, on whichever Java each was started. */
  static all(installation: Installation): LocalServer[] {
    const names = existsSync(serversFolder()) ? readdirSync(serversFolder()) : [];
    return names
      .filter((name) => name.startsWith(familyOf(installation)))
      .map((name) => new LocalServer(installation, undefined, name));
  }

  /** The server's state, if it is up and answers. */
  async running(): Promise<ServerState | undefined> {
    const state = this.#state();
    return state && (await answers(state)) ? state : undefined;
  }

  /** Puts off the idle stop. */
  touch(): void {
    try {
      utimesSync(this.stateFile, new Date(), new Date());
    } catch {
      // The server has gone, as the next call to it will say.
    }
  }

  /** The running server, started now if need be. */
  async start(progress: Progress): Promise<ServerState> {
    this.touch();
    const warm = await this.running();
    if (warm) return warm;
    await requireJava(this.#installation.version);
    makeFolder(this.folder);
    prepareWorkers(this.workersFolder);
    const delta = await deltaLake(this.#installation.version, progress);
    const serverJars = await connectServerJars(this.#installation, progress);
    progress(
      `Starting Apache Spark ${this.#installation.version}. It stays up until idle for ${IDLE_MINUTES} minutes.`,
    );
    const request = JSON.stringify({
      settings: serverSettings(this.#installation, "jars" in delta ? delta.jars : [], serverJars),
      serverSource: serverJars.length > 0 ? javaPath("spark3", "ConnectServer.java") : null,
      logSettings: LOG_SETTINGS,
      idleSeconds: this.#idleSeconds,
      state: "missing" in delta ? { deltaMissing: delta.missing } : {},
    });
    const deadline = Date.now() + START_TIMEOUT_MS;
    while (Date.now() < deadline) {
      const before = this.#stateText();
      const keeper = this.#spawnKeeper(request);
      while (!hasEnded(keeper) && Date.now() < deadline && [before, undefined].includes(this.#stateText())) {
        await sleep(POLL_MS);
      }
      const text = this.#stateText();
      const state = await this.running();
      if (state) return state;
      if (hasEnded(keeper) && keeper.exitCode !== ALREADY_KEPT) throw this.#startFailure("did not start");
      // A keeper is at work, but its state file is of no use: removing the file makes it give way.
      if (text !== undefined && text === this.#stateText()) rmSync(this.stateFile, { force: true });
      await sleep(10 * POLL_MS);
    }
    throw this.#startFailure("did not start in five minutes");
  }

  /** Resolves, once the server has gone, to whether there was one. */
  async stop(): Promise<boolean> {
    const state = await this.running();
    rmSync(this.stateFile, { force: true });
    if (state === undefined) return false;
    const deadline = Date.now() + STOP_TIMEOUT_MS;
    // The keeper removes its working folder last of all.
    while (isAlive(state.pid) && existsSync(join(this.folder, "work"))) {
      if (Date.now() > deadline) throw new SparkUnavailable(`The local Spark (process ${state.pid}) did not stop.`);
      await sleep(POLL_MS);
    }
    return true;
  }

  #spawnKeeper(request: string): ChildProcess {
    const keeper = spawn(this.#installation.python, ["-B", pythonScript("keeper.py"), request], {
      cwd: this.folder,
      env: serverEnvironment(this.#installation, this.workersFolder),
      detached: true,
      stdio: "ignore",
      windowsHide: true,
    });
    keeper.on("error", () => {}); // A failure to spawn shows in the exit code too.
    keeper.unref();
    return keeper;
  }

  #startFailure(what: string): SparkUnavailable {
    const lines = (readIfThere(this.logFile) ?? "").split("\n").filter((line) => /^\S/.test(line));
    return new SparkUnavailable(
      [`The local Spark ${what}. Its log, ${this.logFile}, ends:`, ...lines.slice(-6)].join("\n  "),
    );
  }

  #stateText(): string | undefined {
    return readIfThere(this.stateFile);
  }

  #state(): ServerState | undefined {
    try {
      const state = JSON.parse(this.#stateText() ?? "") as ServerState;
      return state.port > 0 && state.port < 65536 && /^\w+$/.test(state.token) && isAlive(state.pid)
        ? state
        : undefined;
    } catch {
      return undefined;
    }
  }
}

const hasEnded = (child: ChildProcess): boolean => child.exitCode !== null || child.signalCode !== null;

function readIfThere(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return undefined;
  }
}

export function isAlive(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch {
    return false;
  }
}

async function answers(state: ServerState): Promise<boolean> {
  const channel = new Channel(addressOf(state));
  const client = new ConnectClient(channel, { retries: false });
  try {
    if (!(await channel.connects(CONNECT_TIMEOUT_MS))) return false;
    await client.get("spark.sql.session.timeZone");
    await client.release();
    return true;
  } catch (error) {
    if (error instanceof NotAnswering) return false;
    throw error;
  } finally {
    channel.close();
  }
}
