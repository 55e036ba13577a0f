import type { OperatorEngine } from "../../engine/client-call.js";
import { NeedsSpark } from "../../errors.js";
import type { Operator } from "../../logical/operators.js";
import type { Wire } from "../../protocol/messages.js";
import type { OpenResultWatcher } from "../open-results.js";

// Spark's Dataset.getRows, showString and htmlString.

export interface Shown {
  readonly inOpenOrder?: boolean;
  readonly names: readonly string[];
  readonly rows: readonly (readonly string[])[];
  readonly hasMore: boolean;
}

const ESCAPES: Readonly<Record<string, string>> = {
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
  "\f": "\\f",
  "\b": "\\b",
  "\v": "\\v",
  "\x07": "\\a",
};

export const escapeControls = (text: string): string => text.replace(/\p{Cc}/gu, (each) => ESCAPES[each] ?? each);

const FULL_WIDTH =
  /[\u1100-\u115F\u2E80-\uA4CF\uAC00-\uD7A3\uF900-\uFAFF\uFE10-\uFE19\uFE30-\uFE6F\uFF00-\uFF60\uFFE0-\uFFE6]/g;
const LEAST_WIDTH = 3;

const widthOf = (text: string): number => text.length + (text.match(FULL_WIDTH)?.length ?? 0);
const widest = (texts: readonly string[]): number =>
  texts.reduce((most, text) => Math.max(most, widthOf(text)), LEAST_WIDTH);
const gap = (text: string, width: number): string => " ".repeat(width - widthOf(text));

/** Java writes half of a surrogate pair as a question mark. */
function truncated(text: string, truncate: number): string {
  if (truncate <= 0 || text.length <= truncate) return text;
  const cut = truncate < 4 ? text.slice(0, truncate) : `${text.slice(0, truncate - 3)}...`;
  return cut.replace(/\p{Cs}/u, "?");
}

function limited(input: Operator, count: number): Operator {
  const { origin } = input;
  const literal = { kind: "number", digits: String(Math.min(count, 2 ** 31 - 1)), suffix: "" } as const;
  return { kind: "limit", origin, input, count: { kind: "literal", origin, literal } };
}

/** The first rows as text. Their order may be open, but which they are, and what they hold, only if no one reads them. */
export async function shownRows(
  input: Operator,
  wanted: Wire.HtmlString,
  engine: OperatorEngine,
  { ignoresPrinting = false, wantsLikelyOrder = false }: Partial<OpenResultWatcher> = {},
): Promise<Shown> {
  const count = Math.max(wanted.numRows ?? 0, 0);
  const options = { form: "shown", allowDoubt: ignoresPrinting } as const;
  const first = await engine.query(limited(input, count), options);
  if (first.arrayOrderUnknown && !ignoresPrinting)
    throw new NeedsSpark("showing an array whose order Spark leaves open");
  const next: Operator = { kind: "project", origin: input.origin, input: limited(input, count + 1), items: [] };
  const hasMore = first.rows.length === count && (await engine.query(next, { maxRows: 0 })).rowCount > count;
  const inOpenOrder = first.rowOrderUnknown === true && first.rows.length > 1;
  // A limit sorts rows whose order is open, and `collect` does not.
  const { columns, rows } =
    inOpenOrder && wantsLikelyOrder && !hasMore
      ? await engine.query(input, { ...options, inLikelyOrder: true })
      : first;
  return {
    inOpenOrder,
    names: columns.map(({ name }) => escapeControls(name)),
    rows: rows.map((row) => row.map((cell) => truncated(escapeControls(cell as string), wanted.truncate ?? 0))),
    hasMore,
  };
}

const footer = ({ rows, hasMore }: Shown): string =>
  hasMore ? `only showing top ${rows.length} ${rows.length === 1 ? "row" : "rows"}` : "";

export function tableText(shown: Shown, alignsRight: boolean): string {
  const { names, rows } = shown;
  const widths = names.map((name, i) => widest([name, ...rows.map((row) => row[i] ?? "")]));
  const padded = (cell: string, i: number): string =>
    alignsRight ? gap(cell, widths[i] ?? 0) + cell : cell + gap(cell, widths[i] ?? 0);
  const line = (cells: readonly string[]): string => `|${cells.map(padded).join("|")}|\n`;
  const rule = `+${widths.map((width) => "-".repeat(width)).join("+")}+\n`;
  return rule + line(names) + rule + rows.map(line).join("") + rule + footer(shown);
}

export function verticalText(shown: Shown): string {
  const { names, rows } = shown;
  if (rows.length === 0) return "(0 rows)";
  if (names.length === 0) throw new NeedsSpark("showing rows with no columns vertically");
  const [left, right] = [widest(names), widest(rows.flat())];
  const line = (cell: string, name = ""): string => ` ${name}${gap(name, left)} | ${cell}${gap(cell, right)} \n`;
  const record = (row: readonly string[], index: number): string =>
    `${`-RECORD ${index}`.padEnd(left + right + 5, "-")}\n${row.map((cell, i) => line(cell, names[i])).join("")}`;
  return rows.map(record).join("") + footer(shown);
}

const ENTITIES: Readonly<Record<string, string>> = { '"': "&quot;", "&": "&amp;", "<": "&lt;", ">": "&gt;" };

/** The blocks in which HTML 4 names some characters, which Spark writes by those names. */
const NAMED_IN_HTML = /[\u00A0-\u00FF\u0152-\u0192\u02C6-\u03D6\u2002-\u2666]/;

function htmlText(text: string): string {
  if (NAMED_IN_HTML.test(text)) throw new NeedsSpark("an HTML table with accents or symbols");
  return text.replace(/["&<>]/g, (each) => ENTITIES[each] ?? each);
}

export function tableHtml(shown: Shown): string {
  const line = (cells: readonly string[], tag: string): string =>
    `<tr><${tag}>${cells.map(htmlText).join(`</${tag}><${tag}>`)}</${tag}></tr>\n`;
  const body = line(shown.names, "th") + shown.rows.map((row) => line(row, "td")).join("");
  return `<table border='1'>\n${body}</table>\n${shown.hasMore ? `${footer(shown)}\n` : ""}`;
}
