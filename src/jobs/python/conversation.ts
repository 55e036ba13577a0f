import { SparkError, SparkinError, SparkUnavailable } from "../../errors.js";
import type { Interpreter } from "./interpreter.js";
import type { Answer, ChangeQuestion, Finished, ReadQuestion } from "./messages.js";
import type { Redirects, Send } from "./redirects.js";

class Ended extends Error {}

const isRead = (question: ReadQuestion | ChangeQuestion): question is ReadQuestion =>
  ["table", "source", "bind", "query", "expression"].includes(question.kind);

/** Answers a running job's questions until it finishes. Undefined if its process ends first. */
export async function converse(interpreter: Interpreter, redirects: Redirects): Promise<Finished | undefined> {
  const send: Send = async (spelling) => {
    interpreter.send({ kind: "send", ...spelling });
    const outcome = await interpreter.receive();
    if (outcome === undefined) throw new Ended();
    if (outcome.kind === "failed")
      throw new SparkError(/\[([A-Z][\w.]*)\]/.exec(outcome.message)?.[1], outcome.message);
  };

  async function answer(question: ReadQuestion | ChangeQuestion): Promise<Answer> {
    let failedThere = false;
    try {
      if (isRead(question)) {
        return { kind: "send", ...(await redirects.read(question)) };
      }
      await redirects.change(question, async (spelling) => {
        failedThere = true;
        await send(spelling);
        failedThere = false;
      });
      return { kind: "done" };
    } catch (error) {
      if (!(error instanceof SparkinError) || error instanceof SparkUnavailable) throw error;
      if (!(error instanceof SparkError)) return { kind: "refused", message: error.message };
      return failedThere ? { kind: "failed" } : { kind: "invalid", message: error.message };
    }
  }

  try {
    for (;;) {
      const message = await interpreter.receive();
      if (message === undefined || message.kind === "finished") return message;
      interpreter.send(await answer(message as ReadQuestion | ChangeQuestion));
    }
  } catch (error) {
    if (error instanceof Ended) return undefined;
    throw error;
  }
}
