import { expect, test } from "vitest";
import { nearest } from "./nearest.js";

test("only a near word is offered", () => {
  expect(nearest("AMUONT", ["count", "amount"])).toBe("amount");
  expect(nearest("x", ["y", "amount"])).toBeUndefined();
});
