import { expect, onTestFinished, test } from "vitest";
import { NeedsSpark } from "../../../../errors.js";
import { embeddedEngine } from "../../embedded-engine.js";

async function rowsOf(query) {
  const session = await embeddedEngine().open();
  onTestFinished(() => session.close());
  return (await session.run(query)).rows;
}

test("two changes of case are refused where merging them would show, even across a subquery", async () => {
  const query = (word) => `SELECT lower(b) FROM (SELECT upper(concat('${word}', id)) AS b FROM range(1))`;
  await expect(rowsOf(query("Maß"))).rejects.toThrow(NeedsSpark);
  expect(await rowsOf(query("Été"))).toEqual([["été0"]]);
});

test("changes of case side by side are answered", async () => {
  expect(await rowsOf("SELECT upper(a), lower(a) FROM VALUES ('Maß') t(a)")).toEqual([["MASS", "maß"]]);
});
