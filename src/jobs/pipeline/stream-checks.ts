import { SparkError } from "../../errors.js";
import type { Connection } from "../../session/connection.js";
import { notice } from "../notices.js";
import { type DataSet, type Flow, type FlowRows, shown } from "./graph.js";
import type { Breach } from "./streaming.js";

// Streams are read as batches, so what Spark would reject of a stream is rejected here, by its own conditions.

const oneSided = (type: string, side: string): string =>
  `has a ${type} join that a stream cannot run. Its ${side} side must be a stream, and two streams need a watermark.`;

const BREACHES: Readonly<Record<Breach, string>> = {
  window: "has a window function over a stream. Read a batch, or use AUTO CDC.",
  distinctAggregate: "has a DISTINCT aggregate over a stream. Read a batch, or use approx_count_distinct.",
  increasingId: "has monotonically_increasing_id over a stream. Read a batch.",
  sort: "sorts a stream. Read a batch, or leave the sort out.",
  sample: "samples a stream. Read a batch.",
  union: "has a union of a stream and a batch. Give each a flow of its own.",
  intersect: "has an INTERSECT with a stream. Read a batch.",
  except: "has a stream on the right of an EXCEPT. Read that as a batch.",
  anti: "has a stream on the right of an anti join. Read that as a batch.",
  semi: oneSided("semi", "left"),
  left: oneSided("left", "left"),
  right: oneSided("right", "right"),
  full: "has a full join with a stream. Both sides must be streams, with a watermark.",
};

export function checkStreams(
  { dialect }: Connection,
  { name, kind }: DataSet,
  flow: Flow,
  { streams, changes, watermark, streaming: { breach, isGrouped, mayHaveWatermark } }: FlowRows,
): void {
  const reject = (condition: string | undefined, detail: string): never => {
    throw new SparkError(condition, `${flow.where}: the ${kind} ${shown(name)} ${detail}`);
  };
  if (kind === "materialized view" && streams)
    reject(
      "INVALID_FLOW_QUERY_TYPE.STREAMING_RELATION_FOR_MATERIALIZED_VIEW",
      "reads a stream. Make it a streaming table.",
    );
  if (kind === "streaming table" && streams === false && !flow.once && !changes)
    reject(
      "INVALID_FLOW_QUERY_TYPE.BATCH_RELATION_FOR_STREAMING_TABLE",
      "reads no stream. Use STREAM or readStream, or make it a materialized view.",
    );
  if (breach) reject(breach === "window" ? "NON_TIME_WINDOW_NOT_SUPPORTED_IN_STREAMING" : undefined, BREACHES[breach]);
  // Databricks rewrites such a table at each update. Spark's own runner only appends.
  if (isGrouped && !mayHaveWatermark && kind === "streaming table" && dialect === "spark")
    reject(
      "STREAMING_OUTPUT_MODE.UNSUPPORTED_OPERATION",
      "groups a stream with no watermark. Add one, or make it a materialized view.",
    );
  if (watermark)
    notice(
      `warning: ${flow.where}: ${flow.name} is read as one batch, so its watermark drops no row and holds back no window`,
    );
}

/** A view must be read as what it is. Either is undefined if it is not known. */
export function checkViewRead(
  view: DataSet,
  streams: boolean | undefined,
  asStream: boolean | undefined,
  where: string,
): void {
  if (streams === undefined || asStream === undefined || streams === asStream) return;
  const [condition, mend] = streams
    ? ["INCOMPATIBLE_STREAMING_VIEW_READ", "with"]
    : ["INCOMPATIBLE_BATCH_VIEW_READ", "without"];
  throw new SparkError(
    condition,
    `${where}: the view ${shown(view.name)} is ${streams ? "a" : "no"} stream. Read it ${mend} STREAM or readStream.`,
  );
}
