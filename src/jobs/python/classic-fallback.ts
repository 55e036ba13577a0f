import { findJava } from "../../engine/spark/local/java.js";
import type { Connection } from "../../session/connection.js";
import type { DataFrame } from "../../session/data-frame.js";
import { SUBMIT_SETTINGS } from "../../session/submit-settings.js";
import { NeedsClassic, noteLasting, requireNothingLost } from "./classic-need.js";
import { NoConnectClient } from "./interpreter.js";
import type { PythonTask } from "./request.js";

/** `run` does the task over Spark Connect, unless that turns out not to be enough. */
export async function orInClassicSession(
  connection: Connection,
  task: PythonTask,
  run: () => Promise<DataFrame | undefined>,
) {
  requireNothingLost(connection);
  let need: NeedsClassic | undefined;
  try {
    const setting = SUBMIT_SETTINGS.find((key) => connection.settings.has(key));
    if (setting && !connection.onCluster) throw new NeedsClassic({ feature: `the setting ${setting}`, hasRun: false });
    return await run();
  } catch (error) {
    if (error instanceof NeedsClassic) need = error;
    else if (error instanceof NoConnectClient && mayGoClassic(connection))
      need = new NeedsClassic({ feature: "a pyspark without its extra, pyspark[connect],", hasRun: false });
    else throw error;
    const obstacle = mayGoClassic(connection) && need.obstacle(connection);
    if (obstacle) throw obstacle;
    return await (await import("./classic-task.js")).runInClassicSession(connection, task, need.refusal);
  } finally {
    if (task.lasts) noteLasting(connection, task.work, need !== undefined);
  }
}

export const mayGoClassic = ({ onCluster }: Connection): boolean => !onCluster && findJava() !== undefined;
