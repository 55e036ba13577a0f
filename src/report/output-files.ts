import { join } from "node:path";

export const COVERAGE_FOLDER = "coverage";
export const COVERAGE_PAGE = join(COVERAGE_FOLDER, "index.html");
export const COVERAGE_FILES = [
  COVERAGE_PAGE,
  ...["cobertura-coverage.xml", "lcov.info"].map((name) => join(COVERAGE_FOLDER, name)),
];

export const MUTATION_PAGE = join("reports", "mutation", "index.html");
