import { expect, test } from "vitest";
import { readPipelineStatement } from "./statements.js";

const RULE = "CONSTRAINT weighed EXPECT (kg > 0) ON VIOLATION FAIL UPDATE";

test.each([
  [`(kg int ${RULE})`, "A comma must come"],
  [RULE, "straight after the name"],
  [`COMMENT 'x' (${RULE})`, "straight after the name"],
  [`COMMENT 'x' (kg int, ${RULE})`, "straight after the name"],
])("an expectation in %s is not passed over", (clauses, says) =>
  expect(() => readPipelineStatement(`CREATE MATERIALIZED VIEW v ${clauses} AS SELECT 1 AS kg`)).toThrow(says),
);
