import type { Range } from "istanbul-lib-coverage";
import type { Span } from "../../errors.js";
import { combine, type SqlReading } from "../../jobs/coverage/sql-meter.js";
import { type Point, pointsOf } from "../../sql/coverage/points.js";
import { findPoints } from "../../sql/coverage/statement-points.js";
import { readStatements } from "../../sql/job-statements.js";
import { positionOf } from "../../sql/source.js";
import { emptyCoverage, type FileReport, type Gap } from "./file-report.js";

/** One SQL job's coverage, from the readings of every process that ran this text of it. */
export function sqlCoverage(path: string, text: string, readings: readonly SqlReading[]): FileReport {
  const data = emptyCoverage(path);
  const gaps: Gap[] = [];
  const at = (offset: number) => {
    const { line, column } = positionOf({ text, file: path, firstLine: 1, indent: 0 }, offset);
    return { line, column: column - 1 };
  };
  const rangeOf = ({ start, end }: Span): Range => ({ start: at(start), end: at(end) });
  let [statements, branchings] = [0, 0];
  for (const [index, statement] of readStatements(text).entries()) {
    const found = findPoints(text, statement);
    const points = pointsOf(found);
    const hasRun = readings.some(({ answers }) => answers[index]);
    if (!hasRun && readings.length > 0) gaps.push({ line: at(statement.start).line, lack: "this statement never ran" });
    const hits = (point: Point): number => {
      const answer = readings.map(({ answers }) => answers[index]?.[points.indexOf(point)]).reduce(combine, null);
      if (answer === true) return 1;
      const lack =
        answer && !point.isUnread
          ? `not measured (${answer.obstacle}): ${point.lack.replace(/^no row/, "whether a row")}`
          : point.lack;
      const { line } = at(point.start);
      const isSaid = point.isUnread && gaps.some((gap) => gap.line === line && gap.lack === lack);
      if (hasRun && !isSaid) gaps.push({ line, lack });
      return 0;
    };
    for (const point of found.statements) {
      data.statementMap[statements] = rangeOf(point);
      data.s[statements++] = hits(point);
    }
    for (const branching of found.branchings) {
      const loc = rangeOf(branching);
      data.branchMap[branchings] = {
        loc,
        line: loc.start.line,
        type: branching.kind,
        locations: branching.sides.map(rangeOf),
      };
      data.b[branchings++] = branching.sides.map(hits);
    }
  }
  if (readings.length === 0) gaps.push({ line: 1, lack: "no scenario ran this job" });
  return { data, text, gaps: gaps.sort((a, b) => a.line - b.line) };
}
