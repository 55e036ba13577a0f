import { SparkinError } from "../../errors.js";
import { type Cell, cellsOf, type Line } from "./cells.js";

const DATABRICKS = "application/vnd.databricks.v1+notebook";

interface Widget {
  readonly typedWidgetInfo?: { readonly defaultValue?: string };
  readonly widgetInfo?: { readonly defaultValue?: string };
}

interface Document {
  readonly cells?: readonly { readonly cell_type?: string; readonly source?: string | readonly string[] }[];
  readonly metadata?: {
    readonly [DATABRICKS]?: { readonly language?: string; readonly widgets?: Readonly<Record<string, Widget>> };
    readonly kernelspec?: { readonly language?: string };
    readonly language_info?: { readonly name?: string };
  };
}

function parse(text: string, label: string): Document {
  try {
    const document: Document | null = JSON.parse(text);
    const isCell = (cell: NonNullable<Document["cells"]>[number] | null) =>
      [cell?.cell_type, cell?.source].flat().every((piece) => typeof piece === "string");
    if (Array.isArray(document?.cells) && document.cells.every(isCell)) return document;
  } catch (error) {
    const position = /at position (\d+)/.exec((error as Error).message)?.[1];
    const line = position === undefined ? "" : `:${text.slice(0, Number(position)).split("\n").length}`;
    throw new SparkinError(`${label}${line} is not valid JSON, so it is no notebook`);
  }
  throw new SparkinError(
    `${label} is not a notebook of format 4: it needs a list of cells, each with its type and source`,
  );
}

/** Jupyter and Databricks save each line of a cell on a line of the file, and this gives the first for each cell. */
function firstLines(text: string, cells: readonly (readonly string[])[]): number[] | undefined {
  const lines = text.split(/\r\n|\r|\n/);
  const indent = lines.find((line) => /^\s+"cell_type":/.test(line))?.replace(/\S.*/, "");
  const starts = lines.flatMap((line, index) => (line.startsWith(`${indent}"source":`) ? [index + 1] : []));
  const holds = (start: number, cell: readonly string[]): boolean =>
    cell.length === 0 ||
    (lines[start - 1]?.endsWith("[") === true && /^\s*\],?$/.test(lines[start + cell.length] ?? ""));
  const fits = starts.length === cells.length && cells.every((cell, index) => holds(starts[index] ?? 0, cell));
  return fits ? starts.map((start) => start + 1) : undefined;
}

/** In a file that is laid out otherwise, the lines are counted through the cells. */
export function readJupyter(text: string, label: string) {
  const { cells = [], metadata } = parse(text, label);
  const databricks = metadata?.[DATABRICKS];
  const named = databricks?.language ?? metadata?.kernelspec?.language ?? metadata?.language_info?.name ?? "python";
  const language = /^(i?python|pyspark)/i.test(named) ? "python" : named.toLowerCase();
  const sources = cells.map(
    ({ source = "" }) =>
      [source]
        .flat()
        .join("")
        .match(/[^\n]*\n|[^\n]+/g) ?? [],
  );
  const firsts = firstLines(text, sources);
  const numbered = new Map<Cell, number>();
  let next = 1;
  for (const [index, source] of sources.entries()) {
    const first = firsts?.[index] ?? next;
    next += source.length;
    const lines = source.map((line, at): Line => ({ text: line.replace(/\r?\n$/, ""), number: first + at, indent: 0 }));
    if (cells[index]?.cell_type === "code") for (const cell of cellsOf(lines, language)) numbered.set(cell, index + 1);
  }
  const widgets = Object.entries(databricks?.widgets ?? {}).map(([name, widget]): [string, string] => [
    name,
    (widget?.typedWidgetInfo ?? widget?.widgetInfo)?.defaultValue ?? "",
  ]);
  return { numbered, language, isDatabricks: databricks !== undefined, widgets: new Map(widgets) };
}
