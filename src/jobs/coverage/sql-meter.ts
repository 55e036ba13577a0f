import type { DataFrame } from "../../session/data-frame.js";
import type { SqlRun } from "../../session/instruments.js";
import { runScript } from "../../session/script.js";
import { type Point, pointsOf } from "../../sql/coverage/points.js";
import { findPoints } from "../../sql/coverage/statement-points.js";
import { readStatements } from "../../sql/job-statements.js";
import { type Answer, askEngine } from "./ask-engine.js";

/** What was found of one job. It passes between processes as JSON. */
export interface SqlReading {
  readonly path: string;
  readonly text: string;
  /** For each statement that ran, the answers so far, in the order of its points. Null where nothing was asked. */
  readonly answers: ((Answer | null)[] | null)[];
}

const pointsByText = new Map<string, Point[][]>();

/** The points of each statement of a job. */
export function pointsIn(text: string): Point[][] {
  const points =
    pointsByText.get(text) ?? readStatements(text).map((statement) => pointsOf(findPoints(text, statement)));
  pointsByText.set(text, points);
  return points;
}

/** A yes is final. A no is not known to hold for the scenario that could not be asked. */
export function combine(earlier: Answer | null | undefined, later: Answer | null | undefined): Answer | null {
  if (earlier === true || later === true) return true;
  return (typeof earlier === "object" && earlier !== null ? earlier : (later ?? earlier)) ?? null;
}

/** Runs SQL jobs, and before each statement asks about those of its points that no row has taken yet. */
export class SqlMeter {
  readonly readings = new Map<string, SqlReading>();

  constructor(private readonly isWanted: (point: Point) => boolean = () => true) {}

  run(run: SqlRun): Promise<DataFrame | undefined> {
    const { connection, path, source, bindings } = run;
    const known = this.readings.get(path);
    const reading = known?.text === source.text ? known : { path, text: source.text, answers: [] };
    this.readings.set(path, reading);
    return runScript(connection, source, bindings, async (statement) => {
      const points = pointsIn(source.text)[statement] ?? [];
      const earlier = reading.answers[statement] ?? [];
      const open = points.filter((point, index) => earlier[index] !== true && this.isWanted(point));
      const answers = await askEngine(
        run,
        open.flatMap(({ question }) => (typeof question === "object" ? question : [])),
      );
      reading.answers[statement] = points.map(({ question }, index) =>
        combine(
          earlier[index],
          question === "run" || (question ? answers.get(question) : { obstacle: "no query can tell" }),
        ),
      );
    });
  }
}
