import { editAt } from "../../../logical/places.js";
import type { Connection } from "../../../session/connection.js";
import { askEngine, INDECISIVE, noteAnswer, type Open } from "../../../session/inspection/ask-engine.js";
import type { Inspection } from "../../../session/instruments.js";
import { call, sizesDiffer } from "../build.js";
import { withSubqueries } from "../coverage/frame-meter.js";
import { type CountPlan, planProber } from "../coverage/probes.js";
import { anyRowOf, ask, everyRow, type Question } from "../coverage/questions.js";
import type { FramePoints } from "../coverage/term-points.js";
import type { Term } from "../terms.js";
import type { PlanChange } from "./change.js";
import { withChanges } from "./changes.js";

interface Telltale {
  readonly question: Question | undefined;
  /** Without such a row, the change makes no difference. */
  readonly isDecisive?: boolean;
}

/** These stay conditions whatever is changed in them, so no column's type can tell. */
const CONDITIONS = /^([<>]=?|[=!]=|<=>|between|in|and|or)$/;

/** A wanted row is there if the change alters the value of its term on some row, or the frame's number of rows. */
function telltaleOf(change: PlanChange, { frame, reaches }: FramePoints): Telltale {
  const { shownBy } = change;
  if (!shownBy) {
    const changed = { ...withChanges(frame.whole, [change]), common: undefined };
    return { question: frame.step.merge ? undefined : anyRowOf(sizesDiffer(frame.whole, changed)) };
  }
  let reached: Term | undefined = shownBy;
  while (reached && !reaches.has(reached)) reached = reached.parent;
  const reach = reached && reaches.get(reached);
  if (!reach) return { question: undefined };
  const isDecisive = !reach.lift && !frame.step.merge && (CONDITIONS.test(shownBy.name) || shownBy === frame.condition);
  const differs = call("not", call("<=>", shownBy.wire, withChanges(shownBy.wire, [change])));
  // A row that another part of the condition has decided still counts: under a `~`, null and false differ.
  return { question: withSubqueries(ask(isDecisive ? everyRow(reach.rows) : reach, differs), frame), isDecisive };
}

/** Looks in frames that are about to be read for the rows that would tell their mutants from them. */
export function lookForRows(
  lookout: NonNullable<Inspection["lookout"]>,
  frames: readonly {
    readonly points: FramePoints;
    readonly changes: readonly PlanChange[];
    readonly isStream: boolean;
  }[],
  isFinal: boolean,
  connection: Connection,
  count: CountPlan,
): Promise<void> {
  const open: Open<Question>[] = [];
  for (const { points, changes, isStream } of frames) {
    for (const change of changes) {
      const sighting = lookout(editAt(change.place, change.replacement));
      if (!sighting || sighting.answer === true) continue;
      const { question, isDecisive }: Telltale = isStream ? { question: undefined } : telltaleOf(change, points);
      if (!question || !isDecisive || !isFinal) noteAnswer(sighting, INDECISIVE);
      if (question) open.push([question, sighting]);
    }
  }
  return askEngine(connection, planProber(count), open);
}
