import { expect } from "vitest";
import type { Comparison } from "./comparer.js";
import { FLOORS, NULLABILITY_FLOORS } from "./floors.js";
import { differencesText } from "./report.js";

/** No answer differs from Spark's, and the engine has not bought that by refusing more or knowing less. */
export function expectAgreement(suite: string, { total, refusals, differences, columns }: Comparison): void {
  expect.soft(differencesText(differences, 3).join("\n")).toBe("");
  const answered = (100 * (total - refusals.length)) / total;
  expect(answered, `the percentage of ${suite} that is answered (see floors.ts)`).toBeGreaterThanOrEqual(
    FLOORS[suite] ?? 100,
  );
  const known = (100 * columns.known) / columns.total;
  expect(
    known,
    `the percentage of columns in ${suite} whose nullability is known (see floors.ts)`,
  ).toBeGreaterThanOrEqual(NULLABILITY_FLOORS[suite] ?? 99);
}
