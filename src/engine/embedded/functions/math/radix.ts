import { BINARY, STRING } from "../../../../types/data-types.js";
import { raise } from "../../expressions/failures.js";
import { strict } from "../../expressions/operations.js";
import * as p from "../../expressions/parameters.js";
import { take } from "../arguments.js";
import { type ScalarFunction, simple } from "../definition.js";

const ALL_ONES = 2n ** 64n - 1n;

const isRadix = (radix: number): boolean => radix >= 2 && radix <= 36;

/** The leading digits as an unsigned 64-bit number. */
function readDigits(text: string, radix: number, ansi: boolean): bigint {
  let value = 0n;
  for (const character of text) {
    const digit = Number.parseInt(character, radix);
    if (Number.isNaN(digit)) break;
    value = value * BigInt(radix) + BigInt(digit);
    if (value > ALL_ONES) return ansi ? raise("ARITHMETIC_OVERFLOW", "conv was given more than 64 bits.") : ALL_ONES;
  }
  return value;
}

/** A negative target radix asks for a signed result. */
function convertRadix(given: string, from: number, to: number, ansi: boolean): string | null {
  const text = given.replace(/^ +/, "");
  if (!isRadix(from) || !isRadix(Math.abs(to)) || text === "") return null;
  const minus = text.startsWith("-");
  const value = readDigits(text.slice(minus ? 1 : 0), from, ansi);
  const topBit = value >> 63n === 1n;
  const negated = BigInt.asUintN(64, -value);
  if (to > 0) return (minus ? (topBit ? ALL_ONES : negated) : value).toString(to).toUpperCase();
  return (minus || topBit ? "-" : "") + (topBit ? negated : value).toString(-to).toUpperCase();
}

/** The bytes that hexadecimal digits spell; an odd first digit stands alone. */
function unhex(text: string): Uint8Array | null {
  if (!/^[\da-f]*$/i.test(text)) return null;
  return new Uint8Array(Buffer.from(text.length % 2 === 0 ? text : `0${text}`, "hex"));
}

export const RADIX_FUNCTIONS: readonly ScalarFunction[] = [
  {
    kind: "scalar",
    names: ["conv"],
    examples: ["conv('100', 2, 10)", "conv(-10, 16, -10)", "conv(' -1z', 10, 16)", "conv('FFFFFFFFFFFFFFFFF', 16, -2)"],
    resolve: (call) =>
      strict(STRING, take(call, p.string, p.int, p.int), (text, from, to) =>
        convertRadix(text, from, to, call.context.ansi),
      ),
  },
  simple({
    names: ["bin"],
    examples: ["bin(13)", "bin(-13.3)"],
    takes: [p.bigint],
    returns: STRING,
    run: (value) => BigInt.asUintN(64, value).toString(2),
  }),
  simple({
    names: ["hex"],
    examples: ["hex(-17)", "hex('é')", "hex(X'00FF')"],
    takes: [p.oneOf(p.bigint, p.binary, p.string)],
    returns: STRING,
    run: (value) =>
      (typeof value === "bigint"
        ? BigInt.asUintN(64, value).toString(16)
        : Buffer.from(value).toString("hex")
      ).toUpperCase(),
  }),
  simple({
    names: ["unhex"],
    examples: ["unhex('4aF')", "unhex('GG')"],
    takes: [p.string],
    returns: BINARY,
    run: unhex,
  }),
];
