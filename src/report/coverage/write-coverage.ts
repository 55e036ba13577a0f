import { readFileSync } from "node:fs";
import libCoverage, { type CoverageSummary, type FileCoverageData } from "istanbul-lib-coverage";
import libReport, { type ContentWriter, type Context, type ReportNode, type XmlWriter } from "istanbul-lib-report";
import reports from "istanbul-reports";
import { SparkinError } from "../../errors.js";
import { escapeHtml } from "../html.js";
import { COVERAGE_FOLDER, COVERAGE_PAGE } from "../output-files.js";
import type { FileReport } from "./file-report.js";

/** Istanbul's marks cannot say which side of a condition is missing, so a comment at the end of the line does. */
function annotated({ data, text = readFileSync(data.path, "utf8"), gaps = [] }: FileReport): string {
  const lines = text.split(/\r\n|\r|\n/);
  for (const { line, lack } of gaps) lines[line - 1] += `  /* ◀ ${lack.replaceAll("*/", "* /")} */`;
  return lines.join("\n");
}

/** Istanbul writes a file's name into the heading and the links as it stands. */
function htmlReport() {
  const report = reports.create("html");
  const { linkMapper } = report as unknown as {
    linkMapper: Record<"getPath" | "relativePath", (...nodes: unknown[]) => string>;
  };
  const asUrl = (path: string) => path.split("/").map(encodeURIComponent).join("/");
  const links = { ...linkMapper, relativePath: (...nodes: unknown[]) => asUrl(linkMapper.relativePath(...nodes)) };
  const getBreadcrumbHtml = (node: ReportNode) => {
    const parent = node.getParent();
    return parent
      ? `<a href="${links.relativePath(node, parent)}">All files</a> ${escapeHtml(node.getRelativeName())}`
      : "All files";
  };
  return Object.assign(report, { linkMapper: links, getBreadcrumbHtml });
}

/** Istanbul escapes the names in Cobertura's XML, but not the paths. */
function escapingPaths(xml: XmlWriter): XmlWriter {
  const [openTag, inlineTag] = [xml.openTag.bind(xml), xml.inlineTag.bind(xml)];
  xml.openTag = (name, attributes) =>
    openTag(name, name === "class" ? { ...attributes, filename: escapeHtml(attributes.filename) } : attributes);
  xml.inlineTag = (name, attributes, content) => inlineTag(name, attributes, content && escapeHtml(content));
  return xml;
}

/**
 * Cobertura and lcov hang branches on lines, and Istanbul lists only the lines on which a statement starts. So each
 * other line with a branch, or with a side of one, gets a statement, which ran if that was taken.
 */
function withBranchLines(data: FileCoverageData): FileCoverageData {
  const [statementMap, s] = [{ ...data.statementMap }, { ...data.s }];
  const listed = new Set(Object.values(statementMap).map(({ start }) => start.line));
  let next = Object.keys(s).reduce((last, key) => Math.max(last, Number(key)), 0) + 1;
  for (const [key, { loc, locations }] of Object.entries(data.branchMap)) {
    const hits = data.b[key] ?? [];
    const whole = [loc, hits.reduce((sum, count) => sum + count, 0)] as const;
    for (const [range, count] of [whole, ...locations.map((side, at) => [side, hits[at] ?? 0] as const)]) {
      // An `if` with no `else` has a side with no place.
      if (!range.start.line || listed.has(range.start.line)) continue;
      statementMap[next] = range;
      s[next++] = count;
    }
  }
  return { ...data, statementMap, s };
}

function write(files: readonly FileReport[], formats: readonly { execute(context: Context): void }[]): CoverageSummary {
  const coverageMap = libCoverage.createCoverageMap();
  for (const { data } of files) coverageMap.addFileCoverage(data);
  const byPath = new Map(files.map((file) => [file.data.path, file]));
  const sourceFinder = (path: string) => annotated(byPath.get(path) as FileReport);
  const context = libReport.createContext({
    dir: COVERAGE_FOLDER,
    coverageMap,
    sourceFinder,
    defaultSummarizer: "flat",
  });
  // Its type declarations misspell the method.
  const { getXMLWriter } = context as unknown as { getXMLWriter: Context["getXmlWriter"] };
  Object.assign(context, { getXMLWriter: (writer: ContentWriter) => escapingPaths(getXMLWriter(writer)) });
  try {
    for (const report of formats) report.execute(context);
  } catch (error) {
    if (!(error instanceof Error && "syscall" in error)) throw error;
    throw new SparkinError(`cannot write ${COVERAGE_PAGE}: ${error.message}`);
  }
  return coverageMap.getCoverageSummary();
}

/** Writes the HTML pages, Cobertura's XML and lcov. Gives the totals. */
export function writeCoverage(files: readonly FileReport[]): CoverageSummary {
  const byLine = files.map((file) => ({ ...file, data: withBranchLines(file.data) }));
  write(byLine, [reports.create("cobertura"), reports.create("lcovonly")]);
  return write(files, [htmlReport()]);
}
