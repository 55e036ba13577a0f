import { readFileSync } from "node:fs";
import { join } from "node:path";
import libCoverage, { type CoverageSummary } from "istanbul-lib-coverage";
import libReport, { type ContentWriter, type Context, type ReportNode, type XmlWriter } from "istanbul-lib-report";
import reports from "istanbul-reports";
import { SparkinError } from "../../errors.js";
import { escapeHtml } from "../html.js";
import type { FileReport } from "./file-report.js";

export const COVERAGE_FOLDER = "coverage";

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

/** Writes the HTML pages, Cobertura's XML and lcov. Gives the totals. */
export function writeCoverage(files: readonly FileReport[]): CoverageSummary {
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
    for (const report of [htmlReport(), reports.create("cobertura"), reports.create("lcovonly")])
      report.execute(context);
  } catch (error) {
    if (!(error instanceof Error && "syscall" in error)) throw error;
    throw new SparkinError(`cannot write ${join(COVERAGE_FOLDER, "index.html")}: ${error.message}`);
  }
  return coverageMap.getCoverageSummary();
}
