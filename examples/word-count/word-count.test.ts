import { assertTable, openSession, table } from "sparkin";
import { afterAll, test } from "vitest";
import { wordCountsFrom, wordsFrom } from "./word-count.js";

const spark = await openSession();
afterAll(() => spark.close());

test("lines become lower-case words, without punctuation", async () => {
  const lines = table(`
    | value        |
    | Rain, rain!  |
    | ""           |
    | -- café --   |`);
  const words = `
    | word |
    | rain |
    | rain |
    | café |`;
  await assertTable(spark, wordsFrom(lines), words);
});

test("words are counted", async () => {
  const words = table(`
    | word |
    | ebb  |
    | flow |
    | ebb  |`);
  const counts = `
    | word | count |
    | ebb  | 2     |
    | flow | 1     |`;
  await assertTable(spark, wordCountsFrom(words), counts);
});
