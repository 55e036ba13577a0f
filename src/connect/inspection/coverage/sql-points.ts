import { visitCondition, visitExpression } from "../../../sql/coverage/expression-points.js";
import type { Point, Rows, StatementPoints } from "../../../sql/coverage/points.js";
import { slicer } from "../../../sql/job-statements.js";
import { parseItem, unlessUnreadable } from "../../../sql/parse.js";
import type { Placement } from "../../../sql/placement.js";
import { sql } from "../build.js";
import type { Term } from "../terms.js";
import { ask, everyRow, type Question, type Reach } from "./questions.js";
import type { FramePoints } from "./term-points.js";

/** The points of a string in `expr`, `selectExpr` or `where`. */
export interface SqlPoints {
  readonly term: Term;
  readonly placement: Placement;
  readonly points: StatementPoints;
  /** Undefined if the point is not about the frame's rows, but a subquery's. */
  onFrame(point: Point): Question | undefined;
}

/** They stand for the frame's rows, which no SQL can name. */
const [GIVEN, UNGROUPED]: [Rows, Rows] = [{ withs: [] }, { withs: [] }];

/** SQL's own rules find its branches, and their questions are put to the frame. */
export function visitSql(term: Term, reach: Reach, found: FramePoints, isCondition: boolean): void {
  const placement = found.sql.some((known) => known.term === term) ? undefined : found.frame.sqlOf(term);
  if (placement === undefined) return;
  const { text } = placement;
  const points: StatementPoints = { statements: [], branchings: [] };
  const tree = unlessUnreadable(() => parseItem(text).expression);
  const scope = { slice: slicer(text), found: points, withs: [] };
  if (tree)
    (isCondition ? visitCondition : visitExpression)(tree, { rows: GIVEN, ungrouped: UNGROUPED, guards: [] }, scope);
  else {
    const lack = "not measured (sparkin cannot read this SQL)";
    points.statements.push({ start: 0, end: text.length, lack, isUnread: true, question: undefined });
  }
  const onFrame = ({ question }: Point) => {
    if (typeof question !== "object" || (question.rows !== GIVEN && question.rows !== UNGROUPED)) return undefined;
    const rows = question.rows === GIVEN ? reach : everyRow(reach.ungrouped ?? reach.rows);
    return ask(rows, sql(`${question.selector} = ${question.value}`));
  };
  found.sql.push({ term, placement, points, onFrame });
}
