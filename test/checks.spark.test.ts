import { test } from "vitest";
import { expectCases } from "./support/cases.js";
import { CHECK_CASES } from "./support/check-cases.js";

test("the steps, on Spark", () => expectCases(CHECK_CASES, {}, "--engine", "spark"));
