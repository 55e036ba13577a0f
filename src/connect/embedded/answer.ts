import type { OperatorEngine } from "../../engine/client-call.js";
import type { Wire } from "../../protocol/messages.js";
import { checkpointsOf } from "../lower/local-relations.js";
import type { Lowering } from "../lower/lowering.js";
import { lowering } from "../lower/relations.js";
import { openOrderRefusal, watcherOf } from "../open-results.js";
import type { ClientSession, Reply, Request } from "../requests.js";
import { answerAnalysis } from "./analysis.js";
import { checkpoint } from "./cached-frames.js";
import { runCommand } from "./commands.js";
import { answerConfig } from "./config.js";
import { allRows, rowResponses, textResponses } from "./rows.js";
import { shownRows, tableHtml, tableText, verticalText } from "./show.js";

async function execute({ command, root }: Wire.Plan, lower: Lowering): Promise<Reply> {
  const watcher = watcherOf(lower.session.connection);
  if (command?.createDataframeView) watcher?.onView?.(command.createDataframeView.name ?? "");
  if (command?.checkpointCommand)
    return { kind: "execute", responses: [await checkpoint(command.checkpointCommand, lower)] };
  if (command?.removeCachedRemoteRelationCommand) {
    checkpointsOf(lower.session).delete(command.removeCachedRemoteRelationCommand.relation?.relationId ?? "");
    return { kind: "execute", responses: [] };
  }
  if (command) return { kind: "execute", responses: await runCommand(command, lower) };
  const { showString, htmlString } = root ?? {};
  const wanted = showString ?? htmlString;
  if (wanted) {
    const shown = await shownRows(await lower.relation(wanted.input), wanted, lower.engine, watcher);
    if (shown.inOpenOrder && watcher?.readsPrinting) throw openOrderRefusal(", to read them as they are shown,");
    const responses = showString
      ? textResponses(
          "show_string",
          showString.vertical ? verticalText(shown) : tableText(shown, (wanted.truncate ?? 0) > 0),
        )
      : textResponses("html_string", tableHtml(shown));
    return { kind: "execute", responses };
  }
  const result = await allRows(await lower.relation(root), lower.engine, watcher?.wantsLikelyOrder);
  const { rowOrderUnknown, arrayOrderUnknown, otherAnswers: others = [] } = result;
  const inOpenOrder = rowOrderUnknown === true || arrayOrderUnknown !== undefined;
  const rows = (others.length > 0 && watcher?.onOpen({ inOpenOrder, others })) || result.rows;
  return {
    kind: "execute",
    responses: rowResponses({ ...result, rows }),
    order: { rowOrderUnknown, arrayOrderUnknown },
  };
}

/** Answers as Spark would, or refuses. */
export async function answerOnEmbedded(
  request: Request,
  session: ClientSession,
  engine: OperatorEngine,
): Promise<Reply> {
  switch (request.kind) {
    case "execute":
      return execute(request.plan, lowering(session, engine));
    case "analyze":
      return { kind: "analyze", response: await answerAnalysis(request.analysis, lowering(session, engine)) };
    case "config":
      return { kind: "config", response: answerConfig(request.operation, engine.config) };
  }
}
