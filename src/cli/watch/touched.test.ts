import { join } from "node:path";
import { expect, test } from "vitest";
import { project } from "../../../test/support/project.js";
import { readFeature } from "../gherkin/read-feature.js";
import { Touched } from "./touched.js";

test("a pipeline is touched by its files, and a notebook by Python", () => {
  const file = join(project({ "a.feature": "" }).folder, "a.feature");
  const steps = ['I run the pipeline "shop"', 'I run "load.ipynb"', 'I run "other.sql"'];
  const text = `Feature: a\n${steps.map((step) => `Scenario: b\nWhen ${step}\n`).join("")}`;
  const touched = new Touched([]);
  for (const envelope of readFeature(text, file, () => false).envelopes) touched.add(envelope);
  expect(touched.by(["shop/silver.sql"], file)).toEqual([2]);
  expect(touched.by(["lib/fees.py"], file)).toEqual([2, 4]);
});
