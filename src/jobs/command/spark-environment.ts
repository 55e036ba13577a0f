import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { logSettings } from "../../engine/spark/local/log-settings.js";

/** Spark passes over folders whose names start with a dot. */
const WORK_FOLDER = ".spark";

/** As Spark's launcher splits its options. */
const quoted = (option: string): string => `"${option.replace(/["\\]/g, "\\$&")}"`;

/**
 * What keeps the ports and files of a command's Spark to the scenario.
 * The settings are system properties, so the command's own flags and the job's own settings still win.
 */
export function sparkEnvironment(
  folder: string,
  javaZone: string,
  settings: ReadonlyMap<string, string>,
  inherited: NodeJS.ProcessEnv,
): NodeJS.ProcessEnv {
  const work = join(folder, WORK_FOLDER);
  const temporary = join(work, "temporary");
  mkdirSync(temporary, { recursive: true });
  writeFileSync(join(work, "log4j2.properties"), logSettings("error"));
  const properties = {
    "user.timezone": javaZone,
    "user.language": "en",
    "user.country": "US",
    "file.encoding": "UTF-8",
    "java.io.tmpdir": temporary,
    "derby.system.home": work,
    "spark.sql.warehouse.dir": join(work, "warehouse"),
    "spark.hadoop.hive.exec.scratchdir": join(work, "hive"),
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.driver.host": "127.0.0.1",
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.sql.shuffle.partitions": "1",
    "log4j2.configurationFile": pathToFileURL(join(work, "log4j2.properties")).href,
    ...Object.fromEntries(settings),
  };
  const options = Object.entries(properties).map(([key, value]) => quoted(`-D${key}=${value}`));
  return {
    // The machine's own spark-defaults.conf may name a real cluster or metastore.
    SPARK_CONF_DIR: work,
    HADOOP_CONF_DIR: undefined,
    YARN_CONF_DIR: undefined,
    MASTER: undefined,
    SPARK_LOCAL_IP: "127.0.0.1",
    SPARK_LOCAL_DIRS: temporary,
    SPARK_SUBMIT_OPTS: [
      "-XX:TieredStopAtLevel=1",
      "-XX:-UsePerfData",
      ...options,
      inherited.SPARK_SUBMIT_OPTS ?? "",
    ].join(" "),
  };
}
