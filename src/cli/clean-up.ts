import { stopScenarios } from "../steps/hooks.js";
import { liveScenarios } from "../steps/scenario.js";
import { onInterrupt } from "./exit.js";

/** However this process ends, its scenarios leave no folder. If it is interrupted, they leave no table either. */
export function cleanUpScenarios(announce?: () => void): (signal: NodeJS.Signals) => void {
  process.on("exit", () => {
    for (const scenario of liveScenarios) scenario.removeFolder();
  });
  return onInterrupt(() => {
    announce?.();
    return stopScenarios();
  });
}
