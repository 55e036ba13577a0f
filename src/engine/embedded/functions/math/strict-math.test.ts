import { expect, it } from "vitest";
import { exp, hypot, pow } from "./strict-math.js";

it.each([
  [10, -4, 1e-4],
  [10, 26, 1e26],
  [10, -11, 1.0000000000000001e-11],
  [1.1, 25, 10.834705943388395],
  [1.35, 1.34, 1.4950208509714054],
  [-2, 3, -8],
  [-8, 0.5, Number.NaN],
  [0, -2, Infinity],
])("gives Java's pow(%d, %d) to the last bit", (x, y, answer) => expect(pow(x, y)).toBe(answer));

it("gives Java's hypot and exp to the last bit", () => {
  expect([hypot(456, -8), hypot(1.1, 1.33), exp(1)].join()).toBe(
    "456.0701700396552,1.7259490143106777,2.7182818284590455",
  );
});
