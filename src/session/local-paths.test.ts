import { expect, test } from "vitest";
import { withAbsolutePaths } from "./local-paths.js";
import { enginePath } from "./read-files.js";

const rewrite = (text: string) =>
  withAbsolutePaths({ text, toSource: (span) => span }).text.replaceAll(enginePath("."), "HERE");

test.for([
  "SELECT * FROM json.`@package.json`",
  "SELECT * FROM t JOIN text.`@src/*.ts`, text.`@src/index.ts`",
  "INSERT OVERWRITE DIRECTORY '@out' USING csv SELECT 'out'",
  "CREATE TEMP VIEW v (a int) USING csv OPTIONS (sep ';', 'path' = '@in.csv')",
  "SELECT json.`src`, 1 directory FROM delta.`orders` json WHERE (path = 'in.csv')",
  "CREATE TEMP VIEW v USING csv OPTIONS (path 's3://bucket/in.csv')",
  "CREATE TEMP VIEW v AS SELECT * FROM t WHERE (path = 'x')",
  "CREATE TABLE t USING csv OPTIONS (path 'in')",
])("only the paths marked @ change: %s", (statement) => {
  expect(rewrite(statement.replaceAll("@", ""))).toBe(statement.replaceAll("@", "HERE/"));
});
