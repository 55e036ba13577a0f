import type { Findings, Side, Sighting } from "../../logical/coverage/findings.js";
import { remembering } from "../../logical/remembering.js";
import { type Point, pointsOf, type Question, type StatementPoints } from "../../sql/coverage/points.js";
import { type Probe, probeSql, probesFor, sizesSql } from "../../sql/coverage/probes.js";
import { findPoints } from "../../sql/coverage/statement-points.js";
import { readStatements } from "../../sql/job-statements.js";
import type { Placement } from "../../sql/placement.js";
import type { Connection } from "../connection.js";
import { askEngine, noteAnswer, type Open, type Prober } from "./ask-engine.js";

/** Runs a query of sparkin's own as the job's SQL would be run, and gives its one row. */
export type Count = (sql: string, on: Connection) => Promise<number[]>;

/** The points of one statement, each with the side that keeps its answer. */
export type NotedPoints = readonly (readonly [Point, Side])[];

const VALUES = /'[^']*'|`[^`]*`|\b\d+\b|\b_pyspark_\w+/g;

const pointsIn = remembering((text) => readStatements(text).map((statement) => findPoints(text, statement)));

/** Makes points known, though no row may ever get there. */
export function notePoints(
  findings: Findings,
  { text, locate, isWritten, reword }: Placement,
  all: readonly StatementPoints[],
  idle?: string,
): NotedPoints[] {
  const seen = new Map<string, number>();
  return all.map((found) => {
    const statements = found.statements.map((point, index) => ({
      ...point,
      kind: "statement" as const,
      sides: [point],
      idle: index === 0 ? "this statement never ran" : undefined,
    }));
    const sides = [...statements, ...found.branchings].flatMap((each) => {
      const place = locate(each);
      // One placeholder, or one call, may be given quite other SQL each time. Its values do not make it other.
      const shape = isWritten(each) ? "" : text.slice(each.start, each.end).replace(VALUES, "?");
      // A template may write many at one place.
      const key = `${each.kind} ${place.file.path} ${place.start} ${place.end} ${shape}`;
      const earlier = seen.get(key) ?? 0;
      seen.set(key, earlier + 1);
      const sides: Sighting["sides"] = each.sides.map((side) => ({
        ...side,
        lack: reword(side.lack),
        place: locate(side),
      }));
      return findings.note({ idle, ...each, place, sides, variant: `${earlier} ${shape}` }).sides;
    });
    return pointsOf(found).map((point, index) => [point, sides[index] as Side] as const);
  });
}

export const noteScript = (findings: Findings, placement: Placement): NotedPoints[] =>
  notePoints(findings, placement, pointsIn(placement.text));

export const sqlProber = (count: Count): Prober<Question, Probe> => ({
  probesFor,
  counts: (probes, on) => count(probeSql(probes), on),
  sizes: async (rows, on) => ((rows.factors?.length ?? 0) < 2 ? [] : count(sizesSql(rows), on)),
});

/** Asks about those points that no row has taken yet. Their statement must be about to run. */
export function askAbout(findings: Findings, points: NotedPoints, connection: Connection, count: Count): Promise<void> {
  const open: Open<Question>[] = [];
  for (const [{ question }, side] of points) {
    if (side.answer === true || !findings.isWanted(side)) continue;
    if (typeof question === "object") open.push([question, side]);
    else noteAnswer(side, question === "run" || { obstacle: "no query can tell" });
  }
  return askEngine(connection, sqlProber(count), open);
}
