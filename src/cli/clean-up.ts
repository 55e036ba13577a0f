import type { ChildProcess } from "node:child_process";
import { subscribe } from "node:diagnostics_channel";
import { stopScenarios } from "../steps/hooks.js";
import { liveScenarios } from "../steps/scenario.js";
import { onInterrupt } from "./exit.js";

/** cucumber-js keeps its workers to itself, so they are noted as they are made. Gives what stops them. */
function watchWorkers(): () => Promise<unknown> {
  const children: ChildProcess[] = [];
  subscribe("child_process", (message) => children.push((message as { process: ChildProcess }).process));
  const stop = (worker: ChildProcess) =>
    new Promise((resolve) => {
      worker.on("error", () => undefined).once("exit", resolve);
      worker.disconnect();
    });
  const isWorker = (child: ChildProcess) => child.connected && child.spawnargs.at(-1)?.endsWith("run_worker.js");
  return () => Promise.all(children.filter(isWorker).map(stop));
}

/** However this process ends, its scenarios leave no folder. If it is interrupted, they leave no table either. */
export function cleanUpScenarios(announce?: () => void): (signal: NodeJS.Signals) => void {
  process.on("exit", () => {
    for (const scenario of liveScenarios) scenario.removeFolder();
  });
  const stopWorkers = watchWorkers();
  return onInterrupt(() => {
    announce?.();
    return Promise.all([stopScenarios(), stopWorkers()]);
  });
}
