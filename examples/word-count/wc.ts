import { openSession } from "sparkin";
import { commonest, wordCounts } from "./word-count.js";

const [file] = process.argv.slice(2);
if (file === undefined) {
  console.error("usage: wc FILE");
  process.exit(2);
}

const spark = await openSession();
try {
  const top = commonest(wordCounts(spark.read("text", file)), 10);
  for (const { word, count } of await spark.collect(top)) console.log(`${String(count).padStart(7)} ${word}`);
} catch (error) {
  console.error(`wc: ${(error as Error).message}`);
  process.exitCode = 1;
} finally {
  await spark.close();
}
