import { expect } from "vitest";
import type { Comparison } from "./comparer.js";
import { FLOORS } from "./floors.js";
import { differencesText } from "./report.js";

/** No answer differs from Spark's, and the engine has not bought that by refusing more. */
export function expectAgreement(suite: string, { total, refusals, differences }: Comparison): void {
  expect.soft(differencesText(differences, 3).join("\n")).toBe("");
  const answered = (100 * (total - refusals.length)) / total;
  expect(answered, `the percentage of ${suite} that is answered (see floors.ts)`).toBeGreaterThanOrEqual(
    FLOORS[suite] ?? 100,
  );
}
