import { stripVTControlCharacters } from "node:util";
import { counted } from "../../table/diff/text.js";
import type { Envelope, Message } from "../run-observer.js";

/** Of a table in a feature, beside its heading. */
const ROWS_SHOWN = 200;

const LOG = "text/x.cucumber.log+plain";

interface TableRow {
  readonly cells: readonly { readonly value: string }[];
}

/** A message as the page should have it, if it needs it at all. The original is shared, and is left as it is. */
export function forReaders(envelope: Envelope): Envelope[] {
  const { source, gherkinDocument, pickle, attachment } = envelope;
  if (source) return [];
  if (gherkinDocument || pickle) return [JSON.parse(JSON.stringify(envelope, tidy))];
  return [attachment?.mediaType === LOG ? { attachment: asText(attachment) } : envelope];
}

/** Cucumber's page would take the text of `this.log` for HTML. */
function asText(log: Message<"attachment">): Message<"attachment"> {
  return { ...log, mediaType: "text/plain", fileName: log.fileName ?? "Log", body: stripVTControlCharacters(log.body) };
}

function tidy(key: string, value: unknown): unknown {
  if (key === "description") return asProse(value as string);
  return key === "rows" ? firstRows(value as TableRow[]) : value;
}

function firstRows(rows: readonly TableRow[]): readonly TableRow[] {
  const [next, second] = rows.slice(ROWS_SHOWN + 1, ROWS_SHOWN + 3);
  if (next === undefined || second === undefined) return rows;
  const note = `… and ${counted(rows.length - ROWS_SHOWN - 1, "more row")}`;
  const cells = next.cells.map((cell, at) => ({ ...cell, value: at === 0 ? note : "" }));
  return [...rows.slice(0, ROWS_SHOWN + 1), { ...next, cells }];
}

/**
 * A description is Markdown, in which its indentation would make it code, `array<int>` would be a tag, and a picture
 * would be fetched. The picture becomes a link.
 */
function asProse(description: string): string {
  const indents = description.match(/^[ \t]*(?=\S)/gm) ?? [];
  const indent = indents.reduce((least, { length }) => Math.min(least, length), description.length);
  return description
    .replace(/^[ \t]+/gm, (spaces) => spaces.slice(indent))
    .replace(/(`+|~{3,}).*?\1|\\.|<|!\[/gs, (piece) => (piece === "<" ? "&lt;" : piece === "![" ? "[" : piece));
}
