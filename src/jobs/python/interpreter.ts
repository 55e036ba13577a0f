import type { ChildProcessWithoutNullStreams } from "node:child_process";
import { on } from "node:events";
import type { Socket } from "node:net";
import { resolve } from "node:path";
import { createInterface } from "node:readline";
import { setUpFaultIn } from "../../engine/set-up-faults.js";
import { pythonPath } from "../../engine/spark/local/cache.js";
import { cachedClient, localClient } from "../../engine/spark/local/installation.js";
import { likelyUserPython, userPysparkPython } from "../../engine/spark/local/programs.js";
import { SparkUnavailable } from "../../errors.js";
import { inheritedEnvironment } from "../process-environment.js";
import { endTree, startTree } from "../process-tree.js";
import type { Untimed } from "../time-limit.js";
import type { Answer, FromPython, JobRequest, Permission, PipedAnswer, Reply } from "./messages.js";
import type { PathAnswer } from "./path-question.js";

const PREFIX = "sparkin ";

/** A Python process that runs one job after another. */
export class Interpreter {
  /** Gets what is printed. */
  onOutput: (text: string) => void = (text) => {
    this.#startUpOutput += text;
  };
  /** Says how the process ended. */
  readonly ended: Promise<string>;
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #lines: AsyncIterator<string[]>;
  #startUpOutput = "";

  /** `environment` leads it to a classic session. */
  constructor(
    readonly python: string,
    environment: NodeJS.ProcessEnv = {},
  ) {
    // gRPC would log a warning each time that a job starts a process.
    const env = { GRPC_VERBOSITY: "ERROR", GRPC_ENABLE_FORK_SUPPORT: "0", ...inheritedEnvironment(), ...environment };
    this.#child = startTree(python, ["-u", pythonPath("run_jobs.py")], { env });
    const { stdin, stdout, stderr } = this.#child;
    stdin.on("error", () => undefined);
    stderr.setEncoding("utf8").on("data", (text: string) => this.onOutput(text));
    const lines = createInterface({ input: stdout });
    this.#lines = on(lines, "line")[Symbol.asyncIterator]();
    this.ended = new Promise((settle) => {
      this.#child.on("error", ({ message }) => settle(message));
      this.#child.on("exit", (code, signal) => {
        const finish = () => settle(signal ?? `exit code ${code}`);
        // A process that the job started may hold the pipes open.
        const timer = setTimeout(finish, 500);
        this.#child.on("close", () => {
          clearTimeout(timer);
          finish();
        });
      });
    });
    void this.ended.then(() => lines.emit("line", `${PREFIX}null`));
  }

  send(message: JobRequest | Answer | Permission | PipedAnswer | PathAnswer | Reply | { leave: true }): void {
    this.#child.stdin.write(`${JSON.stringify(message)}\n`);
  }

  /** Undefined once the process has ended. */
  async receive(): Promise<FromPython | undefined> {
    for (;;) {
      const { value: [line = ""] = [], done } = await this.#lines.next();
      if (done) return undefined;
      if (!line.startsWith(PREFIX)) continue;
      const message = JSON.parse(line.slice(PREFIX.length)) as FromPython | null;
      if (message === null) await this.#lines.return?.();
      return message ?? undefined;
    }
  }

  /** Waits until it can take a job, and says why not if it never will. */
  async whyNotReady(): Promise<string | undefined> {
    const message = await this.receive();
    if (message?.kind === "ready" && this.#child.exitCode === null && this.#child.signalCode === null) return undefined;
    this.end();
    if (message?.kind === "unusable") return message.message;
    return message === undefined ? `${await this.ended}\n${this.#startUpOutput}`.trim() : "it is used up";
  }

  /** An idle interpreter does not keep Node running. */
  setBusy(busy: boolean): void {
    const { stdin, stdout, stderr } = this.#child;
    for (const handle of [this.#child, ...([stdin, stdout, stderr] as unknown as Socket[])]) {
      if (busy) handle.ref();
      else handle.unref();
    }
  }

  end(): void {
    endTree(this.#child);
  }
}

let python: Promise<string> | undefined;
let idle: Interpreter | undefined;

/** The nearest of the user's Pythons that has PySpark, or else sparkin's own. */
export function jobsPython(untimed: Untimed): Promise<string> {
  python ??= userPysparkPython().then((own) => own ?? untimed(() => localClient((line) => console.error(line))));
  return python;
}

/** The job's PySpark cannot speak Spark Connect, as one that was installed without its extra cannot. */
export class NoConnectClient extends SparkUnavailable {}

/** Has the likeliest Python load PySpark while other work goes on. It installs nothing. */
export function startEarly(): void {
  if (python !== undefined || idle !== undefined) return;
  const likely = likelyUserPython() ?? cachedClient();
  if (likely === undefined) return;
  idle = new Interpreter(likely);
  idle.setBusy(false);
}

/** The warm interpreter if it is fit for another job, or else a new one. */
export async function takeInterpreter(untimed: Untimed): Promise<Interpreter> {
  const wanted = await jobsPython(untimed);
  const warm = idle;
  idle = undefined;
  warm?.setBusy(true);
  if (warm !== undefined && resolve(warm.python) === resolve(wanted) && (await warm.whyNotReady()) === undefined)
    return warm;
  warm?.end();
  const fresh = new Interpreter(wanted);
  const cause = await fresh.whyNotReady();
  if (cause === undefined) return fresh;
  const advice = setUpFaultIn(cause) ?? 'Install "pyspark[connect]" in its environment.';
  const lacksPackage =
    /must be installed|UNSUPPORTED_PACKAGE_VERSION|No module named '(grpc|google|pandas|pyarrow|zstandard)/.test(cause);
  throw new (lacksPackage ? NoConnectClient : SparkUnavailable)(
    `${fresh.python} cannot run PySpark jobs. ${advice} (${cause})`,
  );
}

export function keepWarm(interpreter: Interpreter): void {
  interpreter.onOutput = () => undefined;
  interpreter.setBusy(false);
  idle?.end();
  idle = interpreter;
}
