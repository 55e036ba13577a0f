import { type Cells, seeded } from "../cases.js";
import { gherkinTable } from "../features.js";
import { allPassed, measure, runOnce, sparkin } from "../measure.js";
import { atMost, figure, type Part } from "../part.js";
import { scratchProject } from "../scratch.js";

const HEADINGS = ["x", "y", "z"];

const feature = (given: Cells, expected: Cells): string => `Feature: Readings
  Scenario: Near enough
    Given a table "readings":
${gherkinTable(HEADINGS, given)}
    Then the table "readings" is, within 0.01:
${gherkinTable(HEADINGS, expected)}
`;

/** The hard case: no column is exact, so only the floats can pair the rows. Expected rows are off, and reversed. */
function project(rows: number, off: number): string {
  const draw = seeded(rows);
  const points = Array.from({ length: rows }, () => HEADINGS.map(() => draw(1_000_000) / 100_000));
  const cells = (shift: () => number): Cells => points.map((point) => point.map((x) => (x + shift()).toFixed(5)));
  const expected = cells(() => off + (draw(1800) - 900) / 100_000).toReversed();
  return scratchProject([], {
    "features/near.feature": feature(
      cells(() => 0),
      expected,
    ),
  });
}

export const withinPart: Part = async (small) => {
  const rows = small ? 200 : 2000;
  await runOnce(sparkin(project(rows, 0.02)), { code: 1, says: /differs/ });
  const few = await measure(sparkin(project(rows, 0)), allPassed(1), small);
  const many = await measure(sparkin(project(rows * 10, 0)), allPassed(1), small);
  return [atMost(`An unordered \`is, within\` on ${figure(rows * 10)} rows, against ${figure(rows)}`, 15, many, few)];
};
