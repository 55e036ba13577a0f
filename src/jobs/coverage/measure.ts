import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Instruments } from "../../session/instruments.js";
import { ScriptMeter, type ScriptReading } from "./script-meter.js";
import { SqlMeter, type SqlReading } from "./sql-meter.js";

/** What one process measured. */
export interface Readings {
  readonly sql: readonly SqlReading[];
  readonly scripts: readonly ScriptReading[];
}

export const READINGS_SUFFIX = ".readings.json";

/** Gives the instruments that measure this process's jobs, and what leaves their readings in the folder. */
export function measureJobs(folder: string): { instruments: Instruments; save(): Promise<void> } {
  const [sql, scripts] = [new SqlMeter(), new ScriptMeter()];
  return {
    instruments: { coverageFolder: folder, runSql: (run) => sql.run(run), beforeLoad: () => scripts.start() },
    async save() {
      const readings: Readings = { sql: [...sql.readings.values()], scripts: await scripts.take() };
      writeFileSync(join(folder, process.pid + READINGS_SUFFIX), JSON.stringify(readings));
    },
  };
}
