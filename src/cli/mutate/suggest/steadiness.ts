// A suggested scenario must pass tomorrow too, so it fixes the clock if the job reads it, and lists no random column.
import { MICROS_PER_DAY } from "../../../types/calendar.js";
import type { StepText } from "../../scenarios/feature-text.js";
import { withColumns } from "./compare-outputs.js";
import { type Draft, draftOf, isInput, keyOf, type Outline, stepsOf } from "./draft.js";
import { CLOCK, clockInput } from "./inputs.js";
import type { Rehearsal } from "./rehearsal.js";

/** In 1990 and 2090. */
const FAR_TIMES = [7400n, 44_000n].map((days) => days * MICROS_PER_DAY);

export const noonToday = (): bigint => (BigInt(Date.now()) / 86_400_000n) * MICROS_PER_DAY + MICROS_PER_DAY / 2n;

export const isClock = (part: Outline[number]): boolean => isInput(part) && part.name === CLOCK;

export function withClock({ outline, zone }: Rehearsal, now: bigint): Outline {
  const at = outline.findIndex((part) => isInput(part) || part.keyword !== "Given");
  return outline.toSpliced(Math.max(0, at), 0, clockInput(now, zone));
}

/** For a job that reads the clock in code which is out of sight. */
export async function movesWithTime(rehearsal: Rehearsal, draft: Draft): Promise<boolean> {
  const { outputs } = await rehearsal.behaviour(draft);
  for (const now of rehearsal.outline.some(isClock) ? [] : FAR_TIMES) {
    const outline = withClock(rehearsal, now);
    const clock = draftOf(outline.filter(isClock));
    const then = await rehearsal.observe(stepsOf(outline, new Map([...draft, ...clock])));
    if (outputs && then.outputs && keyOf(then.outputs) !== keyOf(outputs)) return true;
  }
  return false;
}

export async function noteUnsteadyColumns(rehearsal: Rehearsal, steps: readonly StepText[]): Promise<void> {
  const [first, second] = [await rehearsal.observe(steps), await rehearsal.observe(steps)];
  for (const output of first.outputs ?? []) {
    const other = second.outputs?.find(({ subject }) => subject === output.subject) ?? output;
    for (const { name } of output.columns) {
      const [ours, theirs] = [output, other].map((each) =>
        withColumns(each, (column) => column === name)
          .rows.map(keyOf)
          .sort()
          .join(),
      );
      if (ours !== theirs) rehearsal.unsteady.add(`${output.subject} ${name}`);
    }
  }
}
