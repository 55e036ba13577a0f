import { refuse } from "../../expressions/failures.js";

// Spark counts code points, and JavaScript counts UTF-16 units.

const SURROGATE = /[\ud800-\udfff]/;

/** Far above what a test needs, and far below what would exhaust either engine. */
const MAX_LENGTH = 20_000_000;

/**
 * The ranges, in hex, whose general categories are the same in every Java that runs Spark and in every Node, though
 * they follow different versions of Unicode.
 */
const SETTLED = `0-294 296-61c 620-86f 900-b4d b82-bfa e01-ecd 10a0-11ff 1e00-208e 20a0-20bf 2100-2426 2460-2b73
  3000-30ff 3400-9ffc ac00-d7a3 fe00-fe0f feff-ffee fffd 1f1e6-1f1ff 1f300-1f6d7 1f900-1f978`;
const UNSETTLED = new RegExp(`[^${SETTLED.replace(/\s*(\w+)/g, "\\u{$1}")}]`, "u");

export const hasSurrogates = (text: string): boolean => SURROGATE.test(text);

export const isAscii = (text: string): boolean => !/[^\0-\x7f]/.test(text);

export function checkCategoriesSettled(text: string): void {
  if (UNSETTLED.test(text)) refuse("the Unicode category of a rare or recent character");
}

export const characterCount = (text: string): number => (hasSurrogates(text) ? [...text].length : text.length);

/** The characters from `start` up to `end`, neither of which may be negative. */
export const sliceCharacters = (text: string, start: number, end?: number): string =>
  hasSurrogates(text) ? [...text].slice(start, end).join("") : text.slice(start, end);

export function checkLength(length: number): void {
  if (length > MAX_LENGTH) refuse(`a string of more than ${MAX_LENGTH} characters`);
}

export const wellFormed = (text: string): string =>
  text.isWellFormed() ? text : refuse("a string with half of a surrogate pair");

/** The text that the bytes spell, or undefined if they are not UTF-8. */
export function fromUtf8(bytes: Uint8Array): string | undefined {
  const text = Buffer.from(bytes).toString("utf8");
  return Buffer.from(text).equals(bytes) ? text : undefined;
}
