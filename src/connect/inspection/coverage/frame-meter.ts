import type { Findings, Side } from "../../../logical/coverage/findings.js";
import type { Connection } from "../../../session/connection.js";
import { askEngine, noteAnswer, type Open } from "../../../session/inspection/ask-engine.js";
import { askAbout, type NotedPoints, notePoints } from "../../../session/inspection/sql-points.js";
import type { Frame } from "../frame.js";
import { type CountPlan, planProber } from "./probes.js";
import type { Question, Rows } from "./questions.js";
import type { FramePoints } from "./term-points.js";

const UNREAD = "nothing reads this DataFrame";

/** A frame's points, each with the side that keeps its answer. */
export interface NotedFrame {
  readonly onFrame: readonly (readonly [Question | undefined, Side])[];
  /** Those of subqueries in its strings, which SQL can ask about. */
  readonly inSql: NotedPoints;
}

const wrappedRows = new WeakMap<Rows, Rows>();

/** A frame that has subqueries brings them along, and so must each question about it. */
export function withSubqueries(question: Question | undefined, { whole }: Frame): Question | undefined {
  const references = whole.withRelations?.references;
  if (!question || !references) return question;
  const { selects, filter, factors } = question.rows;
  const rows: Rows = wrappedRows.get(question.rows) ?? {
    selects: selects.map((select) => (columns) => ({ withRelations: { root: select(columns), references } })),
    filter: filter && ((condition) => ({ withRelations: { root: filter(condition), references } })),
    factors,
  };
  wrappedRows.set(question.rows, rows);
  return { ...question, rows };
}

/** Makes a frame's branches known as it is made. They stay uncovered unless something reads it. */
export function noteFrame(findings: Findings, { frame, branchings, sql }: FramePoints): NotedFrame {
  const onFrame = branchings.flatMap((branching) => {
    const { sides } = findings.note({ ...branching, idle: UNREAD });
    return sides.map((side, index) => [branching.sides[index]?.question, side] as const);
  });
  const inSql = sql.flatMap(({ placement, points, onFrame: ask }) =>
    (notePoints(findings, placement, [points], UNREAD)[0] ?? []).filter(([point, side]) => {
      const question = ask(point);
      return !(question && onFrame.push([question, side]));
    }),
  );
  return { onFrame: onFrame.map(([question, side]) => [withSubqueries(question, frame), side]), inSql };
}

/** No query can count the rows of a stream. */
export function noteStream(findings: Findings, { branchings, sql }: FramePoints): void {
  const places = [
    ...branchings.map(({ place }) => place),
    ...sql.flatMap(({ placement, points }) => points.branchings.map(placement.locate)),
  ];
  for (const place of places)
    findings.note({ kind: "condition", place, sides: [], idle: "left out: the branches of a stream are not measured" });
}

/** Asks about those points that no row has taken yet, in one query if it can. The frames must be about to be read. */
export async function askAboutFrames(
  findings: Findings,
  frames: readonly NotedFrame[],
  connection: Connection,
  count: CountPlan,
): Promise<void> {
  const open: Open<Question>[] = [];
  for (const [question, side] of frames.flatMap(({ onFrame }) => onFrame)) {
    if (side.answer === true || !findings.isWanted(side)) continue;
    if (question) open.push([question, side]);
    else noteAnswer(side, { obstacle: "no query can tell" });
  }
  await askEngine(connection, planProber(count), open);
  const inSql = frames.flatMap(({ inSql }) => inSql);
  await askAbout(findings, inSql, connection, (query, on) => count({ sql: { query } }, on));
}
