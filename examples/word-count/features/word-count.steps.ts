import { writeFileSync } from "node:fs";
import { Given, When } from "sparkin";
import { commonest, wordCounts } from "../word-count.js";

Given("the text:", function (text: string) {
  writeFileSync(this.path("text.txt"), text);
});

When("I count the words", function () {
  this.result = wordCounts(this.spark.read("text", this.path("text.txt")));
});

When("I keep the {int} commonest", function (limit: number) {
  this.result = commonest(this.result, limit);
});
