import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { listen, ownSpark } from "../../../../test/support/own-spark.js";
import { feature, PASSING, project } from "../../../../test/support/project.js";
import { expectEnded, processesIn } from "../../../../test/support/python.js";
import { sparkCommand } from "../../../cli/spark.js";
import { sparkEngine } from "../spark-engine.js";
import { isAlive, LocalServer } from "./server.js";

// The tests go in order, each with the server as the one before left it, because a start is slow.
let spark: Awaited<ReturnType<typeof ownSpark>>;
const engine = sparkEngine();
const state = () => JSON.parse(readFileSync(spark.server.stateFile, "utf8"));
const eventually = (check) => vi.waitFor(check, { timeout: 90_000, interval: 200 });
const ENDLESS = "SELECT count(*) FROM range(0, 1000000000000000, 1, 4) WHERE hash(id) = id";
const ENDLESS_PYTHON = `import os, subprocess, sys
def run(spark):
    child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(999)"])
    frame = spark.sql("${ENDLESS}")
    with open("pids", "w") as file: print(os.getpid(), child.pid, file=file)
    frame.collect()`;

async function open(on = engine) {
  const session = await on.open();
  onTestFinished(() => session.close());
  return session;
}

const ask = async (sql: string, on = engine) => (await (await open(on)).run(sql)).rows;

/** Starts a run on this server, of a scenario that makes a table and takes these steps, and then of one that passes. */
function launch(steps: string, { flags = [] as string[], env = {} } = {}) {
  const where = project({
    "features/a.feature": feature({ fault: `When I execute SQL "CREATE TABLE t (a int)"\n${steps}`, next: PASSING }),
    "endless.py": ENDLESS_PYTHON,
    "endless.js": `import { writeFileSync } from "node:fs";
      export default (spark) => (writeFileSync("pids", process.pid + "\\n"), spark.sql("${ENDLESS}"));`,
  });
  const { SPARKIN_CACHE, VIRTUAL_ENV } = process.env;
  const { child, done } = where.launch(["--engine", "spark", ...flags], { SPARKIN_CACHE, VIRTUAL_ENV, ...env });
  async function expectClean() {
    const run = await done;
    expect(run.output).not.toMatch(/^\s+at .*:\d+:\d+/m);
    expect(where.leftovers()).toEqual([]);
    // An endless query that went on would hold every core, and this one would wait for ever.
    expect(await ask("SELECT sum(id) FROM range(3)")).toEqual([[3n]]);
    expect(await ask("SHOW SCHEMAS")).toEqual([["default"]]);
    return run;
  }
  return { child, begun: () => processesIn(where.folder), expectClean };
}

async function said(action) {
  const write = vi.spyOn(process.stdout, "write").mockReturnValue(true);
  const code = await sparkCommand(action);
  const text = write.mock.calls.join("");
  write.mockRestore();
  expect(code).toBe(0);
  return text;
}

beforeAll(async () => {
  spark = await ownSpark();
  vi.stubEnv("TZ", "Pacific/Auckland");
});
afterAll(() => spark.remove());

test("two runs at once share one server, with the user's pyspark and nothing of the host's", async () => {
  const whoAndWhere = `SELECT reflect('java.lang.System', 'getProperty', 'user.timezone'),
    reflect('java.lang.System', 'getProperty', 'user.dir'), reflect('java.lang.ProcessHandle', 'current')`;
  const answers = await Promise.all([ask(whoAndWhere), ask(whoAndWhere, sparkEngine())]);
  expect(answers[0]).toEqual([["UTC", expect.stringMatching(/servers.\w+.work$/), String(state().sparkPid)]]);
  expect(answers[1]).toEqual(answers[0]);
  expect(existsSync(join(spark.cache, "pyspark-4.1.2"))).toBe(false);
});

test("the token is in the state file, for the user alone, and nowhere else", async () => {
  const { token, pid, sparkPid } = state();
  const status = await said("status");
  expect(status).toContain("is running");
  expect(status + readFileSync(spark.server.logFile, "utf8")).not.toContain(token);
  if (process.platform === "win32") return;
  expect(statSync(spark.server.stateFile).mode & 0o777).toBe(0o600);
  const commands = execFileSync("ps", ["-ww", "-o", "args", "-p", `${pid},${sparkPid}`], { encoding: "utf8" });
  expect(commands).toContain("SparkSubmit");
  expect(commands).not.toContain(token);
});

// The endless query holds every core, so another waits for as long as it runs.
async function expectStoppedBy(stop: () => unknown) {
  const probe = await open();
  const useCore = (ms: number) => probe.run("SELECT sum(id) FROM range(3)", { signal: AbortSignal.timeout(ms) });
  await eventually(() => expect(useCore(3000)).rejects.toThrow(/timeout/));
  await stop();
  expect((await useCore(90_000)).rows).toEqual([[3n]]);
}

test("a time-out cancels the work on the engine", async () => {
  const timer = new AbortController();
  const running = (await open()).run(ENDLESS, { signal: timer.signal }).catch((error) => error);
  await expectStoppedBy(() => timer.abort(new Error("too slow")));
  expect((await running).message).toBe("too slow");
});

