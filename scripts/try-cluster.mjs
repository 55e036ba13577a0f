// Runs a command against a real standalone cluster on loopback: a master, two workers and a Spark Connect server.
// Real tables are made first, and must be as they were afterwards, with nothing left beside them.
//
//   node scripts/try-cluster.mjs [--spark VERSION] [--tls] [--real TABLE]… [--keep FOLDER] -- COMMAND…
//
// The command gets the cluster's address in SPARK_REMOTE. --keep reuses what was downloaded. Needs a POSIX system.
import { deepStrictEqual } from "node:assert";
import { execFileSync, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { createServer as createTlsServer } from "node:tls";
import { parseArgs } from "node:util";
import { createJiti } from "jiti";

const { values: flags, positionals: command } = parseArgs({
  allowPositionals: true,
  options: {
    spark: { type: "string", default: "4.1.2" },
    tls: { type: "boolean", default: false },
    real: { type: "string", multiple: true, default: ["orders", "sales.orders"] },
    keep: { type: "string" },
  },
});
if (command.length === 0) throw new Error("Name a command to run, after --");

const HOST = "127.0.0.1";
const DELTA = {
  3.5: ["delta-spark_2.12", "3.3.2"],
  "4.0": ["delta-spark_4.0_2.13", "4.4.1"],
  4.1: ["delta-spark_4.1_2.13", "4.4.1"],
  4.2: ["delta-spark_4.2_2.13", "4.4.1"],
  4.3: ["delta-spark_4.3_2.13", "4.5.0"],
}[flags.spark.split(".", 2).join(".")];
const isSpark3 = flags.spark.startsWith("3.");
const folder = mkdtempSync(join(tmpdir(), "sparkin-cluster-"));
const daemons = [];

async function install() {
  const environment = join(resolve(flags.keep ?? folder), flags.spark);
  const python = join(environment, "bin", "python");
  const run = (program, ...args) => execFileSync(program, args, { encoding: "utf8" }).trim();
  if (!existsSync(python)) run("python3", "-m", "venv", environment);
  // PySpark 3.5 needs NumPy 1, which later releases of pyarrow do not take.
  const pins = ["pandas<3", ...(isSpark3 ? ["pyarrow<21"] : [])];
  run(python, "-m", "pip", "install", "--quiet", `pyspark[connect]==${flags.spark}`, ...pins);
  const home = join(run(python, "-c", "import site; print(site.getsitepackages()[0])"), "pyspark");
  const jars = [
    ...(DELTA
      ? [
          ["io/delta", ...DELTA],
          ["io/delta", "delta-storage", DELTA[1]],
        ]
      : []),
    ...(isSpark3 ? [["org/apache/spark", "spark-connect_2.12", flags.spark]] : []),
  ];
  for (const [group, artifact, version] of jars) {
    const name = `${artifact}-${version}.jar`;
    if (existsSync(join(home, "jars", name))) continue;
    const response = await fetch(`https://repo.maven.apache.org/maven2/${group}/${artifact}/${version}/${name}`);
    if (!response.ok) throw new Error(`${name}: HTTP ${response.status}`);
    writeFileSync(join(home, "jars", name), new Uint8Array(await response.arrayBuffer()));
  }
  return { python, home };
}

async function listen(server) {
  await once(server.listen(0, HOST), "listening");
  return server.address().port;
}

async function freePort() {
  const server = createServer();
  const port = await listen(server);
  await once(server.close(), "close");
  return port;
}

async function waitFor(port) {
  for (;;) {
    const ended = daemons.find(({ child }) => child.exitCode !== null);
    if (ended) throw new Error(`${ended.name} ended:\n${readFileSync(ended.log, "utf8").slice(-2000)}`);
    const socket = connect(port, HOST);
    const isOpen = await once(socket, "connect").then(Boolean, () => false);
    socket.destroy();
    if (isOpen) return;
    await sleep(500);
  }
}

/** Spark 3.5's own launcher listens on every interface, with no token. This one serves the same service on loopback. */
function loopbackServer(home) {
  const source = join(folder, "LoopbackServer.java");
  writeFileSync(
    source,
    `public class LoopbackServer {
      public static void main(String[] args) throws Exception {
        var spark = org.apache.spark.sql.SparkSession.builder().getOrCreate();
        int port = Integer.parseInt(spark.sparkContext().getConf().get("spark.connect.grpc.binding.port"));
        org.sparkproject.connect.grpc.netty.NettyServerBuilder.forAddress(new java.net.InetSocketAddress("${HOST}", port))
          .maxInboundMessageSize(128 << 20)
          .addService(new org.apache.spark.sql.connect.service.SparkConnectService(false))
          .build().start().awaitTermination();
      }
    }`,
  );
  execFileSync("javac", ["-proc:none", "-cp", join(home, "jars", "*"), source]);
  return ["--class", "LoopbackServer", "--driver-class-path", folder];
}

async function startCluster({ python, home }, token) {
  const env = {
    ...process.env,
    SPARK_HOME: home,
    SPARK_SCALA_VERSION: isSpark3 ? "2.12" : "2.13",
    SPARK_LOCAL_IP: HOST,
    SPARK_LOCAL_DIRS: folder,
    SPARK_MASTER_OPTS: "-Dspark.master.rest.enabled=false",
    PYSPARK_PYTHON: python,
    // Not UTC, so that a leak of the cluster's own zone shows.
    TZ: "America/Los_Angeles",
    JAVA_TOOL_OPTIONS: "-XX:TieredStopAtLevel=1",
    ...(token && { SPARK_CONNECT_AUTHENTICATE_TOKEN: token }),
  };
  function start(name, program, args) {
    const cwd = join(folder, name);
    mkdirSync(cwd);
    const log = join(cwd, "log");
    const output = openSync(log, "w");
    const child = spawn(join(home, "bin", program), args, {
      cwd,
      env,
      detached: true,
      stdio: ["ignore", output, output],
    });
    daemons.push({ name, log, child, exited: once(child, "exit") });
  }

  const [masterPort, port] = [await freePort(), await freePort()];
  const master = `spark://${HOST}:${masterPort}`;
  const onLoopback = ["--host", HOST, "--webui-port", "0"];
  start("master", "spark-class", ["org.apache.spark.deploy.master.Master", ...onLoopback, "--port", masterPort]);
  await waitFor(masterPort);
  for (const name of ["worker-1", "worker-2"]) {
    const size = ["--cores", "1", "--memory", "1g", "--work-dir", join(folder, name)];
    start(name, "spark-class", ["org.apache.spark.deploy.worker.Worker", ...onLoopback, ...size, master]);
  }
  const settings = [
    `spark.connect.grpc.binding.address=${HOST}`,
    `spark.connect.grpc.binding.port=${port}`,
    `spark.driver.host=${HOST}`,
    "spark.ui.enabled=false",
    "spark.sql.shuffle.partitions=2",
    // Ends each stream early, so that the client has to reattach.
    "spark.connect.execute.reattachable.senderMaxStreamDuration=1s",
    ...(DELTA
      ? [
          "spark.sql.extensions=io.delta.sql.DeltaSparkSessionExtension",
          "spark.sql.catalog.spark_catalog=org.apache.spark.sql.delta.catalog.DeltaCatalog",
          "spark.databricks.delta.snapshotPartitions=2",
        ]
      : []),
  ].flatMap((setting) => ["--conf", setting]);
  const server = isSpark3
    ? loopbackServer(home)
    : ["--class", "org.apache.spark.sql.connect.service.SparkConnectServer"];
  start("connect", "spark-submit", [...server, "--master", master, ...settings, "spark-internal"]);
  await waitFor(port);
  return port;
}

/** Spark Connect has no TLS of its own, so a proxy stands in front, as it does in production. */
async function behindTls(port) {
  const [key, cert] = [join(folder, "key.pem"), join(folder, "cert.pem")];
  const subject = ["-subj", "/CN=localhost", "-addext", "subjectAltName=DNS:localhost"];
  execFileSync("openssl", ["req", "-x509", "-newkey", "rsa:2048", "-nodes", "-keyout", key, "-out", cert, ...subject], {
    stdio: "pipe",
  });
  process.env.GRPC_DEFAULT_SSL_ROOTS_FILE_PATH = cert;
  const options = { key: readFileSync(key), cert: readFileSync(cert), ALPNProtocols: ["h2"], noDelay: true };
  const proxy = createTlsServer(options, (socket) => {
    const onward = connect({ port, host: HOST, noDelay: true });
    socket.on("error", () => onward.destroy()).pipe(onward);
    onward.on("error", () => socket.destroy()).pipe(socket);
  });
  return listen(proxy);
}

async function inventory(session) {
  const rows = async (sql) => (await session.run(sql)).rows;
  const found = {};
  for (const [schema] of await rows("SHOW SCHEMAS")) {
    found[schema] = {};
    for (const [, table] of await rows(`SHOW TABLES IN ${schema}`)) {
      found[schema][table] = await rows(`TABLE ${schema}.${table}`);
    }
  }
  return found;
}

async function main() {
  const token = isSpark3 ? undefined : randomBytes(16).toString("hex");
  const port = await startCluster(await install(), token);
  const parameters = [token && `token=${token}`, flags.tls && "use_ssl=true"].filter(Boolean).join(";");
  const remote = `sc://localhost:${flags.tls ? await behindTls(port) : port}/;${parameters}`;

  const { sparkEngine } = await createJiti(import.meta.url).import("../src/engine/spark/spark-engine.ts");
  const engine = sparkEngine({ remote });
  const maker = await engine.open({ realWrites: true });
  for (const table of flags.real) {
    if (table.includes(".")) await maker.run(`CREATE SCHEMA IF NOT EXISTS ${table.split(".")[0]}`);
    await maker.run(`CREATE TABLE ${table} AS SELECT 'real' AS origin`);
  }
  const before = await inventory(maker);
  const [[version]] = (await maker.run("SELECT version()")).rows;
  console.log(
    `Spark ${version.split(" ")[0]}, two workers, ${DELTA ? "Delta Lake" : "no Delta Lake"}${flags.tls ? ", TLS" : ""}`,
  );

  const child = spawn(command[0], command.slice(1), {
    stdio: "inherit",
    env: { ...process.env, SPARK_REMOTE: remote },
  });
  const [code] = await once(child, "exit");
  deepStrictEqual(await inventory(await engine.open()), before);
  console.log(`${flags.real.join(", ")}: unchanged, and nothing is left beside them`);
  return code ?? 1;
}

async function finish(code) {
  for (const { child, exited } of daemons) {
    // A worker's executors are in its process group.
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, "SIGKILL");
    await exited;
  }
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  process.exit(code);
}

for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => finish(130));
await finish(
  await main().catch((error) => {
    console.error(error);
    return 1;
  }),
);
