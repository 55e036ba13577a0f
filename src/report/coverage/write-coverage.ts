import { readFileSync } from "node:fs";
import { join } from "node:path";
import libCoverage, { type CoverageSummary } from "istanbul-lib-coverage";
import libReport from "istanbul-lib-report";
import reports from "istanbul-reports";
import { SparkinError } from "../../errors.js";
import type { FileReport } from "./file-report.js";

export const COVERAGE_FOLDER = "coverage";

/** Istanbul's marks cannot say which side of a condition is missing, so a comment at the end of the line does. */
function annotated({ data, text = readFileSync(data.path, "utf8"), gaps = [] }: FileReport): string {
  const lines = text.split(/\r\n|\r|\n/);
  for (const { line, lack } of gaps) lines[line - 1] += `  /* ◀ ${lack.replaceAll("*/", "* /")} */`;
  return lines.join("\n");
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
  try {
    for (const name of ["html", "cobertura", "lcovonly"] as const) reports.create(name).execute(context);
  } catch (error) {
    if (!(error instanceof Error && "syscall" in error)) throw error;
    throw new SparkinError(`cannot write ${join(COVERAGE_FOLDER, "index.html")}: ${error.message}`);
  }
  return coverageMap.getCoverageSummary();
}
