import { filesCallsIn } from "../databricks/functions.js";
import { spanOver } from "../outline/lists.js";
import { afterWords, closing, nameAt, outermost } from "../outline/name-at.js";
import { replace, type Splice } from "../splice.js";
import { isName, type Token } from "../tokens.js";

function watermarkEnd(tokens: readonly Token[], at: number): number | undefined {
  const delay = outermost(tokens, at).find((index) => afterWords(tokens, index, /^DELAY OF INTERVAL /) !== undefined);
  return (
    delay && afterWords(tokens, delay, /^DELAY OF INTERVAL _ ((MILLI)?SECONDS? |MINUTES? |HOURS? |DAYS? |WEEKS? )?/)
  );
}

/** Makes each read of a stream one of a batch. `streamed` has the offset of each name that was read so. */
export function asBatch(tokens: readonly Token[]) {
  const streamed: number[] = [];
  const splices: Splice[] = [];
  let streams = filesCallsIn(tokens).some(({ name }) => name === "cloud_files");
  let watermark = false;
  const remove = (from: number, to: number) => splices.push(replace(spanOver(tokens.slice(from, to)), " "));
  for (const [at, { key }] of tokens.entries()) {
    const end = key === "WATERMARK" && isName(tokens[at + 1]) ? watermarkEnd(tokens, at) : undefined;
    if (end !== undefined) {
      remove(at, end);
      watermark = true;
    }
    const isRead = key === "STREAM" && /^(FROM|JOIN|,|\()$/.test(tokens[at - 1]?.key ?? "");
    const inBrackets = tokens[at + 1]?.key === "(";
    const name = isRead ? nameAt(tokens, at + (inBrackets ? 2 : 1)) : undefined;
    if (name === undefined || /^(FROM|AS|WHERE|JOIN|ON|GROUP|ORDER)$/.test(tokens[name.first]?.key ?? "")) continue;
    streams = true;
    streamed.push(name.start);
    remove(at, name.first);
    const next = inBrackets ? closing(tokens, at + 1) + 1 : name.next;
    if (inBrackets) remove(next - 1, next);
    // Its options pace it, or choose its changes.
    if (afterWords(tokens, next, /^WITH \( /) !== undefined) remove(next, closing(tokens, next + 1) + 1);
  }
  return { splices, streamed, streams, watermark };
}
