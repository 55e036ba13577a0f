import type { Span } from "../../errors.js";
import type { EditedText } from "../../sql/edits.js";
import { sqlName } from "../../sql/names.js";
import { findReads } from "../../sql/outline/reads.js";
import { asBatch } from "../../sql/pipeline/streams.js";
import { replace, type Splice, spliced, unedited } from "../../sql/splice.js";
import { tokenize } from "../../sql/tokens.js";
import { type Namespace, shown } from "./graph.js";
import type { Refresh } from "./refresh.js";
import { streamingOfSql } from "./sql-streaming.js";
import { after, type Streaming, UNKNOWN } from "./streaming.js";

interface Surroundings {
  /** For a span of the query's source. */
  whereOf(span: Span): string;
  readonly within?: Namespace;
  /** AUTO CDC reads a stream, though older SQL does not say so. */
  readonly impliesStream?: boolean;
}

/** A query that reads batches, of the tables that its names mean, and what it did with streams. */
export async function resolveQuery(
  refresh: Refresh,
  query: EditedText,
  { whereOf, within, impliesStream }: Surroundings,
) {
  const { splices, streamed, streams, watermark } = asBatch(tokenize(query.text));
  const batch = spliced(query, splices);
  const { toSource: beforeBatch } = spliced(unedited(query.text), splices);
  const renamed: Splice[] = [];
  const sources = new Map<number, Streaming>();
  const isStreamed = (span: Span) => streamed.includes(beforeBatch(span).start);
  for (const read of findReads(tokenize(batch.text), []).tables) {
    const asStream = isStreamed(read) || (impliesStream ? undefined : false);
    const where = whereOf(batch.toSource(read));
    const { table, streaming } = await refresh.resolve({ name: read.parts, where, asStream, within });
    sources.set(read.start, streaming);
    if (read.place !== "string" && shown(table) !== shown(read.parts))
      renamed.push(replace(read, table.length === 1 ? shown(table) : sqlName(table)));
  }
  const streaming = streamingOfSql(batch.text, (span) => {
    const isStream = isStreamed(span) || /^cloud_files\b/i.test(batch.text.slice(span.start, span.end));
    return after([sources.get(span.start) ?? (isStream ? { isStream } : UNKNOWN)], watermark ? ["watermark"] : []);
  });
  return { query: spliced(batch, renamed), streams, watermark, streaming };
}