test("closing a session cancels its work", async () => {
  const session = await open();
  const running = session.run(ENDLESS).catch((error) => error);
  await expectStoppedBy(() => session.close());
  expect((await running).message).toBe("The session is closed.");
});

test("the work of a run that is killed outright does not go on", async () => {
  const module = JSON.stringify(fileURLToPath(new URL("../spark-engine.ts", import.meta.url)));
  const script = `require("jiti").createJiti(process.cwd()).import(${module})
    .then((m) => m.sparkEngine().open()).then((session) => (console.log("open"), session.run("${ENDLESS}")))`;
  const run = spawn(process.execPath, ["-e", script]);
  onTestFinished(() => void run.kill());
  await once(run.stdout, "data");
  await expectStoppedBy(() => run.kill("SIGKILL"));
});

test("what a script makes under a qualified name does not reach the next session", async () => {
  const session = await open();
  await session.run("BEGIN CREATE SCHEMA s; CREATE TABLE s.t (a int); CREATE TABLE default.t (a int); END");
  expect(await ask("SHOW SCHEMAS LIKE 's'")).toHaveLength(1);
  await session.close();
  expect([await ask("SHOW SCHEMAS"), await ask("SHOW TABLES")]).toEqual([[["default"]], []]);
});

test("a Python job that never ends is cancelled, with its query and its processes", async () => {
  const { begun, expectClean } = launch('When I run "endless.py:run"\nThen it fails', { flags: ["--timeout", "10"] });
  const processes = await begun();
  const { code, stdout } = await expectClean();
  expect(stdout).toMatch(/cancelled after 10 s.*1 passed, 1 failed/s);
  expect(code).toBe(1);
  await expectEnded(processes);
});

test("Ctrl-C ends a Python job, with its query and its processes", async () => {
  const { child, begun, expectClean } = launch('When I run "endless.py:run"');
  const processes = await begun();
  await expectStoppedBy(() => child.kill("SIGINT"));
  expect(await expectClean()).toMatchObject({ code: 130, stderr: "sparkin: interrupted; cleaning up\n" });
  await expectEnded(processes);
});

test("a run with the wrong token judges nothing", async () => {
  const env = { SPARK_REMOTE: `sc://localhost:${state().port}/;token=hunter2` };
  const { code, output } = await launch("", { env, flags: ["--name", "fault"] }).expectClean();
  expect(output).toContain("refused the token");
  expect(output).not.toContain("hunter2");
  expect(code).toBe(2);
});

test("a server killed mid-scenario is said to be lost, and the next scenario gets a new one", async () => {
  const { pid, sparkPid } = state();
  const { begun, expectClean } = launch('When I run "endless.js"\nThen it fails');
  await begun();
  process.kill(sparkPid, "SIGKILL");
  const { code, stdout, stderr } = await expectClean();
  expect(stdout).toContain("1 passed, 1 not judged");
  expect(stderr).toMatch(/^sparkin: .*(lost|not answer)/m);
  expect(code).toBe(2);
  expect(isAlive(pid)).toBe(false);
});

test("a wrong token in the state file gets the server replaced", async () => {
  const old = state();
  writeFileSync(spark.server.stateFile, JSON.stringify({ ...old, token: "wrong" }));
  expect(await ask("SELECT 1", sparkEngine())).toEqual([[1]]);
  expect([old.pid, old.sparkPid].filter(isAlive)).toEqual([]);
});

test("Spark does not outlive its keeper", async () => {
  const { pid, port } = state();
  process.kill(pid, "SIGKILL");
  await eventually(() =>
    expect(sparkEngine({ remote: `sc://127.0.0.1:${port}` }).open()).rejects.toThrow("ECONNREFUSED"),
  );
  expect(await said("status")).toContain("not running");
});

test("a stale state file whose process id and port now belong to others harms neither", async () => {
  const stranger = createServer((socket) => socket.on("error", () => {}).resume());
  onTestFinished(() => void stranger.close());
  const port = await listen(stranger);
  writeFileSync(spark.server.stateFile, JSON.stringify({ ...state(), pid: process.pid, sparkPid: process.pid, port }));
  expect(await launch("").expectClean()).toMatchObject({ code: 0, stderr: expect.stringContaining("Starting") });
  expect(await said("start")).toContain("is running");
  expect(state().port).not.toBe(port);
});

test("stop leaves no process and no files of Spark's", async () => {
  const { sparkPid } = state();
  expect(await said("stop")).toContain("has stopped");
  expect(isAlive(sparkPid)).toBe(false);
  expect([spark.server.stateFile, join(spark.server.folder, "work")].filter((path) => existsSync(path))).toEqual([]);
  expect(await said("stop")).toContain("not running");
});

test("a server starts over a garbled state file, and stops when idle", async () => {
  writeFileSync(spark.server.stateFile, '{"port": 1');
  const { pid, sparkPid } = await new LocalServer(spark.installation, 8).start(() => {});
  await eventually(() => expect([pid, sparkPid].filter(isAlive)).toEqual([]));
  expect(existsSync(spark.server.stateFile)).toBe(false);
});
