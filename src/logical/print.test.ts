import { expect, test } from "vitest";
import { lowerStatement } from "../sql/lower/statements.js";
import { parseStatement } from "../sql/parse.js";
import { printOperators } from "./print.js";

const printed = (sql) => printOperators(lowerStatement(parseStatement(sql)).query);

test("each clause of a SELECT is an operator over those before it", () => {
  const sql = `WITH late AS (SELECT * FROM parcels WHERE due <> DATE'2025-03-03')
    SELECT DISTINCT depot, count(*) AS n FROM late l LEFT JOIN depots USING (depot)
    WHERE id IN (SELECT id FROM claims) GROUP BY 1 HAVING n > 1 ORDER BY n DESC NULLS FIRST LIMIT 3`;
  expect(printed(sql)).toBe(`with late
  project *
    filter not(=(due, date "2025-03-03"))
      table parcels
  limit 3
    sort n desc nulls first
      distinct
        having >(n, 1)
          aggregate depot, count(*) as n by [#1]
            filter inSubquery(id)
              project id
                table claims
              join left using depot
                alias l
                  table late
                table depots`);
});

test("a pipe lowers to the same operators", () => {
  expect(printed("TABLE parcels |> SET fee = fee * 2 |> WHERE fee > 1")).toBe(`filter >(fee, 1)
  pipe
    project * except (fee) for *(fee, 2) as fee
      table parcels`);
});
