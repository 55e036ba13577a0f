import { delimiter, dirname } from "node:path";
import {
  findInstallation,
  type Installation,
  installationAt,
  localInstallation,
  pysparkArchives,
  suitsSpark,
} from "../../engine/spark/local/installation.js";
import { type Python, userPythons } from "../../engine/spark/local/programs.js";

/** The Python and the Spark that a command gets. */
export interface CommandSpark {
  /** The Python of VIRTUAL_ENV or .venv. */
  readonly environment: Python | undefined;
  readonly spark: Installation | undefined;
}

let found: Promise<CommandSpark> | undefined;

/** A command starts a Spark of its own, so any version of the project's pyspark will do, with or without a server. */
async function find(): Promise<CommandSpark> {
  let environment: Python | undefined;
  for await (const python of userPythons()) {
    if (python.isProjects) environment ??= python;
    const { executable, pyspark } = python;
    const spark = pyspark === null ? undefined : installationAt(executable, pyspark, "core");
    if (spark !== undefined) return { environment, spark };
  }
  return { environment, spark: await findInstallation() };
}

/** Spark is installed only for a command that names it. */
export async function commandSpark(startsSpark: boolean): Promise<CommandSpark> {
  found ??= find();
  const { environment, spark } = await found;
  if (spark === undefined && startsSpark) {
    found = localInstallation((text) => console.error(text)).then((installed) => ({ environment, spark: installed }));
  }
  return found;
}

const searchPath = (...entries: (string | undefined)[]): string => entries.filter(Boolean).join(delimiter);

/** What makes `python` and `spark-submit` these, and gives Spark's driver and workers the same Python. */
export function programEnvironment(
  { environment, spark }: CommandSpark,
  inherited: NodeJS.ProcessEnv,
): NodeJS.ProcessEnv {
  // Windows spells it Path.
  const pathName = Object.keys(inherited).find((name) => name.toUpperCase() === "PATH") ?? "PATH";
  const programs = {
    [pathName]: searchPath(environment && dirname(environment.executable), spark?.binFolder, inherited[pathName]),
  };
  if (spark === undefined) return programs;
  const borrows = environment !== undefined && environment.executable !== spark.python && suitsSpark(environment);
  const python = borrows ? environment.executable : spark.python;
  return {
    ...programs,
    ...(borrows && { PYTHONPATH: searchPath(inherited.PYTHONPATH, ...pysparkArchives(spark)) }),
    SPARK_HOME: spark.sparkHome,
    PYSPARK_PYTHON: python,
    PYSPARK_DRIVER_PYTHON: python,
  };
}
