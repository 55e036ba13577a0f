import type { Case, Cells } from "./cases.js";

export const gherkinTable = (headings: readonly string[], rows: Cells): string =>
  [headings, ...rows].map((cells) => `      | ${cells.join(" | ")} |`).join("\n");

const scenario = ({ customers, orders, expected }: Case, index: number, job: string): string => `
  Scenario: Revenue ${index}
    Given a table "customers":
${gherkinTable(["id", "country"], customers)}
    And a table "orders":
${gherkinTable(["id", "customer_id", "amount: decimal(10,2)", "status"], orders)}
    When I run "${job}"
    Then the result is:
${gherkinTable(["country", "orders", "revenue"], expected)}
`;

export const featureText = (cases: readonly Case[], job = "revenue.sql"): string =>
  `Feature: Paid orders of each country\n${cases.map((each, index) => scenario(each, index, job)).join("")}`;

/** How many tests go in a file, for the tools that keep their data in the tests. */
const PER_FILE = 20;

export const inFiles = (cases: readonly Case[]): Case[][] =>
  Array.from({ length: Math.ceil(cases.length / PER_FILE) }, (_, file) =>
    cases.slice(file * PER_FILE, (file + 1) * PER_FILE),
  );

export const featureFiles = (cases: readonly Case[], job?: string): Record<string, string> =>
  Object.fromEntries(inFiles(cases).map((some, file) => [`features/revenue-${file}.feature`, featureText(some, job)]));
