import { isDeepStrictEqual } from "node:util";
import { answer } from "../../connect/answer.js";
import { effectOf } from "../../connect/effects.js";
import type { Caller, ClientSession, Reply, Request } from "../../connect/requests.js";
import { Rewriter } from "../../connect/rewriter.js";
import { SparkinError } from "../../errors.js";
import { isPrivateName } from "../../sql/names.js";
import type { Finished, JobRequest } from "./messages.js";

// Mutation runs one job hundreds of times. Most jobs only build a plan, and so send the same requests for as long as
// they get the same replies. Those requests are sent again with no Python, which runs only once a reply differs.

interface Exchange {
  readonly request: Request;
  readonly caller: Caller;
  readonly reply: Reply;
}

interface Transcript {
  readonly exchanges: readonly Exchange[];
  readonly finished: Finished;
}

/** One is needed for each set of columns and types that a job is given. */
const TRANSCRIPTS_A_JOB = 4;

/** Null for a job that has gone two ways on the same request, and so may heed something unseen. */
const transcripts = new Map<string, Transcript[] | null>();

const keyOf = (request: JobRequest): string => JSON.stringify({ ...request, id: "", url: "", findsSigns: false });

const linesOf = ({ exchanges }: Transcript): string => exchanges.map(({ caller }) => caller.callSite).join("\n");

/** It reads no rows, and to send it twice is to send it once. */
function isRepeatable(request: Request): boolean {
  const command = request.kind === "execute" ? request.plan.command : undefined;
  if (command?.createDataframeView) return isPrivateName(command.createDataframeView.name);
  return (request.kind !== "execute" || command?.sqlCommand !== undefined) && effectOf(request) === "none";
}

/** A pickled function belongs to one run of its job. */
async function bringsCode(exchanges: readonly Exchange[]): Promise<boolean> {
  const fields = new Set<string>();
  const reader = new Rewriter({ field: (name) => fields.add(name) });
  for (const { request } of exchanges) await reader.request(request);
  return [...fields].some((name) => name.startsWith("python"));
}

async function replays({ exchanges }: Transcript, session: ClientSession): Promise<boolean> {
  try {
    for (const { request, caller, reply } of exchanges)
      if (!isDeepStrictEqual(await answer(request, session, caller), reply)) return false;
    return true;
  } catch (error) {
    if (!(error instanceof SparkinError) || session.connection.signal?.aborted) throw error;
    return false;
  }
}

type Run = (onOther: () => void) => Promise<Finished>;

async function record(key: string, session: ClientSession, run: Run): Promise<Finished> {
  const exchanges: Exchange[] = [];
  let isPlain = true;
  const spoil = () => {
    isPlain = false;
  };
  session.onRequest = (asked, caller, replied) => {
    const request: Request = asked.kind === "execute" ? { kind: asked.kind, plan: asked.plan } : asked;
    if (!isRepeatable(request)) spoil();
    replied.then((reply) => exchanges.push({ request, caller, reply }), spoil);
  };
  const finished = await run(spoil).finally(() => {
    session.onRequest = undefined;
  });
  const { error, fault, classic, takesBatches, stays, hasRead } = finished;
  if (error || fault || classic) return finished;
  const known = transcripts.get(key);
  const transcript = { exchanges, finished };
  const isAlike = known?.every((other) => linesOf(other) === linesOf(transcript)) ?? known === undefined;
  if (
    !isPlain ||
    !isAlike ||
    takesBatches ||
    stays ||
    hasRead ||
    session.artifacts.size > 0 ||
    (await bringsCode(exchanges))
  )
    transcripts.set(key, null);
  else {
    const replies = (of: Transcript) => of.exchanges.map(({ reply }) => reply);
    const others = (known ?? []).filter((other) => !isDeepStrictEqual(replies(other), replies(transcript)));
    transcripts.set(key, [transcript, ...others].slice(0, TRANSCRIPTS_A_JOB));
  }
  return finished;
}

/** The green run always has Python, and so does a run of which nothing is known. */
export async function replayOrRun(request: JobRequest, session: ClientSession, run: Run): Promise<Finished> {
  const { findings, change } = session.connection.instruments.inspection ?? {};
  const key = keyOf(request);
  const known = transcripts.get(key);
  for (const transcript of (!findings && known) || [])
    if (await replays(transcript, session)) return transcript.finished;
  // A mutant's replies may be its own, and must not push out the job's.
  return known === null || (change && known) ? run(() => {}) : record(key, session, run);
}
