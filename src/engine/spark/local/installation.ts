import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { SparkUnavailable } from "../../../errors.js";
import { cacheFolder, pythonScript } from "./cache.js";
import { requireJava } from "./java.js";
import { describePython, type Python, pythonIn, userPythons } from "./programs.js";
import { withLoopbackExempt } from "./proxy.js";

export const SPARK_VERSION = "4.1.2";
/** The minor versions of Python 3 that it supports, newest first. */
const PYTHONS = [14, 13, 12, 11, 10];

export type Progress = (line: string) => void;

export interface Installation {
  readonly python: string;
  readonly sparkHome: string;
  /** Holds `spark-submit`, which needs SPARK_HOME and PYSPARK_PYTHON set to the two above. */
  readonly binFolder: string;
  readonly version: string;
}

/** A virtual environment that sparkin makes in its cache. */
interface Environment {
  readonly name: string;
  readonly title: string;
  readonly megabytes: number;
  readonly requirements: readonly string[];
  /** A glob of something that its pyspark holds when whole. */
  readonly part: string;
}

// PySpark 4.1 does not work with pandas 3.
const WHOLE_SPARK: Environment = {
  name: "pyspark",
  title: "Apache Spark",
  megabytes: 500,
  // The extra brings what a PySpark job needs to join a session.
  requirements: [`pyspark[connect]==${SPARK_VERSION}`, "pandas<3"],
  part: "jars/spark-connect_*",
};

const SMALL_CLIENT: Environment = {
  name: "pyspark-client",
  title: "PySpark's client",
  megabytes: 100,
  // Many jobs import the exceptions of py4j.
  requirements: [`pyspark-client==${SPARK_VERSION}`, "pandas<3", "py4j==0.10.9.9"],
  part: "version.py",
};

const folderOf = ({ name }: Environment): string => join(cacheFolder(), `${name}-${SPARK_VERSION}`);

/** The Spark to use, if there is one yet: the user's own, or else the one in the cache. */
export async function findInstallation(): Promise<Installation | undefined> {
  for await (const { executable, pyspark } of userPythons()) {
    const installation = pyspark === null ? undefined : installationAt(executable, pyspark);
    if (installation) return installation;
  }
  return cachedInstallation();
}

/** The Spark to use, installed now if need be. */
export async function localInstallation(progress: Progress = () => {}): Promise<Installation> {
  const found = await findInstallation();
  if (found) return found;
  await requireJava(SPARK_VERSION);
  return install(WHOLE_SPARK, cachedInstallation, progress);
}

/** A Python in the cache that has PySpark's client: that of the whole Spark, if it is there. */
export const cachedClient = (): string | undefined => (cachedInstallation() ?? inCache(SMALL_CLIENT))?.python;

/** The same, installed now if need be. It needs no Java. */
export const localClient = async (progress: Progress): Promise<string> =>
  cachedClient() ?? install(SMALL_CLIENT, cachedClient, progress);

function inCache(environment: Environment): { python: string; pyspark: string } | undefined {
  const folder = folderOf(environment);
  // The installer writes this file last, so an interrupted install does not have it.
  const marker = join(folder, "spark-home");
  const python = pythonIn(folder);
  if (!existsSync(marker) || !existsSync(python)) return undefined;
  const pyspark = join(folder, readFileSync(marker, "utf8"));
  return existsSync(pyspark) ? { python, pyspark } : undefined;
}

function cachedInstallation(): Installation | undefined {
  const found = inCache(WHOLE_SPARK);
  return found && installationAt(found.python, found.pyspark);
}

/** A pyspark will do if it has that part of Spark. From 4.0 on it holds a Spark Connect server, and 3.5's can be had. */
export function installationAt(
  python: string,
  sparkHome: string,
  part: "connect" | "core" = "connect",
): Installation | undefined {
  const jars = join(sparkHome, "jars");
  const names = existsSync(jars) ? readdirSync(jars) : [];
  const jar =
    part === "core"
      ? /^spark-core_[\d.]+-(\d.+)\.jar$/
      : /^spark-(?:connect_[\d.]+(?=-4\.)|core_2\.12(?=-3\.5\.))-(.+)\.jar$/;
  const [version] = names.flatMap((name) => jar.exec(name)?.[1] ?? []);
  return version === undefined ? undefined : { python, sparkHome, binFolder: join(sparkHome, "bin"), version };
}

/** The archives from which a Python that has no pyspark can import Spark's. */
export function pysparkArchives({ sparkHome }: Installation): string[] {
  const folder = join(sparkHome, "python", "lib");
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return names.filter((name) => name.endsWith(".zip")).map((name) => join(folder, name));
}

async function install<T>(environment: Environment, find: () => T | undefined, progress: Progress): Promise<T> {
  const { title, megabytes, part, requirements } = environment;
  const python = await pythonForSpark(environment === WHOLE_SPARK ? "The local Spark" : "A Python job");
  const folder = folderOf(environment);
  makeFolder(cacheFolder());
  progress(
    `Installing ${title} ${SPARK_VERSION} into ${folder}. This happens once, and downloads about ${megabytes} MB.`,
  );
  // The installer stops when its standard input closes, so it cannot outlive us.
  const installer = spawn(python.executable, ["-B", "-u", pythonScript("install.py"), folder, part, ...requirements], {
    env: withLoopbackExempt(process.env),
    windowsHide: true,
  });
  const said: string[] = [];
  for (const input of [installer.stdout, installer.stderr]) {
    createInterface({ input }).on("line", (line) => {
      said.push(line);
      if (/^\s*(Waiting|Downloading .*MB|Building wheel for .*started|Installing collected)/.test(line)) {
        progress(`  ${line.trim().replace(/:.*/, "")}`);
      }
    });
  }
  await once(installer, "close");
  const installed = find();
  if (installed) return installed;
  const cause = said.filter((line) => line.trim()).slice(-8);
  throw new SparkUnavailable([`${title} could not be installed. The next run will try again.`, ...cause].join("\n  "));
}

export const suitsSpark = ({ version: [major, minor] }: Python): boolean => major === 3 && PYTHONS.includes(minor);

async function pythonForSpark(user: string): Promise<Python> {
  let found: string | undefined;
  for await (const python of userPythons()) {
    if (suitsSpark(python)) return python;
    found ??= `this is Python ${python.version.join(".")}`;
  }
  // A system keeps its other Pythons under their versions.
  for (const minor of PYTHONS) {
    const python = await describePython(`python3.${minor}`);
    if (python) return python;
  }
  const wanted = `Python 3.${PYTHONS.at(-1)} to 3.${PYTHONS[0]}`;
  throw new SparkUnavailable(`${user} needs ${wanted}, and ${found ?? "none is on the PATH"}: install one.`);
}

/** Makes a folder in the cache that only the user can enter. */
export function makeFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new SparkUnavailable(`The folder ${folder} cannot be made (${code}): set SPARKIN_CACHE to one that can.`);
  }
}
