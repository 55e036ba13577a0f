import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { instruments } from "../instruments.js";
import { ScriptMeter, type ScriptReading } from "./script-meter.js";
import { SqlMeter, type SqlReading } from "./sql-meter.js";

/** What one process measured. */
export interface Readings {
  readonly sql: readonly SqlReading[];
  readonly scripts: readonly ScriptReading[];
}

export const READINGS_SUFFIX = ".readings.json";

/** Measures this process's jobs from now on. Gives what leaves the readings in the folder. */
export function measureJobs(folder: string): () => Promise<void> {
  const [sql, scripts] = [new SqlMeter(), new ScriptMeter()];
  instruments.coverageFolder = folder;
  instruments.runSql = (run) => sql.run(run);
  instruments.beforeLoad = () => scripts.start();
  return async () => {
    const readings: Readings = { sql: [...sql.readings.values()], scripts: await scripts.take() };
    writeFileSync(join(folder, process.pid + READINGS_SUFFIX), JSON.stringify(readings));
  };
}
