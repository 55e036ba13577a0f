import type { Question } from "../../sql/coverage/points.js";
import type { Placement } from "../../sql/placement.js";
import type { Connection } from "../connection.js";
import type { Inspection } from "../instruments.js";
import { type Bindings, prepare } from "../script.js";
import { askEngine, INDECISIVE, noteAnswer, type Open } from "./ask-engine.js";
import { changedSql, placedMutants } from "./sql-mutants.js";
import { askAbout, type Count, noteScript, sqlProber } from "./sql-points.js";

export interface InspectedSql {
  /** What is to run. */
  readonly text: string;
  readonly statements: number;
  beforeStatement(index: number): Promise<void>;
}

/** Does to a script what coverage or mutation wants done. */
export function inspectScript(
  connection: Connection,
  inspection: Inspection,
  placement: Placement,
  count: Count,
): InspectedSql {
  const { findings, onMutant, lookout } = inspection;
  const points = findings ? noteScript(findings, placement) : [];
  const mutants = onMutant || lookout ? placedMutants(placement) : [];
  for (const mutant of mutants) onMutant?.(mutant, false);
  return {
    text: changedSql(inspection, placement),
    statements: Math.max(points.length, ...mutants.map(({ statement }) => statement + 1)),
    async beforeStatement(index) {
      const sought: Open<Question>[] = [];
      for (const mutant of mutants.filter(({ statement }) => statement === index)) {
        onMutant?.(mutant, true);
        const sighting = lookout?.(mutant);
        const question = sighting && sighting.answer !== true && mutant.question();
        if (sighting) noteAnswer(sighting, INDECISIVE);
        if (question) sought.push([question, sighting]);
      }
      await askEngine(connection, sqlProber(count), sought);
      if (findings) await askAbout(findings, points[index] ?? [], connection, count);
    },
  };
}

/** For SQL that has a script's parameters, clock and paths. */
export const countIn =
  (connection: Connection, bindings: Bindings): Count =>
  async (text, on) => {
    const [query] = prepare(connection, { text, file: "SQL", firstLine: 1, indent: 0 }, bindings);
    const result = query && (await on.measure(query.text));
    return (result?.rows[0] ?? []).map(Number);
  };
