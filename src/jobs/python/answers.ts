import type { Connection } from "../../session/connection.js";
import type { BeforeEffect } from "../rerun/watched-run.js";
import { exchangeWith, isTurn } from "./exchange.js";
import type { PythonTask } from "./request.js";

/** Answers the questions of one run of a task. Any kind of work may use `dbutils`, and the result so far. */
export function answersFor(
  task: PythonTask,
  connection: Connection,
  beforeEffect: BeforeEffect,
  resultView: () => Promise<string | undefined>,
) {
  const exchange = exchangeWith(async () => {
    if (task.exchange) return task.exchange(connection, beforeEffect);
    const { Workspace } = await import("../notebook/workspace.js");
    return new Workspace(connection, task.job, task.parameters, beforeEffect);
  });
  return async (question: unknown) => {
    if (Object.hasOwn(question as object, "scene")) return resultView();
    return isTurn(question) ? exchange(question) : task.answer?.(question as never, connection, beforeEffect);
  };
}
