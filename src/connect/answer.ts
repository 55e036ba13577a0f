import type { ClientCall, OperatorEngine } from "../engine/client-call.js";
import { NeedsSpark, SparkError } from "../errors.js";
import { answerDeltaQuestion } from "./delta-question.js";
import { effectOf, writeOf } from "./effects.js";
import { frameWriteOf } from "./frame-write.js";
import { withScenarioMeaning } from "./meaning/index.js";
import type { Answer } from "./meaning/own-requests.js";
import { hasUnknownFields, mentionsIn } from "./plan-parts.js";
import type { Caller, ClientSession, Reply, Request } from "./requests.js";

/** The embedded engine gives Spark 4's answers to what it knows of Spark 4's protocol. */
function refuseStrangers(request: Request, { artifacts }: ClientSession, { clientType }: Caller): void {
  if (/\bspark\/3\./.test(clientType)) throw new NeedsSpark("a client of Spark 3");
  if (hasUnknownFields(request)) throw new NeedsSpark("a request that has a field of a newer Spark's");
  for (const name of artifacts.keys()) if (!name.startsWith("cache/")) throw new NeedsSpark(`the artifact ${name}`);
}

async function onEmbedded(request: Request, session: ClientSession, engine: OperatorEngine): Promise<Reply> {
  try {
    return await (await import("./embedded/answer.js")).answerOnEmbedded(request, session, engine);
  } catch (error) {
    throw error instanceof SparkError ? (await import("./exceptions.js")).withException(error) : error;
  }
}

/** Each engine's code is loaded when it is first needed. */
function callFor(request: Request, session: ClientSession, caller: Caller): ClientCall<Reply> {
  const command = request.kind === "execute" ? request.plan.command : undefined;
  return {
    effect: effectOf(request),
    callSite: caller.callSite,
    // A view of a frame holds no rows, so it has not read the clock.
    mentions: () => ({ ...mentionsIn(request), isDeferred: command?.createDataframeView !== undefined }),
    write:
      command && writeOf(command, (other) => callFor({ kind: "execute", plan: { command: other } }, session, caller)),
    frameWrite: command && frameWriteOf(command, (other) => callFor(other, session, caller)),
    async onEmbedded(engine) {
      refuseStrangers(request, session, caller);
      return onEmbedded(request, session, engine);
    },
    onSpark: async (relay) => (await import("./spark/answer.js")).answerOnSpark(request, session, relay),
    compare: async (...answers) => (await import("./compare-replies.js")).compareReplies(request, ...answers),
  };
}

async function replyTo(request: Request, session: ClientSession, caller: Caller): Promise<Reply> {
  const { connection } = session;
  const question = answerDeltaQuestion(request, connection);
  if (question) return question;
  const serve: Answer = (meant) =>
    connection.serve(callFor(meant, session, caller), meant.kind === "execute" ? meant.signal : undefined);
  if (connection.instruments.inspection === undefined) return withScenarioMeaning(request, session, serve);
  return (await import("./inspection/inspector.js")).answerInspected(request, session, caller, serve);
}

/** Answers a request on whichever engine the session has. */
export function answer(request: Request, session: ClientSession, caller: Caller): Promise<Reply> {
  const reply = replyTo(request, session, caller);
  session.onRequest?.(request, caller, reply);
  return reply;
}
