import { expect, onTestFinished, test } from "vitest";
import { embeddedEngine } from "../../embedded-engine.js";
import { VARIANT } from "../../expressions/variant.js";

test("a given variant is read as JSON, or else as a string, and a result shows Spark's text for it", async () => {
  const session = await embeddedEngine().open();
  onTestFinished(() => session.close());
  const rows = [['{"b": 1.50, "a": 2}'], ["hello"], ['"1"'], ["null"], [null]];
  await session.load(["events"], { columns: [{ name: "v", type: VARIANT }], rows });
  expect((await session.run("SELECT v, schema_of_variant(v) FROM events"))?.rows).toEqual([
    ['{"a":2,"b":1.5}', "OBJECT<a: BIGINT, b: DECIMAL(2,1)>"],
    ["hello", "STRING"],
    ["1", "STRING"],
    [null, "VOID"],
    [null, null],
  ]);
});
