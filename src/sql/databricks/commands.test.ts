import { expect, test } from "vitest";
import { composed, unedited } from "../splice.js";
import { tokenize } from "../tokens.js";
import { rewriteCommand } from "./commands.js";

const rewrite = (text: string) => rewriteCommand(tokenize(text), false);

test.each([
  "OPTIMIZE t",
  "OPTIMIZE t FULL",
  "OPTIMIZE a.t WHERE a.t.day > 1 ZORDER BY (n)",
  "OPTIMIZE '/mnt/t' ZORDER BY n",
  "OPTIMIZE IDENTIFIER(concat('a', 't'))",
  "VACUUM delta.`/mnt/t`",
  "VACUUM t LITE RETAIN 168 HOURS DRY RUN",
])("%s does nothing", (text) => expect(rewrite(text)?.splices).toBe("nothing"));

test.each([
  "OPTIMIZE",
  "OPTIMIZE t ZORDER (n)",
  "VACUUM t RETAIN 7 DAYS",
  "VACUUM '/mnt/t' now",
  "USE CATALOG my-shop",
])("%s is left for the engine to reject", (text) => expect(rewrite(text)).toBeUndefined());

test("the columns of an ANALYZE must exist", () => {
  const text = "ANALYZE TABLE t COMPUTE STATISTICS FOR COLUMNS a, b";
  expect(composed(unedited(text), rewrite(text)?.check ?? []).text).toBe("SELECT 1, a, b FROM t WHERE false");
});
