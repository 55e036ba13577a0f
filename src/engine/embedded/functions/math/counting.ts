import { BIGINT } from "../../../../types/data-types.js";
import { raise } from "../../expressions/failures.js";
import { strict } from "../../expressions/operations.js";
import * as p from "../../expressions/parameters.js";
import { take } from "../arguments.js";
import { saturate } from "../cast/numbers.js";
import { type ScalarFunction, simple } from "../definition.js";

const factorial = (n: number): bigint => (n === 0 ? 1n : BigInt(n) * factorial(n - 1));

function bucketOf(value: number, start: number, end: number, count: bigint): bigint | null {
  if (count <= 0n || count === 2n ** 63n - 1n || Number.isNaN(value)) return null;
  if (start === end || !Number.isFinite(start) || !Number.isFinite(end)) return null;
  if (start < end ? value < start : value > start) return 0n;
  if (start < end ? value >= end : value <= end) return count + 1n;
  return BigInt.asIntN(64, saturate((Number(count) * Math.abs(value - start)) / Math.abs(end - start), 64) + 1n);
}

export const COUNTING: readonly ScalarFunction[] = [
  simple({
    names: ["factorial"],
    examples: ["factorial(20)", "factorial(21)"],
    takes: [p.int],
    returns: BIGINT,
    run: (n) => (n < 0 || n > 20 ? null : factorial(n)),
  }),
  {
    kind: "scalar",
    names: ["width_bucket"],
    examples: [
      "width_bucket(5.3, 0.2, 10.6, 5)",
      "width_bucket(2, 10, 0, 4)",
      "width_bucket(INTERVAL 1 DAY, INTERVAL 0 DAY, INTERVAL 100 HOUR, 10)",
    ],
    resolve(call) {
      const measure = p.oneOf(p.double, p.yearMonthInterval, p.dayTimeInterval);
      const args = take(call, measure, measure, measure, p.bigint);
      if (new Set(args.slice(0, 3).map((arg) => arg.type.kind)).size > 1) {
        raise("DATATYPE_MISMATCH.DATA_DIFF_TYPES", "width_bucket needs a value and bounds of one type.");
      }
      return strict(BIGINT, args, (value, start, end, count) =>
        bucketOf(Number(value), Number(start), Number(end), count),
      );
    },
  },
];
