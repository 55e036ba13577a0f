import fc from "fast-check";
import { expect, test } from "vitest";
import { seeded } from "../../../test/support/arbitraries.js";
import { parseDecimal } from "../../types/decimal.js";
import { parseDataType } from "../../types/parse-type.js";
import { comparerFor } from "./comparer.js";
import { matchValues } from "./match.js";

/** The size of a maximum matching, by the textbook method on every pair. */
function mostPairs<T>(left: T[], right: T[], fits: (a: T, b: T) => boolean): number {
  const owners = new Map<number, T[]>();
  const seat = (item: T[], seen: Set<number>): boolean =>
    right.some((other, at) => {
      if (seen.has(at) || !fits(item[0], other)) return false;
      seen.add(at);
      const owner = owners.get(at);
      return (!owner || seat(owner, seen)) && !!owners.set(at, item);
    });
  return left.filter((item) => seat([item], new Set())).length;
}

const number = fc.oneof(
  { weight: 20, arbitrary: fc.nat(7) },
  { weight: 1, arbitrary: fc.constantFrom(null, Number.NaN, Infinity) },
);
const near = (a, b) => Object.is(a, b) || (a !== null && b !== null && Math.abs(a - b) <= 1);
const allNear = (a, b) => a.length === b.length && a.every((item, at) => near(item, b[at]));
const bagsNear = (fits) => (a, b) => a.length === b.length && mostPairs(a, b, fits) === a.length;
const pair = fc.tuple(number, number);

test.each([
  ["double", number, near],
  ["struct<x:double,y:float>", pair, allNear],
  ["struct<x:double,y:double,z:double>", fc.tuple(number, number, number), allNear],
  ["decimal(3,0)", fc.bigInt(0n, 30n), (a, b) => near(Number(a), Number(b))],
  ["array<double>", fc.array(number, { maxLength: 3 }), bagsNear(near)],
  ["array<array<double>>", fc.array(pair, { maxLength: 2 }), bagsNear(allNear)],
])("as many %s values are paired as can be", (type, value, fits) => {
  const comparer = comparerFor(parseDataType(type), { within: parseDecimal("1"), anyOrder: true });
  const list = fc.array(value, { maxLength: 60, size: "max" });
  fc.assert(
    fc.property(list, list, (expected, actual) => {
      const partners = matchValues(expected, actual, comparer);
      const pairs = [...partners.entries()].filter(([, partner]) => partner >= 0);
      expect(pairs.every(([at, partner]) => fits(expected[at], actual[partner]))).toBe(true);
      expect(new Set(pairs.map(([, partner]) => partner)).size).toBe(pairs.length);
      expect(pairs.length).toBe(mostPairs(expected, actual, fits));
    }),
    seeded(250),
  );
});

test("the comparisons made grow in step with the rows", () => {
  const comparer = comparerFor(parseDataType("struct<x:double,y:double>"), { within: parseDecimal("0.5") });
  const comparisons = (size: number) => {
    const side = Math.sqrt(size);
    const expected = Array.from({ length: size }, (_, at) => [at % side, Math.floor(at / side)]);
    const actual = expected.map(([x, y], at) => [x + Math.sin(at) / 2, y + Math.cos(at) / 2]).slice(1);
    let count = 0;
    const partners = matchValues(expected, actual, {
      ...comparer,
      equal: (a, b) => ++count > 0 && comparer.equal(a, b),
    });
    expect(partners.filter((partner) => partner < 0)).toHaveLength(1);
    return count;
  };
  expect(comparisons(14_400)).toBeLessThan(comparisons(1600) * 12);
});
